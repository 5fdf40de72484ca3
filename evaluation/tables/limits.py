"""How large a table may be."""

from dataclasses import dataclass

from evaluation.errors import InputError, Problem

MOST_COLUMNS = 2000
ROWS_ABOVE_HEADER = 50
SPREADSHEET_ROWS = 2**20


@dataclass(frozen=True)
class Limits:
    """`rows` counts those below the header, and `cells` empty ones too."""

    size: int
    rows: int
    cells: int
    unpacked: int

    def check_size(self, size: int, name: str) -> None:
        if size > self.size:
            raise InputError(Problem(f"The file is larger than {self.size >> 20} MB.", name))

    def check_rows(self, rows: int, name: str, slack: int = 0) -> None:
        if rows > self.rows + slack:
            raise InputError(Problem(f"The table has more than {self.rows:,} rows.", name))

    def check_cells(self, cells: int, name: str) -> None:
        if cells > self.cells:
            raise InputError(Problem(f"The table has more than {self.cells:,} cells, empty ones included.", name))

    def check_extent(self, rows: int, columns: int, name: str) -> None:
        if rows > self.rows + ROWS_ABOVE_HEADER or columns > MOST_COLUMNS:
            cause = (
                f"A sheet reaches beyond {self.rows:,} rows or {MOST_COLUMNS:,} columns, or says that it does. If the "
                "table is smaller, a stray cell or format lies far from it: copy the table alone into a new workbook."
            )
            raise InputError(Problem(cause, name))


UPLOAD = Limits(size=20 << 20, rows=200_000, cells=3_000_000, unpacked=200 << 20)
FOLDER = Limits(size=500 << 20, rows=10_000_000, cells=100_000_000, unpacked=500 << 20)
