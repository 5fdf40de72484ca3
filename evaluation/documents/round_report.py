"""The report on a whole round. Participants appear by code only."""

from collections.abc import Callable, Iterable
from itertools import islice

from evaluation.charts.measurand import measurand_charts
from evaluation.charts.overview import reference_charts, sigma_charts, usage_charts
from evaluation.charts.participant import QUADRANTS, quadrant_chart
from evaluation.charts.participants import PARTICIPANTS_IN_A_CHART, box_charts, signal_maps
from evaluation.charts.youden import in_several_samples, youden_charts
from evaluation.documents import tables
from evaluation.documents.document import Document, Issue
from evaluation.documents.items import add_items
from evaluation.documents.methods import add_methods
from evaluation.evidence import BUDGET_VIEW, PRECISION_VIEW, listings, precision_charts
from evaluation.outcome import Outcome, Subject
from evaluation.rounds import measurand_label
from evaluation.scores import SIGNALS
from evaluation.units import display_unit
from evaluation.version import __version__

# Above this, single results are left to the tables that come with the report.
MOST_RESULTS_LISTED = 10_000


def round_report(outcome: Outcome, issue: Issue, progress: Callable[[float], None] = lambda share: None) -> Document:
    round, subjects = outcome.round, list(outcome.subjects.values())
    document = Document(round.title, issue.identifier(round.code, "R"), issue)
    document.front("Report on a proficiency test", {"Round": round.code, "Material": round.material}, whole_page=True)
    document.add("contents")
    _summary(document, outcome)
    add_material(document, outcome)
    add_items(document, outcome)
    document.heading("Methods")
    document.text(
        f"The round was evaluated by the scheme {round.scheme}, with ptportal {__version__}. Figures are rounded "
        "only for display."
    )
    add_methods(document, subjects)
    add_decisions(document, outcome)
    if outcome.tables["usage"]:
        document.heading("Techniques")
        tables.add_techniques(document, outcome)
        document.charts(usage_charts(outcome))
    document.heading("Assigned values and consensus")
    tables.add_measurands(document, subjects)
    document.charts([*sigma_charts(subjects), *reference_charts(outcome)])
    tables.add_groups(document, outcome)
    tables.add_listings(document, listings(outcome, [BUDGET_VIEW, PRECISION_VIEW]))
    _measurands(document, outcome, progress)
    _participants(document, outcome)
    add_ending(document)
    return document


def _summary(document: Document, outcome: Outcome) -> None:
    summaries, subjects = outcome.tables["participants"], outcome.subjects.values()
    total = {name: sum(row[name] for row in summaries) for name in ("results", "scored", *SIGNALS)}
    document.heading("Summary")
    document.text(document.issue.texts.get("introduction", ""))
    facts = {
        "Participants": f"{len(summaries):,}",
        "Measurands": (
            f"{len(subjects):,}, with scores for {sum(bool(subject.row['sigma_pt']) for subject in subjects):,}"
        ),
        "Results": f"{total['results']:,}, with scores for {total['scored']:,}",
    }
    signalled = sum(total[signal] for signal in SIGNALS)
    for signal, name in (
        zip(SIGNALS, ("Acceptable", "Warning signals", "Action signals"), strict=True) if signalled else ()
    ):
        facts[name] = f"{total[signal]:,} ({100 * total[signal] / signalled:.0f} %)"
    if signalled > total["scored"]:
        facts["Action signals"] += f", with {signalled - total['scored']:,} for a mere limit, which has no score"
    document.facts(facts)
    document.text(
        "Each participant is known here only by its code, which only it and the coordinators can link to its name."
    )
    tables.add_changes(document, document.issue.changes)
    if comments := document.issue.texts.get("comments"):
        document.heading("The coordinator's comments", 2)
        document.text(comments)


def add_material(document: Document, outcome: Outcome) -> None:
    round = outcome.round
    document.heading("Material")
    samples = ", ".join(dict.fromkeys(measurand.sample for measurand in round.measurands))
    plan = {name.title(): document.issue.texts.get(name, "") for name in ("matrix", "preparation", "checks", "staff")}
    document.facts({"Material": round.material, "Samples": samples, **plan, "Source of the data": round.source})
    document.text(document.issue.texts.get("material", ""))


def add_decisions(document: Document, outcome: Outcome) -> None:
    decisions = outcome.round.decisions
    choices = [
        (subject.definition.label, f"{_in_a_sentence(subject) or 'No assigned value.'} {reason}")
        for subject in outcome.subjects.values()
        if (reason := subject.definition.assigned_reason)
    ]
    if decisions or choices:
        document.heading("The coordinator's decisions", 2)
        document.terms(choices)
        rows = [vars(item) | {"label": measurand_label(item.sample, item.measurand)} for item in decisions]
        texts = {
            "label": "Measurand",
            "participant": "Code",
            "technique": "Technique",
            "flag": "Flag",
            "reason": "Reason",
        }
        tables.add_table(document, "Results left out of the statistics", rows, texts, {})


def _measurands(document: Document, outcome: Outcome, progress: Callable[[float], None]) -> None:
    scores, tests = outcome.by_measurand("scores"), outcome.by_measurand("tests")
    listing = outcome.result_count <= MOST_RESULTS_LISTED
    document.heading("Results by measurand", new_page=len(outcome.subjects) > 5)
    document.text(
        (
            "An open mark is a flagged result: a blunder, an outlier or one that was excluded. An arrow is a "
            "result off the scale."
        )
        if listing
        else "The round is too large to print each result. The scores table, as CSV or xlsx, has them all."
    )
    for key, subject in outcome.subjects.items():
        document.heading(subject.definition.label, 2)
        about = (_in_a_sentence(subject), subject.row["note"], subject.row["warning"])
        document.text(" ".join(filter(None, about)), with_next=listing and bool(scores[key]))
        if listing:
            document.charts(measurand_charts(subject, scores[key]))
            document.charts(precision_charts(outcome, subject, scores[key]))
            tables.add_scores(document, subject, scores[key])
        tables.add_tests(document, f"Tests on {subject.definition.label}", tests[key])
        progress(subject.number / len(outcome.subjects))
    youden = [
        chart
        for samples in (in_several_samples(outcome.subjects.values()) if listing else ())
        for chart in youden_charts(samples, [scores[sample.definition.key] for sample in samples])
    ]
    if youden:
        document.heading("Samples against each other")
        document.charts(youden)


def _in_a_sentence(subject: Subject) -> str:
    shown, unit = subject.shown, f" {display_unit(subject.row['unit'])}".rstrip()
    if not shown["assigned"]:
        return ""
    parts = [f"X = {shown['assigned']}{unit} ({shown['assigned_from']})"]
    parts += [
        f"{symbol} = {shown[name]}{unit}" for symbol, name in (("u(X)", "assigned_u"), ("σ", "sigma_pt")) if shown[name]
    ]
    return ", ".join(parts) + "."


def _participants(document: Document, outcome: Outcome) -> None:
    by_code = outcome.by_participant()
    if not outcome.tables["participants"]:
        return
    document.heading("Results by participant", new_page=True)
    tables.add_participants(document, outcome.tables["participants"])
    if outcome.result_count > MOST_RESULTS_LISTED:
        return
    remaining = iter(by_code.items())
    while some := dict(islice(remaining, PARTICIPANTS_IN_A_CHART)):
        document.charts([*box_charts(some), *signal_maps(some, list(outcome.subjects.values()))])
    if charts := list(
        filter(None, (quadrant_chart(code, rows, outcome.round.techniques) for code, rows in by_code.items()))
    ):
        document.heading("Scores against uncertainties", 2, new_page=True)
        document.text(QUADRANTS, with_next=True)
        document.charts(charts)


def add_ending(document: Document, glossary: Iterable[tuple[str, str]] = tables.GLOSSARY) -> None:
    if names := sorted(set(document.issue.laboratories), key=str.casefold):
        document.heading("Laboratories")
        document.text(
            "These laboratories agreed to be named. They are in alphabetical order, which has no bearing "
            "on their codes."
        )
        document.table("Laboratories", {"Name": names})
    document.heading("Glossary")
    document.terms(glossary)
    document.text("End of the report.")
