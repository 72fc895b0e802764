"""The vector kernels of dynamic programming. `engine/native` compiles and calls them."""
