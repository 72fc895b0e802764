"""How a read differs from its reference, and what that does to the proteins."""
