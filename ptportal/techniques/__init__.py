"""A programme's lists of analytical techniques."""
