"""What is asked for: scores, gap penalties, modes and presets, checked and turned into integers.

It may import `sequences` and `base`.
"""
