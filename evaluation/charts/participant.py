"""The charts of one participant's scores."""

from collections import Counter
from collections.abc import Sequence

from evaluation.charts.axes import Axis
from evaluation.charts.plot import NARROW, Chart, Plot
from evaluation.charts.style import BAD, INK, SIGNAL_MARKS, TINT, WARN, Stroke, TechniqueMarks, series
from evaluation.columns import LEVELS
from evaluation.presentation import SCORE_SYMBOLS, Row, score_of, shown_score
from evaluation.rounds import Technique, measurand_label
from evaluation.scores import ACTION_LIMIT, U_LIMITS, WARNING_LIMIT

EDGE = 6
_ROOT_MARKS = (0, 1, 2, 3, 5, 10, 20, 30)


def result_labels(rows: Sequence[Row]) -> list[str]:
    """With the technique only where that tells two results apart."""
    repeats = Counter((row["sample"], row["measurand"]) for row in rows)
    return [
        measurand_label(row["sample"], row["measurand"])
        + f" ({row['technique']})" * (repeats[row["sample"], row["measurand"]] > 1)
        for row in rows
    ]


def score_plot(names: Sequence[str], title: str) -> Plot:
    plot = Plot(Axis.of_names(names), Axis(-EDGE, EDGE, title, marks=(-6, -3, -2, 0, 2, 3, 6)), 200)
    if title != "zU":
        plot.rectangle((-1, len(names)), (-WARNING_LIMIT, WARNING_LIMIT), TINT)
        plot.horizontals([-WARNING_LIMIT, WARNING_LIMIT], Stroke(colour=WARN, dashes="6 3"))
        plot.horizontals([-ACTION_LIMIT, ACTION_LIMIT], Stroke(colour=BAD))
    plot.horizontals([0], Stroke())
    return plot


def scores_chart(scores: Sequence[Row]) -> Chart | None:
    if not (rows := [row for row in scores if score_of(row) is not None]):
        return None
    labels = result_labels(rows)
    symbols = [SCORE_SYMBOLS[next(name for name in ("z_u", "z_prime", "z") if row[name] is not None)] for row in rows]
    plot = score_plot(labels, " or ".join(sorted(set(symbols))))
    values = [score_of(row) or 0 for row in rows]
    plot.lines(([(at, 0), (at, z)] for at, z in enumerate(values) if abs(z) <= EDGE), Stroke(colour="#9aa6b2"))
    table = [
        (label, symbol, shown_score("z", z), row["signal"])
        for label, symbol, z, row in zip(labels, symbols, values, rows, strict=True)
    ]
    for at, (z, (label, symbol, shown, signal)) in enumerate(zip(values, table, strict=True)):
        plot.point(at, z, SIGNAL_MARKS[signal], f"{label}: {symbol} = {shown}, {signal}")
        if side := plot.y.beyond(z):
            plot.edge_label(at, side, shown)
    return plot.chart("Scores by measurand", "", ("Measurand", "Score", "Value", "Signal"), table)


def quadrant_chart(code: str, scores: Sequence[Row], techniques: Sequence[Technique]) -> Chart | None:
    """Across, whether a result is fit for its purpose. Up, whether its uncertainty accounts for its error."""
    labelled = list(zip(result_labels(scores), scores, strict=True))
    if any(row["u_k1.0"] is not None for row in scores):
        levels = list(series(f"k = {level}" for level in LEVELS).values())
        points = [
            (label, mark, abs(row[f"z_k{level}"]), row[f"u_k{level}"], level == 1)
            for label, row in labelled
            if row["u_k1.0"] is not None
            for level, mark in zip(LEVELS, levels, strict=True)
        ]
        name, limit = "u", U_LIMITS[-1]
    else:
        marks, name, limit = TechniqueMarks(techniques), "|ζ|", ACTION_LIMIT
        points = [
            (label, marks(row["technique"]), abs(score_of(row) or 0), abs(row["zeta"]), True)
            for label, row in labelled
            if row["zeta"] is not None
        ]
    if not points:
        return None
    plot = Plot(
        _root_axis("|z|", [point[2] for point in points]), _root_axis(name, [point[3] for point in points]), 250, NARROW
    )
    plot.rectangle((0, ACTION_LIMIT), (0, limit), TINT)
    plot.verticals([ACTION_LIMIT], Stroke(colour=INK, dashes="6 3"))
    plot.horizontals([limit], Stroke(colour=INK, dashes="6 3"))
    table = [(label, mark.name, shown_score("z", x), shown_score("z", y)) for label, mark, x, y, _ in points]
    for (label, mark, x, y, _), cells in zip(points, table, strict=True):
        plot.point(x, y, mark, f"{label}: |z| = {cells[2]}, {name} = {cells[3]}")
    for label, _, x, y, named in sorted(points, key=lambda point: -point[2] - point[3]):
        if named and (x >= WARNING_LIMIT or y >= limit or len(points) < 10):
            plot.label(x, y, label)
    return plot.chart(f"Participant {code}: {name} against |z|", "", ("Measurand", "Series", "|z|", name), table)


def _root_axis(title: str, values: list[float]) -> Axis:
    return Axis(0, min(35, max(6, 1.1 * max(values))), title, "root", marks=_ROOT_MARKS)


QUADRANTS = (
    "Left of the upright line a result has no action signal. Below the level line its uncertainty accounts for its "
    "error. So the lower left is sound; the upper left has too small an uncertainty; the lower right is far off, "
    "with an uncertainty that admits it; and the upper right is far off unawares. Both axes are square-root scales."
)
