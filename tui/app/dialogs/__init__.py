"""Boxes that lie over the views and take every key."""
