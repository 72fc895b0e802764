"""Questions about a filled table: ties, further hits, a cell's story, a given alignment."""
