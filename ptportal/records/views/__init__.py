"""The pages of one laboratory's record, and those across a programme."""
