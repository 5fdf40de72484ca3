"""The evidence on the test items, for either kind of report."""

from evaluation.documents.document import Document
from evaluation.documents.tables import add_listings
from evaluation.evidence import ITEM_VIEWS, item_charts, listings
from evaluation.outcome import Outcome


def add_items(document: Document, outcome: Outcome) -> None:
    alike, lasting = outcome.tables["homogeneity"], outcome.tables["stability"]
    if not alike and not lasting:
        return
    document.heading("Homogeneity and stability")
    if alike:
        text = (
            "Each homogeneity study is a one-way analysis of variance over the items, with n₀ readings of "
            "each in effect "
            "and ν degrees of freedom within them. Its uncertainty u is the spread between items or, if "
            "that is larger, "
            "the least spread that the scatter within items could hide. Figures are on the readings' own scale."
        )
        document.text(text, with_next=True)
        source = (
            's_"between" = sqrt(("MS"_"between" - "MS"_"within")/n_0), quad u_"least" = '
            'sqrt("MS"_"within"/n_0) root(4, 2/nu)'
        )
        document.formula(source, f"Formula: {source}")
    if any(row["limit"] for row in (*alike, *lasting)):
        document.text("Items pass if they differ, or change, by no more than 0.3σ.")
    if lasting:
        document.text(
            "The uncertainty from instability is the shelf life times the standard error of a line's slope over time."
        )
    add_listings(document, listings(outcome, ITEM_VIEWS))
    document.charts(chart for subject in outcome.subjects.values() for chart in item_charts(outcome, subject))
