"""What the user has entered, and all that was worked out from it. Nothing here draws."""
