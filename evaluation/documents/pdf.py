"""A document as PDF/A. Typst runs in a child process, as it keeps much of its memory for good."""

import json
import logging
import os
import re
import subprocess
import sys
from pathlib import Path

from evaluation.documents.document import Document

FONT_FOLDERS = "PTPORTAL_FONT_DIRS"
PATIENCE_SECONDS = 1800
_NO_FONT = 3
_CONTROL = re.compile(r"\\u00[01][0-9a-f]|\\[bf]|[\x7f-\x9f\ufffe\uffff]|(\\\\)")
logger = logging.getLogger(__name__)


class DocumentError(Exception):
    """The message says what the operator can do about it."""


def to_pdf(document: Document, lenient: bool = False) -> bytes:
    """If `lenient`, a character that no font has is printed as ?, so that one name cannot hold up a whole report."""
    issue = document.issue
    data = {
        "title": document.title,
        "identifier": document.identifier,
        "date": {"year": issue.issued.year, "month": issue.issued.month, "day": issue.issued.day},
        "mark": issue.standing.partition(":")[0],
        "numbered": any(block["kind"] == "contents" for block in document.blocks),
        "blocks": document.blocks,
    }
    text = _CONTROL.sub(lambda found: found[1] or " ", json.dumps(data, ensure_ascii=False))
    folders = filter(None, os.environ.get(FONT_FOLDERS, "").split(os.pathsep))
    command = [
        sys.executable,
        "-P",
        Path(__file__).with_name("typesetter.py"),
        "lenient" if lenient else "strict",
        *folders,
    ]
    done = subprocess.run(
        command, input=text.encode(errors="replace"), capture_output=True, check=False, timeout=PATIENCE_SECONDS
    )
    said = done.stderr.decode(errors="replace")
    if done.returncode not in (0, _NO_FONT):
        raise DocumentError(f"The document could not be typeset: {said.strip()[-500:] or 'the process was stopped'}")
    if said.startswith("["):
        # Code points and not the characters, which could spell a laboratory's name in a log.
        points = ", ".join(f"U+{ord(char):04X}" for char in json.loads(said)[:3])
        advice = (
            f"No font on this machine has some characters of the text, such as {points}. Install one that does, such "
            f"as Noto Sans or Noto Sans CJK, or name its folder in {FONT_FOLDERS}."
        )
        if done.returncode:
            raise DocumentError(advice)
        logger.warning("%s has ? in their place. %s", document.identifier, advice)
    return done.stdout
