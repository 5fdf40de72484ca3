"""The round folder: one round as plain files, the input of `evaluate` and the archive format."""

FORMAT = 1
