"""The coordinator's pages for setting a round up."""
