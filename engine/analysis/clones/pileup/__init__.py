"""Judging many noisy reads of one molecule together."""
