"""Compiled code. Only `jit` may be imported at start-up: the other modules import numba."""
