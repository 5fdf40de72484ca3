"""A round's definition, and who takes part under which code."""
