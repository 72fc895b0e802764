"""Where primers anneal on a reference, and the PCR products of those that face each other."""
