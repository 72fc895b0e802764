from importlib import import_module

import pytest


@pytest.mark.parametrize("name", ["engine.internal", "engine.writing", "engine.writing.dots"])
def test_every_offered_name_can_be_had_and_no_other(name):
    module = import_module(name)
    assert [each for each in module.__all__ if not hasattr(module, each)] == []
    assert not hasattr(module, "split_settings")  # which a function in engine.internal imports
