"""A provider's series of rounds, and who coordinates it."""
