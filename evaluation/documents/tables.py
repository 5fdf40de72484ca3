"""The tables that reports share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from evaluation.documents.document import Document
from evaluation.evidence import Listing
from evaluation.outcome import Outcome, Subject
from evaluation.presentation import (
    Row,
    scores_in_use,
    shown_estimate,
    shown_result,
    shown_score,
    shown_summary,
    shown_test,
)
from evaluation.rounds import measurand_label
from evaluation.units import display_unit
from evaluation.words import WORDS, word

GLOSSARY = (
    ("Action signal", "A score so large that its cause should be found and corrected."),
    ("Assigned value, X", "The value that results are held against, with its standard uncertainty u(X)."),
    ("Blunder", "A result so far from the others that it points to a slip, such as a wrong unit."),
    ("Censored result", "One given only as below or above a limit."),
    ("Consensus", "The value that the participants' results point to, with their standard deviation s."),
    ("Measurand", "What is measured, such as the mass fraction of an element in a sample."),
    ("Outlier", "A result that a statistical rule sets apart. That alone does not show it to be wrong."),
    ("Participant", "A laboratory, known here only by its code."),
    ("Result, x", "A participant's value by one technique: the mean of its replicates."),
    ("Standard uncertainty, u", "An uncertainty expressed as one standard deviation."),
    ("Warning signal", "A score that about one sound result in twenty will get. Repeated warnings deserve a look."),
    ("σ", "The standard deviation for proficiency assessment: the spread that is taken as fit for the purpose."),
)


def add_table(
    document: Document,
    caption: str,
    rows: Sequence[Mapping[str, Any]],
    texts: Mapping[str, str],
    figures: Mapping[str, str],
    after: Mapping[str, str] | None = None,
) -> None:
    """Each mapping goes from a row's key to its heading: texts, then figures, then texts again."""
    headings = {**texts, **figures, **(after or {})}
    document.table(
        caption, {heading: [row.get(key) for row in rows] for key, heading in headings.items()}, figures.values()
    )


def add_measurands(document: Document, subjects: Sequence[Subject]) -> None:
    rows = [
        subject.shown | {"unit": display_unit(subject.row["unit"]), "from": word(subject.row["assigned_from"])}
        for subject in subjects
    ]
    assigned = {"assigned": "X", "assigned_u": "u(X)", "sigma_pt": "σ", "k_lower": "k₁", "k_upper": "k₂"}
    scored = [row for row in rows if row["assigned"]]
    add_table(
        document,
        "Assigned values and σ",
        scored,
        {"label": "Measurand", "unit": "Unit"},
        assigned,
        {"from": "X is from"},
    )
    counts = {"results": "Results", "used": "Used", "blunders": "Blunders", "outliers": "Outliers"}
    estimates = {
        "consensus": "Consensus",
        "consensus_u": "Its u",
        "consensus_sd": "s",
        "repeatability_sd": "Repeatability",
        "reference_value": "Reference",
    }
    add_table(
        document,
        "Consensus and reference values",
        rows,
        {"label": "Measurand", "unit": "Unit"},
        counts | estimates,
        {"reference_status": "Status"},
    )


def add_groups(document: Document, outcome: Outcome) -> None:
    rows = [
        row
        | shown_estimate(row)
        | {
            "label": subject.definition.label,
            "unit": display_unit(subject.row["unit"]),
            "group": WORDS.get(row["group"], row["group"]),
        }
        for row in outcome.tables["groups"]
        for subject in [outcome.subject_of(row)]
    ]
    figures = {"used": "Results", "consensus": "Consensus", "consensus_u": "Its u", "consensus_sd": "s"}
    add_table(document, "Consensus by group", rows, {"label": "Measurand", "unit": "Unit", "group": "Group"}, figures)


def add_techniques(document: Document, outcome: Outcome) -> None:
    known = {technique.code: technique for technique in outcome.round.techniques}
    counts = {"participants": "Participants", "results": "Results", "blunders": "Blunders", "outliers": "Outliers"}
    for kind, caption in (("technique", "Techniques"), ("preparation", "Sample preparations")):
        rows = [row | {"name": row["name"] or "Not stated"} for row in outcome.tables["usage"] if row["kind"] == kind]
        for row in rows:
            if kind == "technique" and (technique := known.get(row["name"])):
                row |= {"about": technique.name, "group": technique.group}
        add_table(document, caption, rows, {"name": kind.title(), "about": "Name", "group": "Group"}, counts)


def shown_scores(scores: Sequence[Row]) -> tuple[list[dict[str, Any]], dict[str, str]]:
    """The rows as text, and the headings of their scores."""
    rows = [shown_result(row) | {"signal": word(row["signal"]), "flag": word(row["flag"])} for row in scores]
    return rows, {
        name: symbol.replace(" (k\xa0=\xa0", ", k\xa0").rstrip(")") for name, symbol in scores_in_use(scores).items()
    }


def add_scores(document: Document, subject: Subject, scores: Sequence[Row]) -> None:
    rows, headings = shown_scores(sorted(scores, key=lambda row: (row["value"] is None, row["value"] or 0)))
    unit = display_unit(subject.row["unit"])
    caption = f"Results for {subject.definition.label}" + f", in {unit}" * bool(unit)
    figures = {"value": "x", "uncertainty": "u"} | headings
    add_table(
        document,
        caption,
        rows,
        {"participant": "Code", "technique": "Technique"},
        figures,
        {"signal": "Signal", "flag": "Flag"},
    )


def add_tests(document: Document, caption: str, tests: Sequence[Row]) -> None:
    rows = [
        shown_test(row)
        | {name: word(row[name]) for name in ("test", "verdict")}
        | {"on": "All" if row["run"] == 1 else "Those kept"}
        for row in tests
    ]
    figures = {"alpha": "α", "statistic": "Statistic", "limit": "Limit"}
    add_table(
        document, caption, rows, {"test": "Test", "on": "On"}, figures, {"verdict": "Verdict", "flagged": "Flags"}
    )


def add_participants(document: Document, summaries: Sequence[Row]) -> None:
    rows = [shown_summary(row) for row in summaries]
    figures = {
        "results": "Results",
        "scored": "Scored",
        "acceptable": "Acceptable",
        "warning": "Warning",
        "action": "Action",
    }
    for name, symbol in (("z", "z"), ("z_prime", "z′"), ("zeta", "ζ")):
        if any(row[f"{name}_below_3"] or row[f"{name}_3_or_more"] for row in rows):
            figures |= {f"{name}_below_3": f"|{symbol}|\xa0<\xa03", f"{name}_3_or_more": f"|{symbol}|\xa0≥\xa03"}
    add_table(document, "Signals by participant", rows, {"participant": "Code"}, figures)
    sums = {f"{name}{level}": f"{name.upper()}, k {level}" for name in ("rsz", "ssz") for level in (0.5, 1.0, 1.5)}
    by_level = [
        row | {f"{name}{level['level']}": level[name] for level in row["levels"] for name in ("rsz", "ssz")}
        for row in rows
        if row["levels"]
    ]
    add_table(
        document,
        "Sums of z-scores by participant",
        by_level,
        {"participant": "Code"},
        sums | {"ssz_critical": "Limit of SSZ"},
    )


def add_changes(document: Document, changes: Sequence[Row]) -> None:
    rows = [
        {**row, "label": measurand_label(row["sample"], row["measurand"])}
        | {
            side: f"{word(row[f'signal_{side}']) or 'None'} {shown_score('z', row[f'score_{side}'])}"
            for side in ("before", "after")
        }
        for row in changes
    ]
    texts = {"label": "Measurand", "participant": "Code", "technique": "Technique", "before": "Before", "after": "Now"}
    add_table(document, "Signals that this version changes", rows, texts, {})


def add_listings(document: Document, listings: Iterable[Listing]) -> None:
    for listing in listings:
        document.table(listing.caption, listing.columns, listing.figures)
