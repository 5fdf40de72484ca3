"""The pages of an evaluation, of its review, and of trials of other methods."""
