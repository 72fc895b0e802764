"""Records, alphabets, features, qualities and codons.

It may import `base`.
"""
