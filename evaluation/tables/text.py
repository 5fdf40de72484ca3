"""Delimited text in any common encoding, as a grid."""

import codecs
import csv
import gc
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from evaluation.errors import InputError, Problem
from evaluation.tables.grid import Grid

DELIMITERS = (",", ";", "\t", "|")
ROWS_ABOVE_HEADER = 50

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")


def decode(data: bytes, name: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with plain line ends."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
            break
        except UnicodeDecodeError:
            continue
    else:
        raise InputError(Problem("The text encoding cannot be read. Save the file as CSV in UTF-8.", name))
    text = _INVISIBLE.sub("", text).rstrip("\x00")
    if _CONTROL.search(text):
        raise InputError(Problem("This is not a text table. Save it as CSV in UTF-8.", name))
    return re.sub(r"\r\r?\n?", "\n", text) if "\r" in text else text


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


def text_grid(text: str, name: str, header_score: Callable[[list[str]], int]) -> Grid:
    """Split on the delimiter that gives the best header. Guessing from the values would trip on 12,5."""
    if declared := _DECLARED_DELIMITER.match(text):
        text = "\n" + text[declared.end() :]
    lines = [line[:20_000] for line in islice(filter(str.strip, io.StringIO(text[:1_000_000])), ROWS_ABOVE_HEADER)]

    def best_header(delimiter: str) -> tuple[int, int]:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
        return max(((header_score(row), len(row)) for row in rows), default=(0, 0))

    delimiter = max(DELIMITERS, key=best_header)
    try:
        return _split(text, name, delimiter)
    except InputError:
        # Spaces after a closing quotation mark are all that a strict reader may object to.
        return _split(re.sub(f'" +(?={re.escape(delimiter)}|\n|$)', '"', text), name, delimiter)


def _split(text: str, name: str, delimiter: str) -> Grid:
    # Strict, or a stray quotation mark would silently swallow the rows below it.
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, numbers, line = [], [], 0
    try:
        with collector_paused():
            for row in reader:
                if any(row):
                    rows.append(row)
                    numbers.append(line + 1)
                line = reader.line_num
    except csv.Error as error:
        cause = "A cell is far too long." if "limit" in str(error) else "A quotation mark is misplaced or not closed."
        raise InputError(Problem(cause, name, line + 1)) from None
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
