"""OpenDocument spreadsheets, streamed. The libraries for them expand repeated cells without limit, or hide formats."""

import re
from xml.parsers import expat
from zipfile import ZipFile

from evaluation.tables.workbooks.cells import UNCOMPUTED, Sheets, date_cell, error_cell, number_cell, text_cell

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_CONTENT = ("office:annotation", "draw:frame", "table:shapes")
_SHOWN = re.compile(r"-?(0[0-9]+)?[0-9]*(?:[.,]([0-9]*0))?\s?%?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:[0-9]+")


def read_ods(package: ZipFile, sheets: Sheets) -> None:
    reader, parser = _Reader(sheets), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    with package.open("content.xml") as content:
        parser.ParseFile(content)


class _Reader:
    def __init__(self, sheets: Sheets) -> None:
        self.sheets, self.sheet, self.style = sheets, "", ""
        self.hidden_styles: set[str] = set()
        self.row: list[str] = []
        self.words: list[str] = []
        self.cell: dict[str, str] = {}
        self.hidden = False
        self.number = self.column = self.repeats = self.skipping = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self.skipping or name in _NOT_CONTENT:
            self.skipping += 1
        elif name in _CELLS:
            self.cell, self.words = attributes, []
        elif name in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.words.append(" ")
        elif name == "table:table-row":
            self.row, self.column, self.repeats = [], 0, _count(attributes, "table:number-rows-repeated")
        elif name == "table:table":
            self.sheet, self.number = attributes.get("table:name", ""), 0
            self.hidden = attributes.get("table:style-name") in self.hidden_styles
        elif name == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and name == "style:table-properties":
            self.hidden_styles.add(self.style)

    def text(self, words: str) -> None:
        if not self.skipping:
            self.words.append(words)

    def end(self, name: str) -> None:
        sheets = self.sheets
        if self.skipping:
            self.skipping -= 1
        elif name in _CELLS:
            repeats = _count(self.cell, "table:number-columns-repeated")
            if text := _cell(self.cell, "".join(self.words).strip()):
                sheets.limits.check_extent(self.number + self.repeats, self.column + repeats, sheets.name)
                self.row += [""] * (self.column - len(self.row)) + [text] * repeats
            self.column += repeats
        elif name == "table:table-row":
            for repeat in range(self.repeats if self.row and not self.hidden else 0):
                sheets.add(self.sheet, self.number + repeat + 1, list(self.row))
            self.number += self.repeats


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _cell(attributes: dict[str, str], shown: str) -> str:
    kind, formula = attributes.get("office:value-type"), "table:formula" in attributes
    if attributes.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return error_cell(shown or "#ERROR")
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        # The text on screen shows the zeros that the cell's style adds. 1,000 may only be grouped.
        value, zeros = float(attributes["office:value"]), _SHOWN.fullmatch(shown)
        padded = zeros and (kind == "percentage" or float(shown.rstrip("% ").replace(",", ".") or 0) == value)
        digits = f"{'0' * len(zeros[1] or '0')}.{'0' * len(zeros[2] or '')}".rstrip(".") if zeros and padded else ""
        return number_cell(value, digits + "%" * (kind == "percentage"))
    if kind in ("date", "time"):
        return date_cell(attributes.get("office:date-value", shown))
    if formula and not shown and kind != "string" and '""' not in attributes["table:formula"]:
        return UNCOMPUTED
    return text_cell(attributes.get("office:string-value") or shown)
