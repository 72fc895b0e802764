"""Kernels: Python functions that the build compiles into one native library, and the checked way to call them."""
