"""The commands that need no database."""

import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from evaluation import InputError, Problem, evaluate, read_round
from evaluation.documents.certification import material_certificate
from evaluation.documents.choosing import report_on
from evaluation.documents.document import Issue
from evaluation.documents.pdf import DocumentError, to_pdf
from evaluation.documents.validation_record import validation_record
from evaluation.folder.files import SETTINGS_FILE
from evaluation.outcome import Outcome
from evaluation.tables.workbooks.writing import Sheet, workbook_bytes
from evaluation.validation import outcome, validate, validation_markdown
from ptportal.examples import example_folders


def evaluate_command(arguments: list[str]) -> int:
    parser = ArgumentParser("ptportal evaluate", description="Evaluate a round and write its result tables as CSV.")
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="a round folder, or its zip")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where the tables go")
    parser.add_argument(
        "--report", action="store_true", help="add the round's report as report.pdf, and any certificate.pdf"
    )
    parser.add_argument("--xlsx", action="store_true", help="add all tables as tables.xlsx")
    options = parser.parse_args(arguments)
    if (options.out / SETTINGS_FILE).exists():
        cause = "This is a round folder, whose measurands.csv would be overwritten. Choose another --out."
        raise InputError(Problem(cause, str(options.out)))
    round = read_round(options.folder)
    for warning in round.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    evaluated = evaluate(round)
    with _writing(options.out):
        evaluated.write(options.out)
        if options.xlsx:
            sheets = (
                Sheet(name, list(table.columns), table.itertuples(index=False))
                for name, table in evaluated.tables.items()
            )
            (options.out / "tables.xlsx").write_bytes(workbook_bytes(sheets))
        if options.report:
            issue = Issue(date.today(), standing="Not authorised: made from the round's files, outside the portal.")
            rows = Outcome.of(evaluated)
            (options.out / "report.pdf").write_bytes(to_pdf(report_on(rows, issue), lenient=True))
            if rows.certifies:
                (options.out / "certificate.pdf").write_bytes(to_pdf(material_certificate(rows, issue), lenient=True))
    certified = evaluated.measurands["certified"].count()
    done = f"{certified} values certified" if certified else f"{evaluated.participants['scored'].sum()} scored"
    counts = f"{len(evaluated.scores)} results from {len(evaluated.participants)} participants"
    print(f"{round.code}: {counts}, {done}. The tables are in {options.out}.")
    return 0


def validate_command(arguments: list[str]) -> int:
    description = (
        "Recompute published rounds and compare them with their printed figures. Exits with 1 if one is wrong."
    )
    parser = ArgumentParser("ptportal validate", description=description)
    parser.add_argument("folders", metavar="FOLDER", type=Path, nargs="*", help="default: the example rounds")
    parser.add_argument(
        "--out",
        metavar="FILE",
        type=Path,
        help="write a dated record for an assessor: PDF if the name ends in .pdf, else Markdown",
    )
    options = parser.parse_args(arguments)
    validations = [validate(folder) for folder in options.folders or example_folders()]
    for found in validations:
        print(f"{found.round.code}: {found.comparison}.")
        for kind, cells in (("known", found.comparison.known), ("WRONG", found.comparison.wrong)):
            for cell in cells:
                print(f"  {kind}: {cell}")
    print(outcome(validations))
    if options.out:
        with _writing(options.out):
            if options.out.suffix.lower() == ".pdf":
                options.out.write_bytes(to_pdf(validation_record(validations, date.today()), lenient=True))
            else:
                options.out.write_text(validation_markdown(validations, date.today()), encoding="utf-8")
        print(f"The record is in {options.out}.")
    return int(any(found.comparison.wrong for found in validations))


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(Problem(f"It cannot be written: {error.strerror}.", str(path))) from None
    except DocumentError as error:
        raise InputError(Problem(str(error), str(path))) from None


COMMANDS: dict[str, Callable[[list[str]], int]] = {"evaluate": evaluate_command, "validate": validate_command}
