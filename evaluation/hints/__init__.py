"""Likely causes of poor scores. A hint never changes a score."""
