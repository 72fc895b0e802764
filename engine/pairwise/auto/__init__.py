"""The preset "auto": finding what two sequences share, and the settings that suit it."""
