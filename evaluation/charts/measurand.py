"""The charts of one measurand."""

import math
import re
from collections import defaultdict
from collections.abc import Container, Sequence

import numpy as np

from evaluation.charts.axes import Axis
from evaluation.charts.evidence import data_sets_chart
from evaluation.charts.plot import Chart, Plot
from evaluation.charts.style import ACCENT, BAD, GOOD, INK, QUIET, TINT, WARN, Mark, Stroke, TechniqueMarks
from evaluation.estimators.density import kernel_density
from evaluation.estimators.medians import made
from evaluation.outcome import Subject
from evaluation.presentation import Row, score_of, shown_score, shown_statistic
from evaluation.schemes.groups import OUTLIER_DISTANCE
from evaluation.units import display_unit

FEWEST_FOR_A_DENSITY = 5
FLAGGED = "Flagged"
_LIMIT = Mark("Only a limit", INK, "cross")
_HEADER = ("Participant", "Technique", "Value", "Uncertainty", "Score", "Flag")


def measurand_charts(subject: Subject, scores: Sequence[Row], own: Container[str] = ()) -> list[Chart]:
    """The density and the sorted results, as far as there are results for them."""
    results = sorted((row for row in scores if row["value"] is not None), key=lambda row: row["value"])
    if not results:
        return []
    if subject.scheme.certifies:
        return [data_sets_chart(subject, results, quantity_title(subject), own)]
    axis = _value_axis(subject, results)
    pool = [row["value"] for row in results if row["flag"] not in ("blunder", "excluded")]
    density = [_density(subject, results, pool, axis, own)] if len(pool) >= FEWEST_FOR_A_DENSITY else []
    limits = [{**row, "value": limit} for row in scores if row["value"] is None and (limit := _limit(row)) is not None]
    return [*density, _sorted(subject, sorted([*results, *limits], key=lambda row: row["value"]), axis, own)]


def _limit(row: Row) -> float | None:
    return float(row["reported"][1:]) if re.fullmatch(r"[<>]-?[0-9.]+(?:e[-+]?[0-9]+)?", row["reported"]) else None


def quantity_title(subject: Subject) -> str:
    unit = display_unit(subject.definition.unit)
    return f"{subject.definition.name} ({unit})" if unit else subject.definition.name


def _value_axis(subject: Subject, results: Sequence[Row]) -> Axis:
    """Wide enough for the limits and the bulk of the results, and not for the wild ones."""
    values = [row["value"] for row in results if row["flag"] not in ("blunder", "excluded")] or [
        row["value"] for row in results
    ]
    centre, sigma, assigned = float(np.median(values)), subject.row["sigma_pt"] or 0, subject.row["assigned"]
    reach = 6 * max(made(values), sigma) or math.inf
    shown = [value for value in values if abs(value - centre) <= reach or len(values) < FEWEST_FOR_A_DENSITY]
    if assigned is not None:
        limits = [assigned - 3.2 * _scale(subject), assigned + 3.2 * _scale(subject)]
        shown += [max(limit, 0) if min(shown) >= 0 and assigned > 0 else limit for limit in limits]
    elif len(values) < FEWEST_FOR_A_DENSITY:
        spreads = [(row["value"], row["uncertainty"] or 0) for row in results if row["value"] in values]
        shown += [value + side * min(spread, abs(value)) for value, spread in spreads for side in (-1, 1)]
    return Axis.around(shown, quantity_title(subject))


def _scale(subject: Subject) -> float:
    row = subject.row
    return math.hypot(row["sigma_pt"] or 0, row["assigned_u"] if row["score"] == "z_prime" else 0)


def _cells(row: Row) -> tuple[str, ...]:
    score = shown_score("z", score_of(row))
    return row["participant"], row["technique"], row["reported"], row["reported_uncertainty"], score, row["flag"]


def tip_of(row: Row) -> str:
    return "; ".join(f"{name}: {cell}" for name, cell in zip(_HEADER, _cells(row), strict=True) if cell)


def _density(subject: Subject, results: Sequence[Row], pool: list[float], axis: Axis, own: Container[str]) -> Chart:
    found, row = kernel_density(pool, span=(axis.low, axis.high)), subject.row
    stride = max(1, len(found.grid) // 200)
    curve = list(
        zip(found.grid[::stride].tolist(), (found.density / (found.density.max() or 1))[::stride].tolist(), strict=True)
    )
    plot, assigned = Plot(axis, Axis(-0.24, 1.08, "Relative density", marks=(0, 0.5, 1)), 125), row["assigned"]
    if row["sigma_pt"]:
        band = (assigned - 3 * row["sigma_pt"], assigned + 3 * row["sigma_pt"])
        plot.rectangle(band, (-0.24, 1.08), TINT, "±3σ")
    if assigned is not None:
        plot.verticals([assigned], Stroke("Assigned value", GOOD, width=1.6))
        stated = {"reference": float(subject.definition.reference_sd or 0), "chosen": 0}
        spread = stated.get(row["assigned_from"], row["consensus_sd"])
        if subject.scheme.outliers_and_groups and spread:
            plot.verticals(
                [assigned + side * OUTLIER_DISTANCE * spread for side in (-1, 1)], Stroke("Outlier bounds", BAD, "6 3")
            )
    if subject.scheme.levels and row["consensus"] is not None:
        kept = [result["value"] for result in results if not result["flag"]] or pool
        plot.verticals([mode.location for mode in found.modes[:1]], Stroke("Mode", INK, "1.5 2.5"))
        plot.verticals([float(np.median(kept))], Stroke("Median", WARN, "6 3"))
        plot.verticals([row["consensus"]], Stroke("Mean", BAD, "9 3 2 3"))
    elif row["consensus"] is not None and row["assigned_from"] != "consensus":
        plot.verticals([row["consensus"]], Stroke("Consensus", INK, "1.5 2.5"))
    plot.line(curve, Stroke(colour=ACCENT, width=1.8))
    marks = TechniqueMarks(subject.round.techniques)
    for at, result in sorted(enumerate(results), key=lambda item: item[1]["participant"] in own):
        look = marks(result["technique"]), tip_of(result), FLAGGED * bool(result["flag"]), result["participant"] in own
        plot.point(result["value"], -0.07 - 0.05 * (at % 3), *look)
    caption = (
        f"Kernel density with a bandwidth of {shown_statistic(found.bandwidth, 2)}, and the single results below it."
    )
    return plot.chart(
        f"{subject.definition.label}: distribution of the results", caption, _HEADER, list(map(_cells, results))
    )


def _sorted(subject: Subject, results: Sequence[Row], axis: Axis, own: Container[str]) -> Chart:
    names = [
        f"{row['participant']} · {row['technique']}" if row["technique"] else row["participant"] for row in results
    ]
    coded = "Participant · technique" if any(row["technique"] for row in results) else "Participant"
    plot = Plot(Axis.of_names(names, coded), axis, 180 if len(results) >= FEWEST_FOR_A_DENSITY else 110)
    _limits(plot, subject)
    marks, bars = TechniqueMarks(subject.round.techniques), defaultdict(list)
    for at, row in enumerate(results):
        if row["uncertainty"] and not axis.beyond(row["value"]):
            bars[marks(row["technique"]).colour].append(
                [(at, row["value"] + side * row["uncertainty"]) for side in (-1, 1)]
            )
    for colour, lines in bars.items():
        plot.lines(lines, Stroke(colour=colour))
    for at, row in enumerate(results):
        is_limit = row["flag"] == "censored"
        mark, hollow = (_LIMIT, "") if is_limit else (marks(row["technique"]), FLAGGED * bool(row["flag"]))
        plot.point(at, row["value"], mark, tip_of(row), hollow, row["participant"] in own)
        figure = row["reported"] if is_limit else shown_statistic(row["value"], 3)
        if (side := axis.beyond(row["value"])) and len(results) <= 90:
            plot.edge_label(at, side, figure + " blunder" * (row["flag"] == "blunder"))
        elif is_limit:
            plot.label(at, row["value"], figure)
    marked = [at for at, row in enumerate(results) if row["participant"] in own]
    caption = "Bars show one standard uncertainty either way." * bool(bars)
    return plot.chart(
        f"{subject.definition.label}: the results in order", caption, _HEADER, list(map(_cells, results)), marked
    )


def _limits(plot: Plot, subject: Subject) -> None:
    row, scale = subject.row, _scale(subject)
    if (assigned := row["assigned"]) is None:
        plot.horizontals(
            [row["consensus"]] if row["consensus"] is not None else [], Stroke("Consensus", QUIET, "1.5 2.5")
        )
        return
    plot.horizontals([assigned], Stroke("Assigned value", GOOD, width=1.4))
    symbol = "z′" if row["score"] == "z_prime" else "z"
    if row["score"] == "z_u":
        limits = [(row["k_lower"], row["k_upper"], Stroke("Limits of zU", BAD))]
    elif subject.scheme.levels:
        looks = {0.5: (QUIET, "1.5 2.5"), 1.0: (WARN, "6 3"), 1.5: (BAD, "")}
        limits = [(2 * level, 2 * level, Stroke(f"|z| = 2 at k = {level}", *look)) for level, look in looks.items()]
    else:
        limits = [(2, 2, Stroke(f"|{symbol}| = 2", WARN, "6 3")), (3, 3, Stroke(f"|{symbol}| = 3", BAD))]
    for below, above, stroke in limits if scale else ():
        plot.horizontals([assigned - below * scale, assigned + above * scale], stroke)
