"""What each participant gets for itself: a report, and a certificate of participation."""

from collections.abc import Mapping, Sequence

from evaluation.charts.measurand import measurand_charts
from evaluation.charts.participant import QUADRANTS, quadrant_chart, scores_chart
from evaluation.documents import tables
from evaluation.documents.document import Document, Issue
from evaluation.hints.wording import hints_of
from evaluation.outcome import Key, Outcome
from evaluation.presentation import Row
from evaluation.rounds import Round
from evaluation.scores import SIGNALS
from evaluation.units import display_unit

MOST_MEASURAND_CHARTS = 12


def worth_a_chart(scores: Sequence[Row]) -> list[Key]:
    """The measurands with a signal, action first."""
    signalled = (row for signal in ("action", "warning") for row in scores if row["signal"] == signal)
    return list(dict.fromkeys((row["sample"], row["measurand"]) for row in signalled))[:MOST_MEASURAND_CHARTS]


def participant_report(
    outcome: Outcome,
    issue: Issue,
    code: str,
    laboratory: str,
    others: Mapping[Key, Sequence[Row]],
    items: Mapping[str, str] | None = None,
) -> Document:
    """`outcome` holds this participant's scores, and `others` everyone's for the measurands that are worth a chart."""
    round, scores = outcome.round, [row for row in outcome.tables["scores"] if row["participant"] == code]
    document = Document(round.title, issue.identifier(round.code, f"P{code}"), issue)
    facts = {"Laboratory": laboratory, "Participant code": code, "Round": round.code, "Material": round.material}
    document.front("Your results. This report links your name to your code, so share it with care.", facts)
    document.heading("Summary")
    counts = [f"{sum(row['signal'] == signal for row in scores)} {signal}" for signal in SIGNALS]
    signals = f" Signals: {', '.join(counts)}. No signal: {sum(not row['signal'] for row in scores)}."
    scored = any(row["signal"] for row in scores) or not outcome.certifies
    document.text(f"Results: {len(scores)}." + (signals if scored else " A certification gives no scores."))
    document.facts({f"Your item {label}": f"Sample {sample}" for label, sample in (items or {}).items()})
    tables.add_changes(document, [row for row in issue.changes if row["participant"] == code])
    document.charts([scores_chart(scores)])
    if hints := hints_of(scores):
        document.heading("Likely causes")
        document.text("These are read from the pattern of your results. They are hints, and have changed no score.")
        document.terms((f"{hint.title}: {hint.labels}.", hint.advice) for hint in hints)
    document.heading("Results and scores")
    document.text("X and σ are rounded here. The scores come from the unrounded figures." * scored, with_next=True)
    rows, headings = tables.shown_scores(scores)
    for row in rows:
        subject = outcome.subject_of(row)
        row.update(
            {name: subject.shown[name] for name in ("assigned", "sigma_pt")}, unit=display_unit(subject.row["unit"])
        )
    figures = {"value": "x", "uncertainty": "u", "assigned": "X", "sigma_pt": "σ"} | headings
    texts = {"label": "Measurand", "technique": "Technique", "unit": "Unit"}
    tables.add_table(
        document,
        "Your results x against the assigned values X",
        rows,
        texts,
        figures,
        {"signal": "Signal"} if scored else {"flag": "Flag"},
    )
    tables.add_participants(
        document, [row for row in outcome.tables["participants"] if row["participant"] == code and scored]
    )
    if quadrants := quadrant_chart(code, scores, round.techniques):
        document.heading("Scores against uncertainties")
        document.text(QUADRANTS, with_next=True)
        document.charts([quadrants])
    if others:
        document.heading("Your signals among the others' results")
        document.charts(
            chart
            for key, listed in others.items()
            for chart in measurand_charts(outcome.subjects[key], listed, {code})[-1:]
        )
    document.text(f"The methods are stated in the report on the whole round, {issue.identifier(round.code, 'R')}.")
    return document


def participation_certificate(round: Round, issue: Issue, laboratory: str, serial: str, address: str) -> Document:
    """It has no code and no list of measurands: either would lead from the name to the published scores."""
    document = Document("Certificate of participation", f"{round.code}-C-{serial}", issue)
    document.add("masthead", provider=issue.provider, text=document.title)
    document.add("statement", text="This is to certify that", size=12)
    document.add("statement", text=laboratory, size=21)
    document.add("statement", text="took part in the interlaboratory comparison", size=12)
    document.add("statement", text=round.title, size=16)
    document.add("space")
    document.facts(
        {
            "Round": round.code,
            "Material": round.material,
            "Date of issue": issue.day,
            "Authorised by": issue.authorised_by,
        }
    )
    document.text("This certificate says nothing of the laboratory's performance. Anyone can verify it at:")
    document.add("link", address=address)
    return document
