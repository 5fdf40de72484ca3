"""Rounds into and out of the portal, as round folders."""
