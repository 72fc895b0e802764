"""Questions that build on alignments: searches, significance, differences, the clone check and dot plots.

It may import `pairwise` and the packages below it.
"""
