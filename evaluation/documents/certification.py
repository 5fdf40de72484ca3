"""The report on a certification, and the material's certificate."""

from collections.abc import Callable, Sequence

from evaluation.certification.rounding import value_for_item
from evaluation.charts.measurand import measurand_charts
from evaluation.documents import tables
from evaluation.documents.document import Document, Issue
from evaluation.documents.items import add_items
from evaluation.documents.round_report import add_decisions, add_ending, add_material
from evaluation.evidence import BUDGET_VIEW, PRECISION_VIEW, listings, precision_charts
from evaluation.outcome import Outcome, Subject
from evaluation.presentation import Row, shown_result
from evaluation.rounding import plain
from evaluation.units import display_unit
from evaluation.version import __version__
from evaluation.words import ESTIMATORS, word

STATEMENTS = {"intended_use": "Intended use", "traceability": "Traceability", "validity": "Validity"}
_UNCERTAINTY = "Each uncertainty is expanded with the coverage factor k = 2, for a confidence of about 95 %."
_TESTS = (
    "The means are tested by Dixon, by Grubbs singly and in pairs, and by Nalimov, and for normality; the variances by "
    "Cochran and Bartlett; and the pairs of sets by Scheffé. Single values may be pooled only if neither "
    "the means nor the "
    "variances differ. No test removes a data set: the coordinator does, with a reason. The tests are then run again."
)


def material_certificate(outcome: Outcome, issue: Issue) -> Document:
    round = outcome.round
    document = Document("Certificate of a reference material", issue.identifier(round.code, "M"), issue)
    document.front(round.material, {"Code": round.code})
    _add_values(document, outcome)
    for name, title in STATEMENTS.items():
        document.heading(title)
        document.text(issue.texts.get(name) or "Not stated.")
    if description := issue.texts.get("material"):
        document.heading("The material")
        document.text(description)
    document.heading("Basis")
    document.text(
        f"The values rest on data sets from {len(outcome.tables['participants'])} laboratories. The "
        "certification report "
        f"{issue.identifier(round.code, 'R')} gives the data, the methods and the uncertainty budgets."
    )
    if issue.laboratories:
        document.text(
            "Of those laboratories, these agreed to be named: "
            f"{'; '.join(sorted(issue.laboratories, key=str.casefold))}."
        )
    return document


def _add_values(document: Document, outcome: Outcome, level: int = 1) -> None:
    stated = [subject for subject in outcome.subjects.values() if subject.shown["stated"]]
    for title, certified in (("Certified values", True), ("Values for information only", False)):
        if subjects := [subject for subject in stated if (subject.row["certified"] is not None) == certified]:
            document.heading(title, level)
            columns = {
                "Measurand": [subject.definition.label for subject in subjects],
                "Value and uncertainty": [_quantity(subject) for subject in subjects],
                "Data sets": [subject.row["used"] for subject in subjects],
                "Holds for": [
                    f"item {item.definition.trend_origin or 0}" * bool(item.definition.trend_slope) for item in subjects
                ],
            }
            document.table(title, columns, ["Data sets"])
    document.text(_UNCERTAINTY if stated else "No value could be certified.")
    document.terms(_trend(subject) for subject in stated if subject.definition.trend_slope)


def _quantity(subject: Subject) -> str:
    return f"{subject.shown['stated']} ± {subject.shown['stated_u']} {display_unit(subject.row['unit'])}".strip()


def _trend(subject: Subject) -> tuple[str, str]:
    defined, row, unit = subject.definition, subject.row, display_unit(subject.row["unit"])
    origin = defined.trend_origin or "0"
    first = value_for_item(row["assigned"], row["expanded_u"], 1, float(defined.trend_slope), float(origin))
    rule = f"{subject.shown['stated']} + (N − {origin}) × {defined.trend_slope}"
    return (
        f"{defined.label} depends on the item's number N.",
        f"Its value is {rule} {unit}, so item 1 has {plain(first)} {unit}.",
    )


def certification_report(
    outcome: Outcome, issue: Issue, progress: Callable[[float], None] = lambda share: None
) -> Document:
    round, scores = outcome.round, outcome.by_measurand("scores")
    document = Document(round.title, issue.identifier(round.code, "R"), issue)
    document.front("Certification report", {"Round": round.code, "Material": round.material}, whole_page=True)
    document.add("contents")
    document.heading("Summary")
    document.text(issue.texts.get("introduction", ""))
    _add_values(document, outcome, 2)
    document.terms((title, issue.texts[name]) for name, title in STATEMENTS.items() if issue.texts.get(name))
    document.text(issue.texts.get("comments", ""))
    add_material(document, outcome)
    document.heading("Methods")
    estimators = " or ".join(dict.fromkeys(ESTIMATORS[item.options.consensus] for item in outcome.subjects.values()))
    document.text(f"A data set is one laboratory's replicates by one method. {_TESTS}")
    text = (
        f"The value M is the {estimators} of the p accepted data sets' means, whose standard deviation is "
        "s. Each further "
        "term t of its uncertainty is a percentage of M, from a study of the items or entered with its "
        "source. U is rounded "
        "up to one digit, or to two if it begins with 1 or 2, and M to the same place. The figures are by "
        f"ptportal {__version__}."
    )
    document.text(text, with_next=True)
    document.formula("U = 2 sqrt(s^2/p + sum ((M t)/100)^2)", "U is twice the root of the sum of the squared terms")
    add_decisions(document, outcome)
    if outcome.tables["usage"]:
        document.heading("Methods of analysis", 2)
    tables.add_techniques(document, outcome)
    document.heading("Data sets, tests and budgets", new_page=True)
    for key, subject in outcome.subjects.items():
        _add_measurand(document, outcome, subject, scores[key])
        progress(subject.number / len(outcome.subjects))
    document.heading("Precision")
    tables.add_listings(document, listings(outcome, [PRECISION_VIEW]))
    document.text("There are no replicates to estimate it from." * (not outcome.tables["precision"]))
    tables.add_groups(document, outcome)
    add_items(document, outcome)
    add_ending(document, _GLOSSARY)
    return document


def _add_measurand(document: Document, outcome: Outcome, subject: Subject, scores: Sequence[Row]) -> None:
    label, row = subject.definition.label, subject.row
    document.heading(label, 2)
    summary = f"{_quantity(subject)}, from {row['used']} of {row['results']} data sets." * bool(subject.shown["stated"])
    document.text(" ".join(filter(None, (summary, row["note"], row["warning"]))), with_next=bool(scores))
    document.charts(measurand_charts(subject, scores))
    sets = {(item["participant"], item["technique"]): item for item in outcome.rows_on(subject, "data-sets")}
    rows = [
        sets[result["participant"], result["technique"]] | shown_result(result) | {"flag": word(result["flag"])}
        for result in sorted(scores, key=lambda result: result["value"] or 0)
    ]
    texts = {"participant": "Code", "technique": "Method"}
    after = {"single_values": "Single values", "revised": "Revised", "flag": "Flag"}
    caption = f"Data sets for {label}, in {display_unit(row['unit'])}".removesuffix(", in ")
    tables.add_table(document, caption, rows, texts, {"value": "Mean", "sd": "s"}, after)
    procedures = {"sample_mass": "Sample mass in g", "preparation": "Pretreatment", "calibration": "Calibration"}
    if any(item[name] for item in rows for name in procedures):
        tables.add_table(document, f"Procedures for {label}", rows, texts | procedures, {})
    tables.add_listings(document, listings(outcome, [BUDGET_VIEW], subject))
    tables.add_tests(document, f"Tests on {label}", outcome.rows_on(subject, "tests"))
    document.charts(precision_charts(outcome, subject, scores))


_GLOSSARY = (
    ("Certified value", "A value whose uncertainty and traceability the provider vouches for."),
    ("Data set", "One laboratory's replicates of one measurand by one method."),
    ("Expanded uncertainty, U", "Twice the standard uncertainty u."),
    ("Held out", "Kept out of the value on purpose, to be compared with it."),
    ("Mandel's h and k", "A data set's distance from the mean, and its spread, each relative to those of all sets."),
    ("Revised", "Sent again by the laboratory at the coordinator's request."),
)
