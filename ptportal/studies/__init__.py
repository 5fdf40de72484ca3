"""Readings of the test items, and entered terms of uncertainty budgets."""
