"""One measurand in two samples. A bias moves a point along the diagonal, and scatter away from it."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from evaluation.charts.axes import Axis
from evaluation.charts.plot import NARROW, Chart, Plot
from evaluation.charts.style import GOOD, QUIET, TINT, Stroke, TechniqueMarks
from evaluation.outcome import Subject
from evaluation.presentation import Row, score_of, shown_score
from evaluation.rounds import measurand_label
from evaluation.units import display_unit

FEWEST_POINTS = 3
_CAPTION = "Along the diagonal lies bias, and across it scatter."


@dataclass(frozen=True)
class _Side:
    """One axis: of a sample's values, or with no sample of scores."""

    title: str
    centre: float = 0
    sigma: float = 1
    sample: str = ""

    @classmethod
    def of(cls, subject: Subject) -> "_Side":
        sample, unit = subject.definition.sample, display_unit(subject.definition.unit)
        return cls(f"{sample} ({unit})" if unit else sample, subject.row["assigned"], subject.row["sigma_pt"], sample)

    def span(self, sigmas: float) -> tuple[float, float]:
        return self.centre - sigmas * self.sigma, self.centre + sigmas * self.sigma

    def place(self, row: Row) -> float:
        return float(row["value"] if self.sample else score_of(row) or 0)

    def cell(self, row: Row) -> str:
        return str(row["reported"]) if self.sample else f"{shown_score('z', score_of(row))} in {row['sample']}"


def in_several_samples(subjects: Iterable[Subject]) -> list[list[Subject]]:
    """The samples of each measurand that is scored in more than one."""
    by_name = defaultdict(list)
    for subject in subjects:
        if subject.row["sigma_pt"]:
            by_name[subject.definition.name].append(subject)
    return [samples for samples in by_name.values() if len(samples) > 1]


def youden_charts(samples: Sequence[Subject], scores: Sequence[Sequence[Row]], own: Container[str] = ()) -> list[Chart]:
    """Each sample against the next. Where participants had different ones, each one's lowest against its highest."""
    scored = [
        {(row["participant"], row["technique"]): row for row in rows if score_of(row) is not None} for rows in scores
    ]
    rising = defaultdict(list)
    for _sample, rows in sorted(zip(samples, scored, strict=True), key=lambda pair: pair[0].row["assigned"]):
        for key, row in rows.items():
            rising[key].append(row)
    ends = [(rows[0], rows[-1]) for rows in rising.values() if len(rows) > 1]
    shared = [[(row, second[key]) for key, row in first.items() if key in second] for first, second in pairwise(scored)]
    if len(ends) >= FEWEST_POINTS and 2 * min(map(len, shared)) < len(ends):
        sides = _Side("Score in the participant's lowest sample"), _Side("Score in its highest sample")
        return [_chart(samples[0], sides, ends, own)]
    return [
        _chart(first, (_Side.of(first), _Side.of(second)), pairs, own)
        for (first, second), pairs in zip(pairwise(samples), shared, strict=True)
        if len(pairs) >= FEWEST_POINTS
    ]


def _chart(
    subject: Subject, sides: tuple[_Side, _Side], pairs: Sequence[tuple[Row, Row]], own: Container[str]
) -> Chart:
    x, y = sides
    plot = Plot(Axis(*x.span(6), x.title), Axis(*y.span(6), y.title), 260, NARROW)
    plot.rectangle(x.span(2), y.span(2), TINT, "±2σ" if x.sample else "±2")
    plot.line(list(zip(x.span(6), y.span(6), strict=True)), Stroke(colour=QUIET, dashes="6 3"))
    plot.verticals([x.centre], Stroke(colour=GOOD))
    plot.horizontals([y.centre], Stroke(colour=GOOD))
    marks, table = TechniqueMarks(subject.round.techniques), []
    for across, up in pairs:
        code, at = across["participant"], (x.place(across), y.place(up))
        table.append((code, across["technique"], x.cell(across), y.cell(up)))
        plot.point(*at, marks(across["technique"]), f"{code}: {x.cell(across)}, {y.cell(up)}", own=code in own)
        if {across["signal"], up["signal"]} != {"acceptable"}:
            plot.label(*at, code)
    label = measurand_label(f"{x.sample} and {y.sample}" if x.sample else "", subject.definition.name)
    header = ("Participant", "Technique", x.sample or x.title, y.sample or y.title)
    return plot.chart(f"Youden plot of {label}", _CAPTION, header, table)
