"""A measurand's tests, its cross-check and its certified value."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from evaluation.assessment import Assessment
from evaluation.certification.rounding import certificate_rounding
from evaluation.certification.tests import verdicts_on
from evaluation.estimators.mean import mean
from evaluation.observations import DEFAULT_COVERAGE
from evaluation.ordering import natural_key
from evaluation.rounds import HELD_OUT, RESULT_KEY, REVISED
from evaluation.verdicts import Verdict


def certify(found: Assessment) -> None:
    measured = ~np.isnan(found.screened.value)
    _test(found, measured & (found.flag != HELD_OUT))
    if (assigned := found.assigned) is None:
        return
    if not assigned.uncertainty:
        found.notes.append("No value is certified, as its uncertainty would be zero.")
        return
    found.expanded = DEFAULT_COVERAGE * assigned.uncertainty
    _cross_check(found, measured & (found.flag == HELD_OUT), assigned.value, assigned.uncertainty)
    if found.measurand.reference_status == "informative":
        found.notes.append("The value is for information only, and is not certified.")
    else:
        value, expanded = certificate_rounding(assigned.value, found.expanded)
        found.certified = float(value), float(expanded)


def _test(found: Assessment, every: np.ndarray) -> None:
    accepted = every & (found.flag == "")
    runs = [every, accepted] if accepted.sum() < every.sum() else [every]
    verdicts: list[Verdict] = []
    for run, chosen in enumerate(runs, 1):
        if chosen.any():
            verdicts = list(
                verdicts_on(found.replicates[chosen], found.observations.names(np.flatnonzero(chosen)), run)
            )
            found.verdicts += verdicts
    if lacking := dict.fromkeys(verdict.test for verdict in verdicts if verdict.verdict == "not possible"):
        found.notes.append(
            f"The number of data sets, replicates or differing values does not allow these tests: {', '.join(lacking)}."
        )
    suspects = (
        verdict.flagged.split(";") for verdict in verdicts if verdict.alpha == 0.01 and verdict.test != "scheffe"
    )
    if names := dict.fromkeys(name for listed in suspects for name in listed if name):
        found.warnings.append(f"Flagged at the 1 % level, and still in the value: {', '.join(names)}.")


def _cross_check(found: Assessment, held: np.ndarray, value: float, uncertainty: float) -> None:
    """En of the held-out sets' mean. A single set has its stated uncertainty, or else that of its replicates' mean."""
    if not held.any():
        return
    found.groups[HELD_OUT] = estimate = mean(found.screened.value[held])
    own = estimate.uncertainty
    if estimate.count == 1:
        alone = found.replicates[held]
        spreads = (found.observations.uncertainty[held][0], np.sqrt(alone.variances / alone.counts)[0])
        own = next((float(spread) for spread in spreads if not np.isnan(spread)), None)
    en = abs(estimate.location - value) / (DEFAULT_COVERAGE * math.hypot(own or 0, uncertainty))
    names = "; ".join(found.observations.names(np.flatnonzero(held)))
    run = max((verdict.run for verdict in found.verdicts), default=1)
    found.verdicts.append(
        Verdict("cross-check", 0.05, en, 1, "agrees" if en <= 1 else "differs", run=run, detail=names)
    )
    if en > 1:
        found.warnings.append(
            "The results that are held out differ from the value by more than the expanded uncertainties allow."
        )


def data_set_rows(results: pd.DataFrame) -> list[dict[str, Any]]:
    """How each data set was obtained, and its single values."""
    sets: dict[tuple[str, ...], list[Any]] = {}
    for row in results.itertuples(index=False):
        sets.setdefault(tuple(getattr(row, name) for name in RESULT_KEY), []).append(row)
    return [_data_set(key, sets[key]) for key in sorted(sets, key=lambda key: list(map(natural_key, key)))]


def _data_set(key: Sequence[str], replicates: list[Any]) -> dict[str, Any]:
    replicates.sort(key=lambda row: natural_key(row.replicate))
    stated = {
        name: "; ".join(dict.fromkeys(filter(None, (getattr(row, name) for row in replicates))))
        for name in ("sample_mass", "preparation", "calibration")
    }
    revised = any(row.remark.casefold() == REVISED for row in replicates)
    values = "; ".join(row.value for row in replicates)
    return dict(zip(RESULT_KEY, key, strict=True)) | stated | {"revised": "yes" * revised, "single_values": values}
