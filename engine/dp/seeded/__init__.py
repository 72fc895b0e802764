"""The band "seeds": a corridor of cells around the best chain of anchors."""
