"""The build of the native library: source to LLVM's code with numba, that to objects with llvmlite, and the link."""
