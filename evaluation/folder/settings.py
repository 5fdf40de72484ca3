"""Read and write `round.toml`."""

import datetime
import json
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from evaluation.errors import CellError, InputError, Problem, quoted, suggestion
from evaluation.folder import FORMAT
from evaluation.folder.files import SETTINGS_FILE
from evaluation.rounds import Round
from evaluation.schemes.options import OPTION_NAMES, OptionValue, parse_option
from evaluation.schemes.presets import Scheme, find_scheme
from evaluation.tables.grid import Answers
from evaluation.tables.text import decode

_TEXTS = ("code", "title", "material", "scheme", "source")
_KEYS = ("format", *_TEXTS, "date", "options", "decimal_mark", "exact_names", "sheet")


@dataclass(frozen=True)
class Settings:
    code: str
    title: str
    material: str
    source: str
    scheme: Scheme
    options: dict[str, OptionValue]
    answers: Answers
    date: datetime.date | None


def read_settings(data: bytes) -> Settings:
    text = decode(data, SETTINGS_FILE)
    document = _parse(text)
    faults = _check_keys(document)
    options: dict[str, OptionValue] = {}
    for name, value in document["options"].items() if "options" in document and "options" not in faults else ():
        try:
            options[name] = parse_option(name, value)
        except CellError as error:
            faults[name] = str(error)
    try:
        scheme = find_scheme(str(document.get("scheme", "")))
    except CellError as error:
        faults.setdefault("scheme", str(error))
    if faults:
        raise InputError(Problem(message, SETTINGS_FILE, _line_of(key, text)) for key, message in faults.items())
    code, title, material, _, source = (str(document.get(key, "")).strip() for key in _TEXTS)
    answers = Answers(**{key: document[key] for key in ("decimal_mark", "exact_names", "sheet") if key in document})
    return Settings(code, title, material, source, scheme, options, answers, document.get("date"))


def _parse(text: str) -> dict[str, Any]:
    with suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    try:
        # Text copied from a web page has no-break spaces, which TOML does not count as spaces.
        return tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        found = re.search(r"line (\d+)", str(error))
        row = int(found[1]) if found else None
        advice = 'Text needs straight quotation marks, as in code = "R1", and a number needs a decimal point.'
        raise InputError(Problem(f"This is not valid TOML: {error}. {advice}", SETTINGS_FILE, row)) from None


def _check_keys(document: dict[str, Any]) -> dict[str, str]:
    faults = {}
    for key, value in document.items():
        if key in OPTION_NAMES:
            faults[key] = f"{key} belongs below the line [options]."
        elif key not in _KEYS:
            faults[key] = f"{quoted(key)} is not a known key.{suggestion(key, _KEYS)}"
        elif key in (*_TEXTS, "sheet") and type(value) not in (str, int):
            faults[key] = f"{key} must be text in quotation marks."
    for key in ("format", "code", "title", "material", "scheme"):
        if key not in document or (key in ("code", "title") and not str(document[key]).strip()):
            faults[key] = f"{key} is missing."
    if str(document.get("format", FORMAT)) != str(FORMAT):
        faults["format"] = f"This release reads format {FORMAT}, not {quoted(document['format'])}."
    if not isinstance(document.get("options", {}), dict):
        faults["options"] = "The options must stand below a line [options]."
    if document.get("decimal_mark", ".") not in (".", ","):
        faults["decimal_mark"] = 'decimal_mark must be "." or ",".'
    if "date" in document and (
        type(document["date"]) is not datetime.date or not 1950 <= document["date"].year <= 2200
    ):
        faults["date"] = "Write the date without quotation marks, as in date = 2020-05-31."
    if not isinstance(document.get("exact_names", False), bool):
        faults["exact_names"] = "exact_names must be true or false."
    return faults


def _line_of(key: str, text: str) -> int | None:
    found = re.search(rf"^[ \t]*\[?[\"']?{re.escape(key)}\b", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else None


def write_settings(round: Round) -> str:
    top: dict[str, object] = {"format": FORMAT} | {key: getattr(round, key) for key in _TEXTS}
    if not round.source:
        del top["source"]
    names = {measurand.name for measurand in round.measurands}
    if len({name.casefold() for name in names}) < len(names):
        top["exact_names"] = True
    lines = [_assignment(*item) for item in top.items()]
    if round.date:
        lines.append(f"date = {round.date}")
    if round.options:
        lines += ["", "[options]", *(_assignment(*item) for item in sorted(round.options.items()))]
    return "\n".join(lines) + "\n"


def _assignment(key: str, value: object) -> str:
    # JSON's strings, numbers and booleans are TOML's too, but for the delete character.
    return f"{key} = " + json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
