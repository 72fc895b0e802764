import argparse
import os
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.cases import CASES

cases = {case.__name__: case for case in CASES}
parser = argparse.ArgumentParser(prog="make bench ARGS=", description="Prints a Markdown table of times and ratios.")
parser.add_argument("--pair", nargs=2, metavar=("A", "B"), help="files to use in place of the seeded 16 kb pair")
parser.add_argument("--megabase", nargs=2, metavar=("A", "B"), help="files to use in place of the seeded 1 Mb pair")
parser.add_argument("--data", type=Path, metavar="FOLDER", help="real traces, reads and proteins; see docs/performance.md")
parser.add_argument("--only", nargs="+", choices=cases, default=list(cases), help="the cases to run")
parser.add_argument("--in-this-process", choices=cases, help=argparse.SUPPRESS)
arguments = parser.parse_args()
# An installed copy has its bytecode. Without it, each timed process would first compile the source.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

if arguments.in_this_process:
    for row in cases[arguments.in_this_process](arguments):
        print("|", " | ".join(row), "|", flush=True)
else:
    print("| work | alignscope | compared with | speed ratio | peak memory |\n|---|---|---|---|---|", flush=True)
    # A process for each case keeps one's peak memory out of the next one's figure.
    command = [sys.executable, "-m", "tests.benchmarks", *sys.argv[1:], "--in-this-process"]
    sys.exit(max([subprocess.run([*command, name]).returncode for name in arguments.only]))
