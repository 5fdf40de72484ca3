"""The uncertainty of an assigned value, term by term."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from evaluation.assessment import Assessment
from evaluation.rounds import Term
from evaluation.schemes.presets import Scheme

CHARACTERISATION = "characterisation"


def apply_budget(found: Assessment, entered: Sequence[Term], scheme: Scheme) -> None:
    """Widen the assigned value's uncertainty, always in a certification and otherwise if the options ask for it."""
    if found.assigned is None or not (scheme.certifies or found.options.item_uncertainty == "add"):
        return
    if found.assigned.source == "reference" and found.measurand.reference_sd:
        found.notes.append(
            "No term is added to the uncertainty: the provider's standard deviation is taken to cover the items."
        )
        return
    size, own = abs(found.assigned.value), found.assigned.uncertainty
    terms = _computed(found, scheme)
    terms[CHARACTERISATION] |= {"u": own, "computed_percent": 100 * own / size if own and size else None}
    for term in entered:
        row = terms.setdefault(term.term.casefold(), {"term": term.term})
        row |= {"entered_percent": float(term.u_percent), "source": term.source}
    for row in terms.values():
        row["u_percent"] = row.get("entered_percent", row.get("computed_percent"))
        if row["u_percent"] is not None and ("entered_percent" in row or "u" not in row):
            row["u"] = size * row["u_percent"] / 100
    if missing := [row["term"] for row in terms.values() if row.get("u") is None]:
        found.notes.append(f"The uncertainty lacks these terms, which could not be computed: {', '.join(missing)}.")
    total = math.hypot(*(row.get("u") or 0 for row in terms.values()))
    found.budget = [
        row | {"share_percent": 100 * ((row.get("u") or 0) / total) ** 2 if total else None} for row in terms.values()
    ]
    found.assigned = replace(found.assigned, uncertainty=total or None)


def _computed(found: Assessment, scheme: Scheme) -> dict[str, dict[str, Any]]:
    terms: dict[str, dict[str, Any]] = {CHARACTERISATION: {"term": CHARACTERISATION}}
    percentages = [(row["study"] or "homogeneity", row.get("u_bb_percent")) for row in found.homogeneity]
    # A certificate holds for years, so the study's own length is no stand-in for its shelf life.
    if found.options.shelf_life or not scheme.certifies:
        percentages += [(f"stability {row['study']}".strip(), row.get("u_stab_percent")) for row in found.stability]
    elif found.stability:
        found.notes.append("The uncertainty has no term for stability, as no shelf life is set.")
    for name, percent in percentages:
        free = name if name.casefold() not in terms else f"{name} ({len(terms)})"
        terms[free.casefold()] = {"term": free, "computed_percent": percent}
    return terms
