"""Files on disk, each written whole or not at all. Stored files are named by their digest and never change."""

import hashlib
import os
import tempfile
from pathlib import Path

from django.conf import settings


def write_once(path: Path, data: bytes) -> None:
    """Create a file that only its owner can read, unless another process already has."""
    if path.exists():
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".draft-")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        except OSError:  # Some file systems have no hard links.
            Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def store(data: bytes) -> str:
    """Keep `data`, and return the digest under which `load` finds it."""
    digest = hashlib.sha256(data).hexdigest()
    write_once(_path(digest), data)
    return digest


def load(digest: str) -> bytes:
    return _path(digest).read_bytes()


def remove(digest: str) -> None:
    _path(digest).unlink(missing_ok=True)


def stored_files() -> list[Path]:
    return sorted(Path(settings.MEDIA_ROOT).glob("??/[!.]*"))


def _path(digest: str) -> Path:
    return Path(settings.MEDIA_ROOT, digest[:2], digest)
