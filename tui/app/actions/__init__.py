"""The keys that work in every view, grouped as the help lists them."""
