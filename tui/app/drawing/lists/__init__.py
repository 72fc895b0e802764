"""The tabs that are lists, each drawn as a `Page`."""
