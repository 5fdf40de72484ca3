"""The pages for entering, checking and reading back results."""
