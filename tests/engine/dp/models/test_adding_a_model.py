import subprocess
import sys
from pathlib import Path

import pytest

from engine.dp.models.catalogue import MODELS
from engine.scoring.options import DECLARED, Declaration, Option, declare
from tests.tui.commands.shell import ROOT, environment


def test_one_class_reaches_the_settings_flags_form_and_writers():
    checks = Path(__file__).with_name("toy_checks.py")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(checks)]
    done = subprocess.run(command, cwd=ROOT, env=environment(), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def test_every_declared_model_has_a_class():
    assert {declaration for model in MODELS for declaration in model.serves} == set(DECLARED)


def test_a_name_that_is_taken_is_refused():
    with pytest.raises(ValueError, match="frameshift already"):
        declare(Declaration("a twin", Option("frameshift", "switch")))
