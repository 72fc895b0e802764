"""A circular B: choosing the rotation over which an ordinary table is filled."""
