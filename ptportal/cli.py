"""The `ptportal` command. What needs no database runs without Django; the rest are its management commands."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from evaluation import InputError, __version__
from ptportal import offline

BAD_INPUT = 2

USAGE = """\
usage: ptportal COMMAND [options]

Run the portal
  serve             migrate the database and serve the portal
  demo              the same, with the example rounds and their sign-ins
  worker            run a Celery worker
  beat              run Celery's scheduler, for reminders, deadlines and lost jobs

Manage it
  add-coordinator   make someone the coordinator of a programme
  token             print a new API token for a user
  import-round      bring a round folder into the portal
  export-round      write a round of the portal as a round folder
  backup            write the database and all files into one zip
  restore           load such a zip into an empty installation
  personal-data     export or erase a laboratory's personal data
  retry-jobs        queue every failed job again

Without a database
  evaluate          evaluate a round folder and write its result tables
  validate          recompute the example rounds and compare them with their published figures

`ptportal COMMAND --help` explains each. `ptportal help` lists Django's own commands, which work too."""


def main(argv: Sequence[str] | None = None) -> int:
    name, *arguments = (sys.argv[1:] if argv is None else argv) or ["--help"]
    # Python's last collection of the libraries' objects would take a third of a short command's time.
    atexit.register(gc.freeze)
    try:
        if name in ("-h", "--help"):
            print(USAGE)
        elif name == "--version":
            print(__version__)
        elif name in offline.COMMANDS:
            return offline.COMMANDS[name](arguments)
        else:
            return _manage(name, arguments)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    return 0


def _manage(name: str, arguments: list[str]) -> int:
    # Django takes longer to import than a small round takes to evaluate.
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    from ptportal.refusals import Refusal

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ptportal.settings")
    if name == "help":
        arguments = [argument.replace("-", "_") if argument[0] != "-" else argument for argument in arguments]
    try:
        execute_from_command_line(["ptportal", name.replace("-", "_"), *arguments])
    except (Refusal, ImproperlyConfigured) as refusal:
        print(refusal, file=sys.stderr)
        return BAD_INPUT
    return 0
