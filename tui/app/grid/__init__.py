"""The table at every zoom, and the inspector."""
