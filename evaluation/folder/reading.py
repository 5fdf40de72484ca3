"""Read a round folder."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from evaluation.errors import InputError, Problem
from evaluation.folder.files import SETTINGS_FILE, load_files, table_file
from evaluation.folder.settings import read_settings
from evaluation.ordering import natural_key
from evaluation.rounds import RESULT_KEY, Measurand, Round
from evaluation.tables.definitions import (
    DECISIONS,
    MEASURANDS,
    TECHNIQUES,
    read_decisions,
    read_measurands,
    read_techniques,
)
from evaluation.tables.headers import Schema
from evaluation.tables.limits import FOLDER
from evaluation.tables.names import LONGEST_CODE, folded
from evaluation.tables.results import Expectation, read_results, results_table
from evaluation.tables.sources import file_table, values_table
from evaluation.tables.studies import BUDGET, STUDIES, read_budget, read_study
from evaluation.tables.table import Table, text_of


def read_round(path: str | Path) -> Round:
    """Read a round folder or its zip. Raises InputError, which names each file, row and cause."""
    return round_from_files(load_files(path))


def round_from_files(files: dict[str, bytes]) -> Round:
    if SETTINGS_FILE not in files:
        raise InputError(Problem("This file is missing: every round folder needs one.", SETTINGS_FILE))
    settings = read_settings(files[SETTINGS_FILE])

    def table(name: str, schema: Schema) -> Table | None:
        file = table_file(files, name)
        return file_table(files[file], file, schema, settings.answers, FOLDER) if file else None

    if (listed := table("measurands", MEASURANDS)) is None:
        raise InputError(Problem("This file is missing: every round folder needs one.", "measurands.csv"))
    measurands = read_measurands(listed, settings.scheme, settings.options)
    round = Round(
        settings.code,
        settings.title,
        settings.material,
        settings.scheme.name,
        measurands,
        options=settings.options,
        source=settings.source,
        date=settings.date,
    )
    if (techniques := table("techniques", TECHNIQUES)) is not None:
        round = replace(round, techniques=read_techniques(techniques))
    if file := table_file(files, "results"):
        results = results_table(files[file], file, settings.answers, measurands, FOLDER)
        measurands = _for_each_sample(measurands, results)
        reading = read_results(results, Expectation(measurands, round.techniques))
        warnings = tuple(map(str, reading.warnings))
        round = replace(round, measurands=measurands, results=reading.results(), warnings=warnings)
    if (decisions := table("decisions", DECISIONS)) is not None:
        reported = zip(*(round.results[column].tolist() for column in RESULT_KEY), strict=True)
        round = replace(round, decisions=read_decisions(decisions, measurands, reported))
    for kind, schema in STUDIES.items():
        if file := table_file(files, kind):
            readings = values_table(files[file], file, schema, measurands, settings.answers, FOLDER)
            found: dict[str, Any] = {kind: read_study(readings, kind, measurands)}
            round = replace(round, **found, warnings=(*round.warnings, *map(str, readings.warnings)))
    if (budget := table("budget", BUDGET)) is not None:
        round = replace(round, budget=read_budget(budget, measurands))
    return round


def _for_each_sample(measurands: tuple[Measurand, ...], results: Table) -> tuple[Measurand, ...]:
    """Measurands listed with no sample hold for every sample that the results name."""
    if any(measurand.sample for measurand in measurands):
        return measurands
    samples: dict[str, str] = {}
    for sample in sorted(set(results.parse("sample", text_of(LONGEST_CODE), "")) - {""}, key=natural_key):
        samples.setdefault(folded(sample), sample)
    if not samples:
        return measurands
    if len(samples) > 1 and any(measurand.states_a_value for measurand in measurands):
        cause = f"A sample column must say whose reference values these are: {results.name} has several samples."
        raise InputError(Problem(cause, "measurands.csv"))
    return tuple(replace(measurand, sample=sample) for sample in samples.values() for measurand in measurands)
