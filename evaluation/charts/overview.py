"""Charts of a round as a whole, which need no single result."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from evaluation.charts.axes import Axis
from evaluation.charts.plot import NARROW, Chart, Plot
from evaluation.charts.style import ACCENT, GOOD, QUIET, Mark, Stroke, TechniqueMarks, series
from evaluation.outcome import Outcome, Subject
from evaluation.presentation import Row, shown_score, shown_statistic
from evaluation.schemes.groups import WITHOUT_OUTLIERS
from evaluation.schemes.sigma import horwitz
from evaluation.tables.names import technique_label
from evaluation.units import conversion_power, display_unit, mass_fraction_factor, parse_unit

MOST_BARS = 40


def reference_charts(outcome: Outcome) -> list[Chart]:
    """The consensus over the reference value, for all results and for each technique group."""
    estimates = {"all results": outcome.tables["measurands"]}
    for row in outcome.tables["groups"]:
        if row["group"] != WITHOUT_OUTLIERS:
            estimates.setdefault(row["group"], []).append(row)
    marks = series(dict.fromkeys(technique.group for technique in outcome.round.techniques if technique.group))
    charts = []
    for name, rows in estimates.items():
        pairs = [(outcome.subject_of(row), row) for row in rows if row["consensus"] is not None]
        if pairs := [pair for pair in pairs if float(pair[0].definition.reference_value or 0) > 0]:
            charts.append(_against_reference(name, pairs, marks.get(name, Mark())))
    return charts


def _against_reference(name: str, pairs: Sequence[tuple[Subject, Row]], mark: Mark) -> Chart:
    references = [float(subject.definition.reference_value) for subject, _ in pairs]
    ratios = [row["consensus"] / reference for (_, row), reference in zip(pairs, references, strict=True)]
    spreads = [
        2 * math.hypot(row["consensus_u"] or 0, subject.definition.reference_uncertainty or 0) / reference
        for (subject, row), reference in zip(pairs, references, strict=True)
    ]
    ends = [
        ratio + side * min(spread, ratio / 2) for ratio, spread in zip(ratios, spreads, strict=True) for side in (-1, 1)
    ]
    shown = [0.9, 1.1, *(min(max(end, 0.1), 10) for end in ends)]
    y = Axis.around(shown, "Consensus / reference", "log" if max(shown) > 8 * min(shown) else "linear")
    plot, table = Plot(Axis.of_names([subject.definition.label for subject, _ in pairs]), y, 160), []
    plot.horizontals([1], Stroke(colour=GOOD))
    for at, ((subject, row), ratio, spread) in enumerate(zip(pairs, ratios, spreads, strict=True)):
        defined = subject.definition
        table.append(
            (defined.label, shown_statistic(row["consensus"]), defined.reference_value, shown_score("ratio", ratio))
        )
        plot.line([(at, ratio - spread), (at, ratio + spread)], Stroke(colour=mark.colour))
        hollow = "Indicative reference" * (defined.reference_status not in ("certified", "stated"))
        plot.point(at, ratio, mark, f"{defined.label}: {table[-1][3]}", hollow)
    caption = "Bars show twice the combined standard uncertainty."
    return plot.chart(
        f"Consensus against reference values: {name}", caption, ("Measurand", "Consensus", "Reference", "Ratio"), table
    )


def usage_charts(outcome: Outcome) -> list[Chart]:
    marks, charts = TechniqueMarks(outcome.round.techniques), []
    labels = {technique.code: technique_label(technique) for technique in outcome.round.techniques}
    for kind, title in (("technique", "Techniques used"), ("preparation", "Sample preparations used")):
        rows = sorted((row for row in outcome.tables["usage"] if row["kind"] == kind), key=lambda row: row["results"])[
            -MOST_BARS:
        ]
        if not rows:
            continue
        names = [(labels if kind == "technique" else {}).get(row["name"], row["name"]) or "Not stated" for row in rows]
        plot = Plot(Axis(0, max(7, 1.08 * rows[-1]["results"]), "Results"), Axis.of_names(names), 17 * len(rows) + 6)
        for at, (name, row) in enumerate(zip(names, rows, strict=True)):
            mark = marks(row["name"]) if kind == "technique" else Mark()
            plot.rectangle(
                (0, row["results"]), (at - 0.33, at + 0.33), mark.colour, mark.name, f"{name}: {row['results']}"
            )
            plot.label(row["results"], at, str(row["results"]))
        table = [(name, str(row["results"]), str(row["participants"])) for name, row in zip(names, rows, strict=True)]
        charts.append(plot.chart(title, "", (kind.title(), "Results", "Participants"), table[::-1]))
    return charts


def sigma_charts(subjects: Sequence[Subject]) -> list[Chart]:
    """Relative σ against the level, for each kind of unit; then each variance function."""
    kinds, by_name = defaultdict(list), defaultdict(list)
    for subject in subjects:
        if subject.row["sigma_pt"] and subject.row["assigned"] > 0:
            dimension = parse_unit(subject.definition.unit).dimension
            kinds[dimension].append(subject)
            if subject.options.sigma_rule == "variance-function" and subject.row["consensus_sd"]:
                by_name[subject.definition.name, dimension].append(subject)
    fitted = [samples for samples in by_name.values() if any(sample.row["theta1"] is not None for sample in samples)]
    return [*(_sigma_curve(alike) for alike in kinds.values() if len(alike) > 1), *map(_variance_function, fitted)]


def _levels(subjects: Sequence[Subject], unit: str) -> list[float]:
    return [subject.row["assigned"] * 10.0 ** conversion_power(subject.definition.unit, unit) for subject in subjects]


def _sigma_curve(subjects: Sequence[Subject]) -> Chart:
    unit = "mg/kg" if mass_fraction_factor(subjects[0].definition.unit) else subjects[0].definition.unit
    levels = _levels(subjects, unit)
    shares = [
        [100 * (item.row[name] or 0) / item.row["assigned"] for item in subjects]
        for name in ("sigma_pt", "consensus_sd")
    ]
    x = Axis.around(levels, f"Assigned value ({display_unit(unit)})".removesuffix(" ()"), "log")
    plot = Plot(
        x,
        Axis(0, 1.1 * max(*shares[0], min(max(shares[1]), 100)), "Per cent of the assigned value"),
        220,
    )
    if unit == "mg/kg":
        fractions = np.geomspace(x.low, x.high, 80).tolist()
        plot.line(
            [(level, 1e8 * horwitz(level / 1e6) / level) for level in fractions], Stroke("Horwitz function", QUIET)
        )
    table = []
    for subject, level, sigma, spread in zip(subjects, levels, *shares, strict=True):
        label = subject.definition.label
        table.append((label, shown_statistic(level), shown_statistic(sigma, 3), shown_statistic(spread or None, 3)))
        plot.point(level, sigma, Mark("σ"), f"{label}: σ is {table[-1][2]} %")
        if spread:
            plot.point(
                level,
                spread,
                Mark("The participants' standard deviation", "#c24e00", "cross"),
                f"{label}: {table[-1][3]} %",
            )
        plot.label(level, spread or sigma, label)
    return plot.chart("σ against the level", "", ("Measurand", x.title, "σ in %", "Standard deviation in %"), table)


def _variance_function(samples: Sequence[Subject]) -> Chart:
    first = next(sample for sample in samples if sample.row["theta1"] is not None)
    unit, theta = first.definition.unit, (first.row["theta0"], first.row["theta1"])
    levels = _levels(samples, unit)
    spreads = [
        level * sample.row["consensus_sd"] / sample.row["assigned"]
        for level, sample in zip(levels, samples, strict=True)
    ]
    line = [(level, math.exp(theta[0] + theta[1] * math.log(level))) for level in (min(levels), max(levels))]
    y = Axis.around([*spreads, *(sigma for _, sigma in line)], "Standard deviation", "log")
    plot = Plot(Axis.around(levels, f"Assigned value ({display_unit(unit)})", "log"), y, 220, NARROW)
    plot.line(line, Stroke("Variance function", ACCENT, width=1.5))
    table = []
    for sample, level, spread in zip(samples, levels, spreads, strict=True):
        table.append((sample.definition.sample, shown_statistic(level), shown_statistic(spread)))
        plot.point(level, spread, Mark(), ": ".join(table[-1][::2]), "Left out" * (sample.row["theta1"] is None))
        plot.label(level, spread, sample.definition.sample)
    caption = f"ln σ = {first.shown['theta0']} + {first.shown['theta1']} ln X."
    return plot.chart(
        f"Variance function of {first.definition.name}",
        caption,
        ("Sample", "Assigned value", "Standard deviation"),
        table,
    )
