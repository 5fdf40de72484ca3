"""Delimited text in any common encoding, as a grid."""

import codecs
import csv
import gc
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from evaluation.errors import InputError, Problem, quoted
from evaluation.tables.grid import Grid
from evaluation.tables.limits import ROWS_ABOVE_HEADER, SPREADSHEET_ROWS, Limits

DELIMITERS = (",", ";", "\t", "|")


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Nearly any bytes decode as Windows-1252. These are what UTF-8, Shift JIS and other scripts' code pages turn into.
_NOT_WESTERN = re.compile(r"[ÂÃÎ][¡-¿]|â€|(?:[ƒ‚][^\s,;]){2,}|(?=[¡-ÿ]{0,3}[À-ÿ])[¡-ÿ]{4,}")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_FILLED_LINE = re.compile(r'[^\s,;|"].*')
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")


def decode(data: bytes, name: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends."""
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(Problem("This is a workbook or a zip, not a text table. Save it as CSV in UTF-8.", name))
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
            break
        except UnicodeDecodeError:
            continue
    else:
        raise InputError(Problem("The text encoding cannot be read. Save the file in UTF-8.", name))
    text = visible(text).rstrip("\x00")
    text = re.sub(r"\r\r?\n?", "\n", text) if "\r" in text else text
    if found := _CONTROL.search(text):
        cause = f"This is not plain text: it has the control character U+{ord(found[0]):04X}. Save it as text in UTF-8."
        raise InputError(Problem(cause, name, text.count("\n", 0, found.start()) + 1))
    if encoding == "cp1252" and (found := _NOT_WESTERN.search(text)):
        cause = f"The text encoding is mixed or not known: {quoted(found[0])} makes no sense. Save the file in UTF-8."
        raise InputError(Problem(cause, name, text.count("\n", 0, found.start()) + 1))
    return text


def visible(text: str) -> str:
    """Without the marks of no width that come along with pasted text."""
    return _INVISIBLE.sub("", text)


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:400]
    if head[1::2].count(0) > len(head) / 4:
        return ("utf-16-le",)
    if head[::2].count(0) > len(head) / 4:
        return ("utf-16-be",)
    return "utf-8", "cp1252"


def text_grid(text: str, name: str, header_score: Callable[[list[str]], int], limits: Limits) -> Grid:
    """Split on the delimiter that gives the best header. Guessing from the values would trip on 12,5."""
    if declared := _DECLARED_DELIMITER.match(text):
        text = "\n" + text[declared.end() :]
    lines = [line[:20_000] for line in islice(filter(str.strip, io.StringIO(text[:1_000_000])), ROWS_ABOVE_HEADER)]

    def best_header(delimiter: str) -> tuple[int, int]:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
        return max(((header_score(row), len(row)) for row in rows), default=(0, 0))

    delimiter = max(DELIMITERS, key=best_header)
    _check_size(text, name, delimiter, limits)
    text = text.rstrip(f"{delimiter}\n") if text.endswith(delimiter * 2 + "\n") else text
    try:
        return _split(text, name, delimiter)
    except InputError:
        # Spaces after a closing quotation mark are all that a strict reader may object to.
        return _split(re.sub(f'" +(?={re.escape(delimiter)}|\n|$)', '"', text), name, delimiter)


def _check_size(text: str, name: str, delimiter: str, limits: Limits) -> None:
    """Counted before any cell is made. Spreadsheets may write a great many empty rows at the end."""
    lines = text.count("\n")
    limits.check_rows(lines, name, slack=SPREADSHEET_ROWS)
    if lines > limits.rows:
        filled = sum(1 for _ in islice(_FILLED_LINE.finditer(text), limits.rows + ROWS_ABOVE_HEADER + 1))
        limits.check_rows(filled, name, slack=ROWS_ABOVE_HEADER)
    limits.check_cells(text.rstrip(f"{delimiter}\n").count(delimiter), name)


def _split(text: str, name: str, delimiter: str) -> Grid:
    # Strict, or a stray quotation mark would silently swallow the rows below it.
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, numbers, number = [], [], 0
    try:
        with collector_paused():
            # A line break inside a cell starts no new row in a spreadsheet.
            for number, row in enumerate(reader, 1):
                if any(row):
                    rows.append(row)
                    numbers.append(number)
    except csv.Error as error:
        cause = "A cell is far too long." if "limit" in str(error) else "A quotation mark is misplaced or not closed."
        raise InputError(Problem(cause, name, number + 1)) from None
    return Grid(name, rows, numbers)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python's cycle collector would scan a growing list of rows again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
