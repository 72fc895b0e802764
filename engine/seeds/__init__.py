"""Where two sequences belong together, without a table: a k-mer index, its anchors, and chains of them.

It may import `scoring` and the packages below it.
"""
