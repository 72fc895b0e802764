"""The alignment in wrapped blocks."""
