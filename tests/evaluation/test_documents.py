import io
import unicodedata
from datetime import date

import pytest
from pypdf import PdfReader

from evaluation import evaluate, read_round
from evaluation.documents.document import Document, Issue
from evaluation.documents.pdf import DocumentError, to_pdf
from evaluation.documents.round_report import round_report
from evaluation.outcome import Outcome
from tests.evaluation.builders import EXAMPLE, FIXED, TEN, evaluate_iron
from tests.pdfs import figure_numbers, pdf_metadata, pdf_text

ISSUE = Issue(date(2030, 5, 4), 2, "A provider", "The head of the unit", texts={"comments": "Iron went well."})


def report_of(evaluated):
    return to_pdf(round_report(Outcome.of(evaluated), ISSUE))


def said(text):
    document = Document("Title", "ID", ISSUE)
    document.text(text)
    return document


def test_the_sandy_soil_report_is_whole_tagged_and_holds_its_figures():
    pdf = report_of(evaluate(read_round(EXAMPLE)))
    text, reader = pdf_text(pdf), PdfReader(io.BytesIO(pdf))
    numbers = figure_numbers(text)
    assert len(numbers) >= 170
    assert numbers == list(range(1, len(numbers) + 1))
    for expected in ("PTNATIAEA18-R-v2", "4 May 2030", "The head of the unit", "Iron went well.", "Action signals 531"):
        assert expected in text
    assert "X = 0.704 %" in text
    assert "172 5.2 0.67 0.03 −1.1" in text.partition("Results for Fe")[2][:4000]
    assert reader.trailer["/Root"]["/MarkInfo"]["/Marked"]
    assert "<pdfaid:part>2</pdfaid:part>" in pdf_metadata(pdf)
    assert len(reader.outline) > 8


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("ptxrfiaea14", ("Limit of SSZ", "Veglia", "u against |z|")),
        ("iso20612-cadmium", ("Q method", "X = 44.7", "zU")),
    ],
)
def test_each_scheme_reports_its_own_methods_and_no_other(example, expected):
    text = pdf_text(report_of(evaluate(read_round(EXAMPLE.with_name(example)))))
    assert [phrase for phrase in expected if phrase not in text] == []
    assert "Algorithm A" not in text


@pytest.mark.parametrize("values", [[], ["10"], ["10"] * 6, ["0", "-1", "1e15", "<3", "n.d.", "10", "10.1"]])
def test_a_hard_round_still_gets_its_report(values):
    assert "End of the report" in pdf_text(report_of(evaluate_iron(values, FIXED, **TEN)))


def test_text_stays_text():
    text = '#panic("x") *bold* $x$ <b> @ref \\ // end'
    assert text in pdf_text(to_pdf(said(text + "\x00\x1b")))


def test_cyrillic_needs_no_font_of_the_machine():
    assert "Лаборатория почв" in pdf_text(to_pdf(said("Лаборатория почв")))


def test_a_character_that_no_font_has_is_named_or_replaced():
    with pytest.raises(DocumentError, match=r"U\+0378.*PTPORTAL_FONT_DIRS"):
        to_pdf(said("Lab \u0378"))
    assert "Lab ?" in pdf_text(to_pdf(said("Lab \u0378"), lenient=True))


@pytest.mark.parametrize("name", ["土壤实验室", "مختبر التربة"])
def test_a_chinese_or_arabic_name_prints_or_the_missing_font_is_named(name):
    try:
        printed = unicodedata.normalize("NFKC", pdf_text(to_pdf(said(name))))
    except DocumentError as error:
        printed = str(error)
    assert set(name) <= set(printed) or "Install one that does" in printed


@pytest.mark.parametrize(
    ("reference", "expected"),
    [({}, "No result is marked as an outlier"), ({"reference_sd": "0.1"}, "4.5 times the reference value's standard")],
)
def test_the_report_states_the_rule_for_outliers_that_was_applied_and_counts_limits(reference, expected):
    text = pdf_text(report_of(evaluate_iron([10, 10.1, 9.9, 10.2, 19, "<1"], FIXED, **TEN, **reference)))
    assert expected in text
    assert "Action signals 2 (33 %), with 1 for a mere limit" in text


def test_the_report_calls_a_chosen_value_chosen_and_not_independent():
    chosen = {"reference_value": "12", "chosen_value": "10.40", "assigned_reason": "One group's consensus."}
    text = pdf_text(report_of(evaluate_iron(["10", "10.2", "10.4"], FIXED, **chosen)))
    assert ("one that the coordinator chose" in text, "does not depend on this round" in text) == (True, False)
    assert "X = 10.40 mg/kg (chosen)" in text.partition("One group's consensus.")[0][-80:]
