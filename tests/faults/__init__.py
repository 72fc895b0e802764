"""Small made-up inputs on which a plausible answer is wrong."""

from pathlib import Path

from engine import read_records

FAULTS = Path(__file__).parent


def records(name):
    return list(read_records(FAULTS / name, features=True))
