"""Charts of test items, of replicates, and of a certification's data sets."""

from collections.abc import Container, Sequence
from statistics import fmean

from evaluation.charts.axes import Axis
from evaluation.charts.plot import Chart, Plot
from evaluation.charts.style import ACCENT, BAD, GOOD, INK, QUIET, TINT, WARN, Mark, Stroke, TechniqueMarks
from evaluation.items.homogeneity import by_item, position_line
from evaluation.items.stability import time_line
from evaluation.observations import result_name
from evaluation.outcome import Subject
from evaluation.presentation import Row, shown_score, shown_statistic
from evaluation.rounds import ItemReading, measurand_label
from evaluation.words import word

_READING, _MEAN = Mark("Reading", QUIET, "dot"), Mark("Mean", ACCENT, "diamond")


def _title(row: Row, what: str) -> str:
    return f"{measurand_label(row['sample'], row['measurand'])}: {what}" + f", {row['study']}" * bool(row["study"])


def homogeneity_chart(row: Row, readings: Sequence[ItemReading]) -> Chart:
    items, placed = by_item(readings), all(reading.at for reading in readings)
    places = {
        name: fmean(float(one.at) for one in item) if placed else at for at, (name, item) in enumerate(items.items())
    }
    band = [row["mean"] + side * row["limit"] for side in (-1, 1)] if row["limit"] else []
    x = Axis.around(places.values(), "Position") if placed else Axis.of_names(list(items), "Item")
    plot, table = Plot(x, Axis.around([*band, *(float(one.value) for one in readings)], "Reading"), 130), []
    if band:
        plot.rectangle((x.low, x.high), band, TINT, "±0.3σ")
    plot.horizontals([row["mean"]], Stroke("Mean of all", GOOD))
    if placed and (line := position_line(readings)) and line.trend:
        ends = min(places.values()), max(places.values())
        plot.line([(at, line.intercept + line.slope * at) for at in ends], Stroke("Trend", BAD, "6 3"))
    for name, item in items.items():
        for reading in item:
            plot.point(places[name], float(reading.value), _READING, f"Item {name}: {reading.value}")
        level = fmean(float(reading.value) for reading in item)
        table.append((name, item[0].at, "; ".join(reading.value for reading in item), shown_statistic(level, 5)))
        plot.point(places[name], level, _MEAN, f"Item {name}: mean {table[-1][3]}")
    return plot.chart(_title(row, "homogeneity"), "", ("Item", "Position", "Readings", "Mean"), table)


def stability_chart(row: Row, readings: Sequence[ItemReading]) -> Chart:
    dated, start = all(reading.at for reading in readings), row["first_mean"]
    names = list(dict.fromkeys(reading.item for reading in readings))
    places = [float(reading.at) if dated else names.index(reading.item) for reading in readings]
    band = [] if start is None else [start + side * (row["limit"] or 0) for side in (-1, 1)]
    x = Axis.around([0, *places], "Days") if dated else Axis.of_names(names, "Item")
    plot = Plot(x, Axis.around([*band, *(float(one.value) for one in readings)], "Reading"), 130)
    if row["limit"]:
        plot.rectangle((x.low, x.high), band, TINT, "±0.3σ")
    plot.horizontals([] if start is None else [start], Stroke("First mean", GOOD))
    plot.horizontals([] if row["later_mean"] is None else [row["later_mean"]], Stroke("Later mean", INK, "1.5 2.5"))
    if dated and (line := time_line(readings)):
        plot.line(
            [(at, line.intercept + line.slope * at) for at in (min(places), max(places))],
            Stroke("Fitted line", BAD, "6 3"),
        )
    for at, reading in zip(places, readings, strict=True):
        plot.point(at, float(reading.value), Mark("Reading"), f"Item {reading.item}: {reading.value}")
    return plot.chart(
        _title(row, "stability"), "", ("Item", "Days", "Reading"), [(one.item, one.at, one.value) for one in readings]
    )


def mandel_charts(subject: Subject, precision: Row, scores: Sequence[Row], own: Container[str] = ()) -> list[Chart]:
    charts = []
    for name, about in (("h", "how far each mean lies from the others"), ("k", "each spread over the pooled one")):
        if not (rows := [row for row in scores if row[f"mandel_{name}"] is not None]):
            continue
        names, values = (
            [result_name(row["participant"], row["technique"]) for row in rows],
            [row[f"mandel_{name}"] for row in rows],
        )
        reach, sides = min(max(3.2, 1.1 * max(map(abs, values))), 8), (-1, 1) if name == "h" else (1,)
        plot = Plot(Axis.of_names(names), Axis(-reach if name == "h" else 0, reach, name), 95)
        for percent, look in ((5, (WARN, "6 3")), (1, (BAD, ""))):
            if limit := precision[f"{name}_limit_{percent}"]:
                plot.horizontals([side * limit for side in sides], Stroke(f"{percent} % limit", *look))
        plot.lines(([(at, 0), (at, value)] for at, value in enumerate(values)), Stroke(colour=QUIET))
        table = [(label, shown_score("en", value)) for label, value in zip(names, values, strict=True)]
        for at, row in enumerate(rows):
            plot.point(
                at,
                values[at],
                Mark(),
                ": ".join(table[at]),
                "Not in the statistics" * bool(row["flag"]),
                row["participant"] in own,
            )
        charts.append(
            plot.chart(f"{subject.definition.label}: Mandel's {name}", f"It shows {about}.", ("Result", name), table)
        )
    return charts


def data_sets_chart(subject: Subject, results: Sequence[Row], title: str, own: Container[str] = ()) -> Chart:
    """`results` are in the order of their values, and `title` is that of their axis."""
    value, expanded = subject.row["assigned"], subject.row["expanded_u"]
    bars = [(row["value"] - (row["sd"] or 0), row["value"] + (row["sd"] or 0)) for row in results]
    band = [value - expanded, value + expanded] if expanded else []
    near = [
        bar
        for bar, row in zip(bars, results, strict=True)
        if not row["flag"] or not value or 0.5 < row["value"] / value < 2
    ]
    names = [result_name(row["participant"], row["technique"]) for row in results]
    plot = Plot(
        Axis.of_names(names, "Laboratory/method"),
        Axis.around([*band, *(end for bar in near or bars for end in bar)], title),
        170,
    )
    if band:
        plot.rectangle((-1, len(names)), band, TINT, "Expanded uncertainty")
    plot.horizontals([] if value is None else [value], Stroke("Mean of the accepted sets", GOOD, width=1.4))
    marks, table = TechniqueMarks(subject.round.techniques), []
    for at, (row, bar) in enumerate(zip(results, bars, strict=True)):
        table.append(
            (names[at], row["reported"], shown_statistic(row["sd"], 2), str(row["replicates"]), word(row["flag"]))
        )
        plot.line([(at, end) for end in bar], Stroke(colour=marks(row["technique"]).colour))
        tip = f"{names[at]}: {row['reported']}" + f" ± {table[-1][2]}" * bool(row["sd"])
        plot.point(at, row["value"], marks(row["technique"]), tip, word(row["flag"]), row["participant"] in own)
    header = ("Data set", "Mean", "Standard deviation", "Replicates", "Flag")
    return plot.chart(
        f"{subject.definition.label}: the data sets", "Bars show one standard deviation either way.", header, table
    )
