"""What stands behind a measurand's value beside the results: studies of the items, precision and the budget."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from evaluation.charts.evidence import homogeneity_chart, mandel_charts, stability_chart
from evaluation.charts.plot import Chart
from evaluation.items.checking import by_study
from evaluation.outcome import Outcome, Subject
from evaluation.presentation import Row, shown_figures
from evaluation.units import display_unit
from evaluation.words import word


@dataclass(frozen=True)
class View:
    """One way to show a result table, the same on a page and in a document. Its mappings go from column to heading."""

    table: str
    caption: str
    texts: Mapping[str, str]
    figures: Mapping[str, str]
    after: Mapping[str, str]


@dataclass(frozen=True)
class Listing:
    caption: str
    columns: dict[str, list[str]]
    figures: tuple[str, ...]


_STUDY = {"label": "Measurand", "study": "Study"}
ITEM_VIEWS = (
    View(
        "homogeneity",
        "Homogeneity: analysis of variance",
        _STUDY,
        {
            "items": "Items",
            "effective_n": "n₀",
            "mean": "Mean",
            "ms_between": "MS between",
            "ms_within": "MS within",
            "f": "F",
            "f_limit": "Its limit",
        },
        {"note": "Note"},
    ),
    View(
        "homogeneity",
        "Homogeneity: differences between items",
        _STUDY,
        {
            "s_within": "s within",
            "s_between": "s between",
            "u_bb_min": "Least u",
            "u_bb_percent": "u in %",
            "limit": "0.3σ",
            "expanded_limit": "Expanded limit",
        },
        {"verdict": "Verdict", "expanded_verdict": "By the expanded limit"},
    ),
    View(
        "homogeneity",
        "Homogeneity: Cochran's test, and trend with position",
        _STUDY,
        {"cochran": "Cochran's C", "cochran_limit": "Its limit", "slope": "Slope", "slope_u": "Its u"},
        {"flagged": "Items flagged", "trend": "Trend"},
    ),
    View(
        "stability",
        "Stability",
        _STUDY,
        {"first_mean": "First mean", "later_mean": "Later mean", "difference": "Difference", "limit": "0.3σ"},
        {"verdict": "Verdict", "note": "Note"},
    ),
    View(
        "stability",
        "Stability: trend with time",
        _STUDY,
        {"slope": "Slope per day", "slope_u": "Its u", "shelf_life": "Shelf life in days", "u_stab": "u for that time"},
        {"trend": "Trend"},
    ),
)
PRECISION_VIEW = View(
    "precision",
    "Precision from the replicates",
    {"label": "Measurand", "unit": "Unit"},
    {
        "results": "Results",
        "s_repeatability": "Repeatability",
        "s_between": "Between laboratories",
        "s_reproducibility": "Reproducibility",
        "s_robust": "Pooled by Algorithm S",
    },
    {},
)
BUDGET_VIEW = View(
    "uncertainty",
    "Uncertainty budget",
    {"label": "Measurand", "term": "Term"},
    {"computed_percent": "Computed, in %", "entered_percent": "Entered, in %", "share_percent": "Share in %", "u": "u"},
    {"unit": "Unit", "source": "Source of the entered term"},
)
_AS_WORDS = ("verdict", "expanded_verdict", "trend")


def listings(outcome: Outcome, views: Iterable[View], subject: Subject | None = None) -> list[Listing]:
    """For one measurand, or for all. Empty columns are left out, and so is a table with nothing to say."""
    found = []
    for view in views:
        rows = [
            shown_figures(row) | {"unit": display_unit(outcome.subject_of(row).definition.unit)}
            for row in (outcome.rows_on(subject, view.table) if subject else outcome.tables[view.table])
        ]
        columns = {
            heading: [word(row[name]) if name in _AS_WORDS else str(row[name]) for row in rows]
            for name, heading in {**view.texts, **view.figures, **view.after}.items()
            if any(row[name] != "" for row in rows) and not (subject and name == "label")
        }
        if columns.keys() - set(view.texts.values()):
            found.append(
                Listing(
                    view.caption + (f": {subject.definition.label}" if subject else ""),
                    columns,
                    tuple(view.figures.values()),
                )
            )
    return found


def item_charts(outcome: Outcome, subject: Subject) -> list[Chart]:
    charts = []
    for kind, draw in (("homogeneity", homogeneity_chart), ("stability", stability_chart)):
        if rows := outcome.rows_on(subject, kind):
            studies = by_study(getattr(outcome.round, kind))[subject.definition.key]
            charts += [draw(row, studies[row["study"]]) for row in rows]
    return charts


def precision_charts(
    outcome: Outcome, subject: Subject, scores: Sequence[Row], own: Container[str] = ()
) -> list[Chart]:
    return [
        chart for row in outcome.rows_on(subject, "precision") for chart in mandel_charts(subject, row, scores, own)
    ]
