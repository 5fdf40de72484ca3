"""Certifying a reference material from several laboratories' data sets."""
