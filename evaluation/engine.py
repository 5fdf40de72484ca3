"""Evaluate a round."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from evaluation.assessment import Assessment, assess
from evaluation.budget import apply_budget
from evaluation.certification.certifying import certify, data_set_rows
from evaluation.columns import COLUMNS, is_text
from evaluation.errors import CellError, InputError, Problem
from evaluation.estimators.estimate import Estimate
from evaluation.hints.finding import add_hints
from evaluation.items.checking import check_items
from evaluation.observations import observe
from evaluation.rounds import Round
from evaluation.schemes.presets import find_scheme
from evaluation.scores import Scores, score
from evaluation.sigma_setting import set_sigmas
from evaluation.summaries import summarise_participants
from evaluation.tables.writing import frame_csv
from evaluation.usage import usage_rows


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The result tables by name. Where a cell does not apply, a number is NaN and a text is empty."""

    round: Round
    tables: Mapping[str, pd.DataFrame]

    @property
    def measurands(self) -> pd.DataFrame:
        return self.tables["measurands"]

    @property
    def scores(self) -> pd.DataFrame:
        return self.tables["scores"]

    @property
    def participants(self) -> pd.DataFrame:
        return self.tables["participants"]

    @property
    def groups(self) -> pd.DataFrame:
        return self.tables["groups"]

    @property
    def tests(self) -> pd.DataFrame:
        return self.tables["tests"]

    @property
    def homogeneity(self) -> pd.DataFrame:
        return self.tables["homogeneity"]

    @property
    def stability(self) -> pd.DataFrame:
        return self.tables["stability"]

    def write(self, directory: str | Path) -> None:
        """Write each table into `directory` as UTF-8 CSV, at full precision."""
        Path(directory).mkdir(parents=True, exist_ok=True)
        for name, table in self.tables.items():
            with Path(directory, f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                file.writelines(frame_csv(table))


def evaluate(round: Round, progress: Callable[[int, int], None] | None = None) -> Evaluation:
    """Score every result. `progress` is told how many measurands are done, and of how many."""
    try:
        scheme = find_scheme(round.scheme)
        options = [round.options_for(measurand) for measurand in round.measurands]
    except CellError as error:
        raise InputError(Problem(str(error))) from None
    groups: dict[str, list[str]] = defaultdict(list)
    for technique in round.techniques:
        if technique.group:
            groups[technique.group].append(technique.code)

    assessments = []
    for measurand, its_options, observations in zip(round.measurands, options, observe(round), strict=True):
        assessments.append(assess(measurand, observations, scheme, its_options, groups))
        if progress:
            progress(len(assessments), len(round.measurands))
    set_sigmas(assessments)
    check_items(round, assessments, needs_sigma=not scheme.certifies)
    for found in assessments:
        apply_budget(found, [term for term in round.budget if term[:2] == found.measurand.key], scheme)
        if scheme.certifies:
            certify(found)
    scored = [(found, score(found, scheme)) for found in assessments]

    scores = _scores_table(scored)
    tables = {
        "measurands": table_of("measurands", [_measurand_row(*pair) for pair in scored]),
        "scores": scores,
        "participants": summarise_participants(scores).reindex(columns=COLUMNS["participants"]),
        "groups": table_of("groups", [row for found in assessments for row in _group_rows(found)]),
        "tests": table_of("tests", [_key(found) | vars(test) for found in assessments for test in found.verdicts]),
    }
    tables["usage"] = table_of("usage", usage_rows(round.results, scores))
    for name, part in (("homogeneity", "homogeneity"), ("stability", "stability"), ("uncertainty", "budget")):
        tables[name] = table_of(name, [_key(found) | row for found in assessments for row in getattr(found, part)])
    tables["precision"] = table_of(
        "precision", [_key(one) | one.precision.cells for one in assessments if one.precision]
    )
    tables["data-sets"] = table_of("data-sets", data_set_rows(round.results) if scheme.certifies else [])
    add_hints(scores, tables["measurands"], round.techniques)
    return Evaluation(round, tables)


def table_of(name: str, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """A result table from rows that may leave out, or give None for, what does not apply."""
    columns: dict[str, Any] = {}
    for column in COLUMNS[name]:
        cells = [row.get(column) for row in rows]
        if is_text(name, column):
            columns[column] = pd.Series([cell or "" for cell in cells], dtype=object)
        else:
            columns[column] = pd.Series(cells, dtype=int if all(type(cell) is int for cell in cells) else float)
    return pd.DataFrame(columns)


def _key(found: Assessment) -> dict[str, Any]:
    return {"sample": found.measurand.sample, "measurand": found.measurand.name}


def _estimate_cells(estimate: Estimate | None) -> dict[str, Any]:
    if estimate is None:
        return {"used": 0}
    return {
        "used": estimate.count,
        "consensus": estimate.location,
        "consensus_sd": estimate.scale,
        "consensus_u": estimate.uncertainty,
    }


def _measurand_row(found: Assessment, scores: Scores) -> dict[str, Any]:
    row = _key(found) | _estimate_cells(found.estimate)
    row |= {
        "unit": found.measurand.unit,
        "results": len(found.observations),
        "blunders": int((found.flag == "blunder").sum()),
        "outliers": int((found.flag == "outlier").sum()),
        "sigma_pt": found.sigma,
        "sigma_from": found.sigma_from,
        "repeatability_sd": found.consensus.repeatability if found.consensus else None,
        "expanded_u": found.expanded,
        "score": scores.basis,
        "note": " ".join(found.notes + scores.notes),
        "warning": " ".join(found.warnings),
    }
    row |= dict(zip(("k_lower", "k_upper"), scores.limits or (), strict=False))
    row |= dict(zip(("certified", "certified_u"), found.certified or (), strict=False))
    if found.precision and row["repeatability_sd"] is None:
        row["repeatability_sd"] = found.precision.cells["s_repeatability"]
    row |= dict(zip(("theta0", "theta1"), found.theta or (), strict=False))
    if assigned := found.assigned:
        row |= {"assigned": assigned.value, "assigned_u": assigned.uncertainty, "assigned_from": assigned.source}
    return row


def _group_rows(found: Assessment) -> Iterable[dict[str, Any]]:
    return (_key(found) | {"group": name} | _estimate_cells(estimate) for name, estimate in found.groups.items())


def _scores_table(scored: Sequence[tuple[Assessment, Scores]]) -> pd.DataFrame:
    size = sum(len(found.observations) for found, _ in scored)
    columns: dict[str, Any] = {
        name: np.full(size, "", dtype=object) if is_text("scores", name) else np.full(size, np.nan)
        for name in COLUMNS["scores"]
    }
    columns["replicates"] = np.zeros(size, dtype=int)
    start = 0
    for found, scores in scored:
        observed = found.observations
        cells = _key(found) | scores.columns
        cells |= {
            "participant": observed.participant,
            "technique": observed.technique,
            "value": found.screened.value,
            "uncertainty": observed.uncertainty,
            "flag": found.flag,
            "signal": scores.signal,
            "reported": observed.reported,
            "reported_uncertainty": observed.reported_uncertainty,
            "replicates": observed.counts,
        }
        if len(observed.singles) > len(observed):
            cells["sd"] = np.sqrt(found.replicates.variances)
        if found.precision:
            cells |= {"mandel_h": found.precision.h, "mandel_k": found.precision.k}
        for name, values in cells.items():
            columns[name][start : start + len(observed)] = values
        start += len(observed)
    return pd.DataFrame({name: pd.Series(cells, dtype=cells.dtype) for name, cells in columns.items()}, copy=False)
