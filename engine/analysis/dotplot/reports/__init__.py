"""A dot plot for a terminal or a file."""
