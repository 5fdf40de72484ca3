"""Write tables as CSV in which text stays text."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

_ROWS_AT_A_TIME = 20_000
_STARTS_A_FORMULA = re.compile(r"[=+\-@\t\r]|'['=+\-@0-9<>]")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",;\n\r\t]')


def csv_cell(cell: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which the reader takes off again."""
    if cell is None or cell != cell:  # noqa: PLR0124 (NaN)
        return ""
    text = str(cell)
    if _STARTS_A_FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def rows_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield ",".join(map(csv_cell, header)) + "\n"
    for row in rows:
        yield ",".join(map(csv_cell, row)) + "\n"


def frame_csv(frame: pd.DataFrame) -> Iterator[str]:
    """The same as `rows_csv`, a column at a time, which is several times faster."""
    yield ",".join(map(csv_cell, frame.columns)) + "\n"
    arrays = [frame[name].to_numpy() for name in frame.columns]
    for start in range(0, len(frame), _ROWS_AT_A_TIME):
        columns = [_column(array[start : start + _ROWS_AT_A_TIME]) for array in arrays]
        yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _column(array: np.ndarray) -> list[str]:
    if array.dtype.kind == "f":
        given = ~np.isnan(array)
        texts = np.full(len(array), "", dtype=object)
        texts[given] = list(map(repr, (array[given] + 0.0).tolist()))  # Adding zero turns -0.0 into 0.0.
        return list(texts.tolist())
    cells = array.tolist()
    written = {cell: csv_cell(cell) for cell in set(cells)}
    return [written[cell] for cell in cells]
