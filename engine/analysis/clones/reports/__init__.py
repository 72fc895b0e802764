"""A check as text, a page, and files for other tools."""
