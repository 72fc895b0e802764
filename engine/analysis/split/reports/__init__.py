"""A split alignment as text and as files for other tools."""
