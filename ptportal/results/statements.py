"""What a participant says beside its results: a comment and, for each sample, moisture, basis and a filter's load.

It is shown to the coordinator, and changes no figure.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from evaluation.errors import CellError
from evaluation.rounding import plain
from evaluation.tables.numbers import Notation
from evaluation.tables.quantities import read_value
from ptportal.refusals import Invalid

BASES = {"dry": gettext_lazy("Dry mass"), "as-received": gettext_lazy("As received")}
SAMPLE_FIELDS = ("moisture", "basis", "load")
LONGEST_COMMENT = 5000


def checked_statement(statement: Mapping[str, Any], samples: Sequence[str]) -> dict[str, Any]:
    """As it is stored: without whatever is empty."""
    stated = {}
    for given in statement.get("samples", ()):
        sample = given.get("sample") or (samples[0] if len(samples) == 1 else "")
        if sample not in samples or sample in stated:
            raise Invalid(_("The statement names a sample twice, or one that you do not have."))
        cells = {name: given.get(name, "").strip() for name in SAMPLE_FIELDS}
        cells["moisture"] = cells["moisture"] and _moisture(cells["moisture"], f"moisture_{samples.index(sample)}")
        stated[sample] = {"sample": sample, **cells} if any(cells.values()) else None
    kept = {"comment": statement.get("comment", "").strip(), "samples": list(filter(None, stated.values()))}
    return {name: value for name, value in kept.items() if value}


def _moisture(text: str, field: str) -> str:
    try:
        found = read_value(text.replace(",", "."), Notation(), "%")
    except CellError as error:
        raise Invalid(error, field) from None
    if found.number is None or found.bound or found.unit not in ("", "%") or not 0 <= found.number < 100:
        raise Invalid(_("Moisture is a percentage, from 0 to below 100."), field)
    return plain(found.number)
