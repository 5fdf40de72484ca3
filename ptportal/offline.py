"""The commands that need no database."""

import sys
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from evaluation import InputError, Problem, evaluate, read_round
from evaluation.folder.files import SETTINGS_FILE


def evaluate_command(arguments: list[str]) -> int:
    parser = ArgumentParser("ptportal evaluate", description="Evaluate a round and write its result tables as CSV.")
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="a round folder, or its zip")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where the tables go")
    options = parser.parse_args(arguments)
    if (options.out / SETTINGS_FILE).exists():
        cause = "This is a round folder, whose measurands.csv would be overwritten. Choose another --out."
        raise InputError(Problem(cause, str(options.out)))
    round = read_round(options.folder)
    for warning in round.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    evaluated = evaluate(round)
    try:
        evaluated.write(options.out)
    except OSError as error:
        raise InputError(Problem(f"The tables cannot be written: {error.strerror}.", str(options.out))) from None
    print(
        f"{round.code}: {len(evaluated.scores)} results from {len(evaluated.participants)} participants, "
        f"{evaluated.participants['scored'].sum()} scored. The tables are in {options.out}."
    )
    return 0


COMMANDS: dict[str, Callable[[list[str]], int]] = {"evaluate": evaluate_command}
