"""What a chromatogram's signal says beyond its calls."""
