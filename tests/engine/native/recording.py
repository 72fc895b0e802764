"""Watching which kernels some work calls, and with what."""

from contextlib import contextmanager
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

from engine.native.kernel import Kernel


class Call(NamedTuple):
    kernel: Kernel
    lane: Any
    arguments: tuple  # copies, as they were before the kernel wrote to them


@contextmanager
def recorded_calls():
    """Gives a list that gets the first call of each kernel in each type of lane."""
    calls, seen, prepare = [], set(), Kernel.prepared

    def prepared(kernel, *arguments):
        run, lane = prepare(kernel, *arguments), kernel._lane_of(arguments)

        def record_and_run():
            if (kernel, str(lane)) not in seen:
                seen.add((kernel, str(lane)))
                calls.append(Call(kernel, lane, copied(arguments)))
            return run()

        return record_and_run

    with patch.object(Kernel, "prepared", prepared):
        yield calls


def copied(value):
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(copied, value))
    return value.copy() if isinstance(value, np.ndarray | bytearray) else value
