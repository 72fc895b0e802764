"""Judging one read by itself: a Sanger read, a contig or a consensus."""
