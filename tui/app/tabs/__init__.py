"""The views that take the place of the grid. Each is imported when first shown."""
