"""Recompute published rounds, and say how far the figures agree with those printed."""

import platform
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from pathlib import Path

from evaluation.engine import evaluate
from evaluation.folder.reading import read_round
from evaluation.published import Cell, Comparison, compare_published
from evaluation.rounds import Round
from evaluation.version import __version__

METHOD = (
    "Each round was evaluated again from its participants' results, and each figure transcribed from its report was "
    "held against the computed one. A figure agrees if it is within one unit of its last printed digit, or within the "
    "margin that the round's tolerances.csv gives its column. A known difference has a stated cause; any other "
    "difference is wrong. A model transcribed the reports, and rebuilt damaged cells from others that imply them: the "
    "README beside the rounds says which. This shows that the methods which these rounds use reproduce them. "
    "It is no claim of conformity with a standard."
)
COUNT_HEADER = ("Table", "Agree", "Known differences", "Wrong")
CELL_HEADER = ("Table", "Row", "Column", "Published", "Computed", "Cause")


@dataclass(frozen=True)
class Validation:
    round: Round
    comparison: Comparison

    def counts(self) -> list[tuple[str, ...]]:
        kinds = (self.comparison.agreeing, self.comparison.known, self.comparison.wrong)
        counted = [Counter(cell.table for cell in cells) for cells in kinds]
        return [(table, *(str(kind[table]) for kind in counted)) for table in sum(counted, Counter())]

    def differences(self) -> list[tuple[str, ...]]:
        return [_cell_row(cell) for cell in (*self.comparison.wrong, *self.comparison.known)]


def validate(folder: Path) -> Validation:
    round = read_round(folder)
    return Validation(round, compare_published(folder, evaluate(round).tables))


def software() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pandas"))
    return f"ptportal {__version__} on Python {platform.python_version()} ({platform.system()}), with {libraries}"


def outcome(validations: Sequence[Validation]) -> str:
    joined = (
        tuple(cell for found in validations for cell in getattr(found.comparison, kind))
        for kind in ("agreeing", "known", "wrong")
    )
    total = Comparison(*joined)
    return f"{'FAILED' if total.wrong else 'Passed'}: {total}."


def validation_markdown(validations: Sequence[Validation], today: date) -> str:
    parts = ["# Validation of the evaluation engine", f"Run on {today} with {software()}."]
    parts += [f"**{outcome(validations)}**", METHOD]
    for found in validations:
        round = found.round
        parts += [f"## {round.code}: {round.title}", f"Source: {round.source or 'not stated'}. Scheme: {round.scheme}."]
        parts.append(_markdown_table(COUNT_HEADER, found.counts()))
        if differences := found.differences():
            parts.append(_markdown_table(CELL_HEADER, differences))
    return "\n\n".join(parts) + "\n"


def _cell_row(cell: Cell) -> tuple[str, ...]:
    computed = "missing" if cell.computed is None else cell.computed or "-"
    if len(computed) > 12 and computed.lstrip("-")[0].isdigit() and "/" not in computed and ";" not in computed:
        computed = f"{float(computed):.6g}"
    return cell.table, cell.row, cell.column, cell.published, computed, cell.cause or "WRONG: no cause is known"


def _markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)
