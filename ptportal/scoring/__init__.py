"""Closing, evaluating and publishing a round."""
