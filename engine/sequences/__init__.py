"""Named sequences and what kind of letters they hold."""
