"""One pair of records and its answer: strand, rotation, alignment, grid, ties and further hits.

It may import `dp` and the packages below it.
"""
