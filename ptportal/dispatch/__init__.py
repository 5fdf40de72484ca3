"""Test items on their way to the laboratories."""
