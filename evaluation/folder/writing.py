"""Write a round folder that reads back as the same round."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from evaluation.folder.files import SETTINGS_FILE, TABLE_ENDINGS, TABLES
from evaluation.folder.settings import write_settings
from evaluation.ordering import natural_key
from evaluation.rounds import RESULT_KEY, REVISED, STATED_COLUMNS, Measurand, Round, Technique
from evaluation.tables.definitions import DECISIONS, MEASURANDS, TECHNIQUES
from evaluation.tables.headers import Schema
from evaluation.tables.studies import AXES, BUDGET, STUDIES
from evaluation.tables.writing import frame_csv, rows_csv


def write_round(round: Round, directory: str | Path) -> None:
    """Write the round's files into `directory`, in place of any round that is there."""
    Path(directory).mkdir(parents=True, exist_ok=True)
    files = round_files(round)
    tables = {table + ending for table in TABLES for ending in TABLE_ENDINGS}
    for old in list(Path(directory).iterdir()):
        if old.name.lower() in tables and old.name not in files:
            old.unlink()
    for name, text in files.items():
        Path(directory, name).write_text(text, encoding="utf-8", newline="")


def zipped(files: Mapping[str, str]) -> bytes:
    """With no dates in it, so that the same files give the same bytes."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        for name, text in files.items():
            writer.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def anonymous(round: Round) -> Round:
    """The same round without what participants wrote in their own words, or the order in which they sent it."""
    results = round.results.assign(
        remark=round.results["remark"].where(round.results["remark"].str.casefold() == REVISED, "")
    )
    ranks = {code: rank for rank, code in enumerate(sorted(set(results["participant"]), key=natural_key))}
    results = results.sort_values("participant", key=lambda codes: codes.map(ranks), kind="stable")
    if (results["replicate"] != "").any():
        results["replicate"] = (results.groupby(list(RESULT_KEY)).cumcount() + 1).astype(str).astype(object)
    return replace(round, results=results.reset_index(drop=True))


def round_files(round: Round) -> dict[str, str]:
    results = round.results
    needed = ("participant", "measurand", "value")
    in_use = [column for column in results.columns if column in needed or (results[column] != "").any()]
    files = {
        SETTINGS_FILE: write_settings(round),
        "measurands.csv": records_csv(MEASURANDS, [measurand_record(item) for item in round.measurands]),
        "results.csv": "".join(frame_csv(results[in_use])),
    }
    if round.techniques:
        files["techniques.csv"] = records_csv(TECHNIQUES, [technique_record(item) for item in round.techniques])
    if round.decisions:
        files["decisions.csv"] = records_csv(DECISIONS, [asdict(item) for item in round.decisions])
    for kind, schema in STUDIES.items():
        if readings := getattr(round, kind):
            files[f"{kind}.csv"] = records_csv(schema, [item._asdict() | {AXES[kind]: item.at} for item in readings])
    if round.budget:
        files["budget.csv"] = records_csv(BUDGET, [item._asdict() for item in round.budget])
    return files


def measurand_record(measurand: Measurand) -> dict[str, str]:
    """The measurand as a row of `measurands.csv`."""
    record = {"sample": measurand.sample, "measurand": measurand.name, "unit": measurand.unit}
    record |= {column: getattr(measurand, column) for column in STATED_COLUMNS}
    return record | {name: str(value) for name, value in measurand.options.items()}


def technique_record(technique: Technique) -> dict[str, str]:
    record = asdict(technique)
    return {"technique": record.pop("code")} | record


def records_csv(schema: Schema, records: Sequence[Mapping[str, str]]) -> str:
    """The required columns, and the optional ones that are in use."""
    header = [name for name in schema.columns if name in schema.required or any(row.get(name) for row in records)]
    header.sort(key=lambda name: name != "sample")
    return "".join(rows_csv(header, ([record.get(name) for name in header] for record in records)))
