"""What is asked for: scores, gap costs, modes and presets, checked and turned into integers."""
