"""The table that is never stored: borders of tiles, and any cell recomputed from them."""
