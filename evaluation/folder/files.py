"""The files of a round folder, or of its zip."""

import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import IO

from evaluation.errors import InputError, Problem

SETTINGS_FILE = "round.toml"
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
TABLES = ("measurands", "results", "techniques", "decisions", "homogeneity", "stability", "budget")
MOST_UNPACKED_BYTES = 500 * 2**20

_WANTED = {SETTINGS_FILE} | {table + ending for table in TABLES for ending in TABLE_ENDINGS}
_UNREAD_TABLE = re.compile(rf"({'|'.join(TABLES)})(?: ?\(\d+\))?(?:\.(?:csv|tsv|txt|xls[xmb]?|ods))+")
_DAMAGED_ZIP = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)


def load_files(path: str | Path) -> dict[str, bytes]:
    """The contents of the files that make up the round, by lower-case name."""
    path = Path(path)
    try:
        if path.is_dir():
            files = {file.name.lower(): file for file in path.iterdir()}
            return {name: files[name].read_bytes() for name in _wanted(files)}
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
            files = {member.name: info for member, info in members.items() if member.parent == homes[0]}
            wanted = {file: files[file] for file in _wanted(files)}
            if any(info.flag_bits & 1 for info in wanted.values()):
                raise InputError(Problem("The zip is protected by a password. Unpack it first.", name))
            if sum(info.file_size for info in wanted.values()) > MOST_UNPACKED_BYTES:
                raise InputError(Problem(f"The zip unpacks to more than {MOST_UNPACKED_BYTES >> 20} MB.", name))
            return {file: zipped.open(info).read(info.file_size) for file, info in wanted.items()}
    except InputError:
        raise
    except _DAMAGED_ZIP:
        raise InputError(Problem("This is neither a round folder nor a readable zip of one.", name)) from None


def _wanted(names: Iterable[str]) -> list[str]:
    """The round's files. A table under a name that is not read would otherwise be left out unnoticed."""
    present = sorted(names)
    wanted = [name for name in present if name in _WANTED]
    for name in present:
        table = _UNREAD_TABLE.fullmatch(name)
        if table and not any(table[1] + ending in wanted for ending in TABLE_ENDINGS):
            raise InputError(Problem(f"This file cannot be used. Save it as CSV with the name {table[1]}.csv.", name))
    return wanted


def table_file(files: dict[str, bytes], table: str) -> str | None:
    present = [table + ending for ending in TABLE_ENDINGS if table + ending in files]
    if len(present) > 1:
        raise InputError(Problem(f"The folder also has {present[1]}. Keep only one of them.", present[0]))
    return present[0] if present else None
