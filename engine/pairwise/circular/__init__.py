"""B as a ring: choosing the rotation over which an ordinary table is filled."""
