"""People, known by their e-mail address, and their API tokens."""
