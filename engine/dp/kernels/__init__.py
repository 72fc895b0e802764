"""Compiled code. Modules that define a kernel import numba, so they are imported only when it is called."""
