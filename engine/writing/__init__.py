"""The formats of one alignment, and what the reports of all features share."""
