"""The files of a round folder, or of its zip."""

import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from evaluation.errors import InputError, Problem

SETTINGS_FILE = "round.toml"
TABLE_ENDINGS = (".csv", ".tsv")
TABLES = ("measurands", "results", "techniques", "decisions")
MOST_UNPACKED_BYTES = 500 * 2**20

_WANTED = {SETTINGS_FILE} | {table + ending for table in TABLES for ending in TABLE_ENDINGS}


def load_files(path: str | Path) -> dict[str, bytes]:
    """The contents of the files that make up the round, by lower-case name."""
    path = Path(path)
    try:
        if path.is_dir():
            return {file.name.lower(): file.read_bytes() for file in path.iterdir() if file.name.lower() in _WANTED}
        with path.open("rb") as archive:
            return unzip_files(archive, str(path))
    except OSError as error:
        raise InputError(Problem(f"It cannot be read: {error.strerror}.", str(error.filename or path))) from None


def unzip_files(archive: IO[bytes], name: str) -> dict[str, bytes]:
    """The round may lie at the top of the zip or in one folder. Nothing is written to disk."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            members = {PurePosixPath(info.filename.replace("\\", "/").lower()): info for info in zipped.infolist()}
            homes = [member.parent for member in members if member.name == SETTINGS_FILE]
            if len(homes) != 1:
                raise InputError(Problem(f"The zip must hold one {SETTINGS_FILE}, and has {len(homes)}.", name))
            wanted = {file: members[homes[0] / file] for file in _WANTED if homes[0] / file in members}
            if sum(info.file_size for info in wanted.values()) > MOST_UNPACKED_BYTES:
                raise InputError(Problem(f"The zip unpacks to more than {MOST_UNPACKED_BYTES >> 20} MB.", name))
            return {file: zipped.open(info).read(info.file_size) for file, info in wanted.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise InputError(Problem("This is neither a round folder nor a readable zip of one.", name)) from None


def table_file(files: dict[str, bytes], table: str) -> str | None:
    present = [table + ending for ending in TABLE_ENDINGS if table + ending in files]
    if len(present) > 1:
        raise InputError(Problem(f"The folder also has {present[1]}. Keep only one of them.", present[0]))
    return present[0] if present else None
