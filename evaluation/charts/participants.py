"""Charts that set the participants side by side."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from evaluation.charts.axes import Axis
from evaluation.charts.plot import Chart, Plot
from evaluation.charts.style import ACCENT, BAD, GOOD, INK, OWN, QUIET, SIGNAL_MARKS, Mark, Stroke
from evaluation.outcome import Subject
from evaluation.presentation import Row, score_of, shown_score
from evaluation.scores import SIGNALS

PARTICIPANTS_IN_A_CHART = 75
MEASURANDS_IN_A_MAP = 70
ByParticipant = Mapping[str, Sequence[Row]]


@dataclass(frozen=True)
class Box:
    low: float
    first: float
    median: float
    third: float
    high: float
    beyond: tuple[float, ...]


def box_of(values: Sequence[float]) -> Box:
    """Tukey's hinges, whose halves include the median, and whiskers to the last values within 1.5 of their distance.

    >>> box_of([1, 2, 3, 4, 100])
    Box(low=1, first=2, median=3, third=4, high=4, beyond=(100,))
    """
    ordered = sorted(values)
    first, third = median(ordered[: (len(ordered) + 1) // 2]), median(ordered[len(ordered) // 2 :])
    low, high = first - 1.5 * (third - first), third + 1.5 * (third - first)
    inside = [value for value in ordered if low <= value <= high]
    return Box(inside[0], first, median(ordered), third, inside[-1], tuple(x for x in ordered if not low <= x <= high))


def box_charts(scores: ByParticipant, own: Container[str] = ()) -> list[Chart]:
    charts, by_z_u = [], any(row["z_u"] is not None for rows in scores.values() for row in rows)
    for name, title in (("z", "zU-scores" if by_z_u else "z-scores"), ("ratio", "Ratios to the assigned value")):
        values = {
            code: [value for row in rows if (value := score_of(row) if name == "z" else row[name]) is not None]
            for code, rows in scores.items()
        }
        if boxes := {code: box_of(listed) for code, listed in values.items() if listed}:
            every = [value for listed in values.values() for value in listed]
            for part, axis in zip(
                ("in full", "zoomed"), _z_axes(every) if name == "z" else _ratio_axes(every), strict=True
            ):
                charts.append(
                    _boxes(
                        f"{title} by participant, {part}",
                        name,
                        boxes,
                        axis,
                        own,
                        () if by_z_u or name != "z" else (-3, 3),
                    )
                )
    return charts


def _z_axes(values: list[float]) -> tuple[Axis, Axis]:
    low, high = max(min(*values, -4) * 1.1, -1e4), min(max(*values, 4) * 1.1, 1e4)
    steps = [step for step in (3, 10, 30, 100, 300, 1000, 3000, 10_000) if step**0.5 > (high**0.5 + (-low) ** 0.5) / 18]
    marks = [0, *steps, *(-step for step in steps)]
    return Axis(low, high, "Score (square-root scale)", "root", marks=marks), Axis(
        -10, 10, "Score", marks=(-10, -3, 0, 3, 10)
    )


def _ratio_axes(values: list[float]) -> tuple[Axis, Axis]:
    return Axis.around([0.8, 1.25, *(value for value in values if value > 0)], "x/X", "log"), Axis(0, 2, "x/X")


def _boxes(
    title: str, name: str, boxes: Mapping[str, Box], axis: Axis, own: Container[str], limits: Sequence[float]
) -> Chart:
    plot, half = Plot(Axis.of_names(list(boxes), "Participant"), axis, 230), min(0.33, len(boxes) / 40)
    plot.horizontals([0 if name == "z" else 1], Stroke(colour=GOOD))
    plot.horizontals(limits, Stroke(colour=BAD, dashes="6 3"))
    table = []
    for at, (code, box) in enumerate(boxes.items()):
        cells = [shown_score(name, value) for value in (box.low, box.first, box.median, box.third, box.high)]
        table.append((code, *cells, str(len(box.beyond))))
        tip = f"{code}: median {cells[2]}, hinges {cells[1]} and {cells[3]}"
        plot.line([(at, box.low), (at, box.high)], Stroke(colour=QUIET))
        fill, label = (OWN, "Yours") if code in own else ("#cfe5e9", "")
        plot.rectangle((at - half, at + half), (box.first, box.third), fill, label, tip, ACCENT)
        if axis.beyond(box.median):
            plot.point(at, box.median, Mark(colour=INK), tip)
        else:
            plot.line([(at - half, box.median), (at + half, box.median)], Stroke(width=1.8))
        for value in box.beyond:
            plot.point(at, value, Mark(colour=QUIET, shape="dot"), f"{code}: {shown_score(name, value)}")
    header = ("Participant", "Lower whisker", "Lower hinge", "Median", "Upper hinge", "Upper whisker", "Beyond them")
    caption = "A box spans the hinges, with the median across it. Whiskers reach 1.5 times its length at most."
    return plot.chart(title, caption, header, table, [at for at, code in enumerate(boxes) if code in own])


def signal_maps(scores: ByParticipant, subjects: Sequence[Subject], own: Container[str] = ()) -> list[Chart]:
    """Of several results for one measurand, the worst signal is shown."""
    scored, codes, charts = [subject.definition for subject in subjects if subject.row["sigma_pt"]], list(scores), []
    for start in range(0, len(scored) if codes else 0, MEASURANDS_IN_A_MAP):
        part = scored[start : start + MEASURANDS_IN_A_MAP][::-1]
        places = {measurand.key: at for at, measurand in enumerate(part)}
        plot = Plot(
            Axis.of_names(codes, "Participant"), Axis.of_names([item.label for item in part]), 12 * len(part) + 12
        )
        table = []
        for column, (code, rows) in enumerate(scores.items()):
            if code in own or column % 2:
                plot.rectangle(
                    (column - 0.5, column + 0.5), (-1, len(part)), *((OWN, "Yours") if code in own else ("#f1f4f6", ""))
                )
            signalled = sorted((row for row in rows if row["signal"]), key=lambda row: SIGNALS.index(row["signal"]))
            worst = {places[key]: row for row in signalled if (key := (row["sample"], row["measurand"])) in places}
            for place, row in worst.items():
                mark = Mark("Acceptable", GOOD, "dot") if row["signal"] == "acceptable" else SIGNAL_MARKS[row["signal"]]
                plot.point(column, place, mark, f"{code}, {part[place].label}: {shown_score('z', score_of(row))}")
            named = (
                [part[at].label for at in sorted(worst, reverse=True) if worst[at]["signal"] == signal]
                for signal in SIGNALS
            )
            table.append((code, *map(", ".join, named)))
        charts.append(
            plot.chart("Signals by participant and measurand", "", ("Participant", *map(str.title, SIGNALS)), table)
        )
    return charts
