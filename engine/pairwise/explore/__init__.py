"""Questions about a filled table: ties, further hits, a given alignment, the order of filling."""
