"""Lines of text with roles, and how they reach the terminal."""
