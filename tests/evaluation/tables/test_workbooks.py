import io
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from evaluation import InputError
from evaluation.tables.grid import Answers
from evaluation.tables.workbooks.writing import Sheet, workbook_bytes
from tests.evaluation.builders import SEEDED, problem_of, problems_of, uploaded
from tests.evaluation.workbooks import FORMATS, DivisionByZero, Padded, PerCent, ods, xlsx

HEADER = ["measurand", "value", "technique"]
each_format = pytest.mark.parametrize("write", FORMATS.values(), ids=FORMATS)


def repacked(data, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1.xml" in name else old.read(name))
    return file.getvalue()


@each_format
def test_numbers_keep_their_digits_and_per_cent_its_meaning(write):
    rows = [
        ["Results"],
        [],
        HEADER,
        ["Fe", 1.234, 2],
        ["NA", PerCent(0.052), "1.10"],
        ["Cd", Padded(12.3), Padded(1.1)],
    ]
    read = uploaded(write(rows))[["measurand", "value", "technique"]]
    assert read.to_numpy().tolist() == [["Fe", "1.234", "2.0"], ["Na", "5.2", "1.10"], ["Cd", "12.30", "1.10"]]


@each_format
def test_errors_dates_and_codes_that_lost_a_zero_are_named_at_their_cells(write):
    rows = [HEADER, ["Fe", DivisionByZero], ["Na", 1, date(2027, 1, 2)], ["Cd", 1, 1.1], ["Fe", date(2027, 5, 12), 2]]
    found = {problem.cell: problem.message for problem in problems_of(uploaded, write(rows))}
    assert list(found) == ["B2", "C3", "C4", "B5"]
    assert "#DIV/0!" in found["B2"]
    assert "date" in found["C3"]
    assert "1.1 or 1.10" in found["C4"]


def test_a_formula_with_no_stored_value_is_an_error_and_one_with_a_value_is_read():
    book, by_openpyxl = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER, ["Fe", "=2*3"]):
        book.active.append(row)
    book.save(by_openpyxl)

    def by_xlsxwriter(*stored):
        with xlsxwriter.Workbook(file := io.BytesIO()) as other:
            sheet = other.add_worksheet()
            sheet.write_row(0, 0, HEADER)
            sheet.write(1, 0, "Fe")
            sheet.write_formula(1, 1, "=2*3", None, *stored)
        return file.getvalue()

    for data in (by_openpyxl.getvalue(), by_xlsxwriter(), ods([HEADER, ["Fe", {"formula": "of:=2*3"}]])):
        problem = problem_of(uploaded, data)
        assert (problem.cell, "no stored value" in problem.message) == ("B2", True)
    assert uploaded(by_xlsxwriter(6)).value.tolist() == ["6"]


@each_format
def test_the_sheet_with_the_table_is_found_and_two_are_a_question(write):
    first, second = [HEADER, ["Fe", 1]], [HEADER, ["Fe", 2]]
    assert uploaded(write([["Read me"]], second)).value.tolist() == ["2"]
    assert problem_of(uploaded, write(first, second)).question.choices == ("Sheet1", "Sheet2")
    assert uploaded(write(first, second), answers=Answers(sheet="Sheet2")).value.tolist() == ["2"]


def test_too_small_an_extent_loses_no_row():
    data = repacked(xlsx([HEADER, ["Fe", 1], ["Na", 2]]), lambda xml: xml.replace(b'"A1:C3"', b'"A1"'))
    assert uploaded(data).value.tolist() == ["1", "2"]


def oversized():
    small = xlsx([HEADER, ["Fe", 1]])
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    return {
        "larger than 20 MB": b"measurand,value\n" + b"x" * (20 << 20),
        "more than 200,000 rows": b"measurand,value\n" + b"Fe,1\n" * 200_001,
        "cells": b"measurand,value" + b"," * 1900 + b"\nFe,1" * 5000,
        "or says that it does": repacked(small, lambda xml: xml.replace(b'"A1:C2"', b'"A1:XFD1048576"')),
        "stray cell": repacked(small, lambda xml: xml.replace(b"</sheetData>", far)),
        "unpacks to more": repacked(small, lambda xml: xml + b" " * (201 << 20)),
        "reaches beyond": ods([HEADER, [{"valuetype": "float", "value": 1, "numbercolumnsrepeated": 10**9}]]),
    }


def test_input_past_a_limit_is_refused():
    for cause, data in oversized().items():
        assert cause in problem_of(uploaded, data).message


@each_format
@SEEDED
@given(damage=st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.integers(0, 255)), min_size=1, max_size=6))
def test_a_damaged_workbook_gives_a_table_or_a_located_error(write, damage):
    data = bytearray(write([HEADER, ["Fe", 1.5, 2]]))
    for place, byte in damage:
        data[int(place * len(data))] = byte
    try:
        outcome = uploaded(bytes(data)).columns[0] == "sample"
    except InputError as error:
        outcome = all(problem.file and problem.message for problem in error.problems)
    assert outcome


def test_written_text_stays_text():
    data = workbook_bytes([Sheet("T", ["a", "b"], [["=1+1", 2.5], ["01", float("nan")]], {"a": ["=x", "01"]})])
    sheet = openpyxl.load_workbook(io.BytesIO(data))["T"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("=1+1", "s"), ("01", "s")]
    assert (sheet["B2"].value, sheet["B3"].value, len(sheet.data_validations.dataValidation)) == (2.5, None, 1)
