"""The exact methods, and the choice between them. `fill.py` is the way in."""
