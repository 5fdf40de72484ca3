"""Participants' codes."""

import secrets
from collections.abc import Collection

# No letter that looks like a digit, and no E, with which a spreadsheet would read a code as a number.
LETTERS = "ACDFGHJKLMNPRTUVWXY"


def new_code(taken: Collection[str]) -> str:
    """A letter and some digits, such as K482, drawn at random: it says nothing of order or of earlier codes."""
    digits = 3
    while len(taken) > len(LETTERS) * 9 * 10 ** (digits - 1) / 2:
        digits += 1
    lowest = 10 ** (digits - 1)
    while True:
        code = f"{secrets.choice(LETTERS)}{lowest + secrets.randbelow(9 * lowest)}"
        if code not in taken:
            return code
