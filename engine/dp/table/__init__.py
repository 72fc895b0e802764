"""The table that is never stored: only borders are kept, and any cell is recomputed from them.

A *block* is a filled rectangle that keeps the borders of its square *parts*. To read a cell, its part is filled again
as a block with smaller parts, and so on down to a *leaf*, which holds all its values. A model fills square *tiles*:
a part is a whole number of them, and a *piece* is the row of tiles that one thread takes at a time.
"""
