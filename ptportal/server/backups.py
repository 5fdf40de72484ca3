"""One zip with every row and every stored file, which either kind of database can take back."""

import base64
import hashlib
import json
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from evaluation import __version__
from ptportal import storage
from ptportal.bulk import insert_columns
from ptportal.database import migrate
from ptportal.refusals import Conflict, Invalid

FORMAT = 1
MANIFEST = "backup.json"
ROWS_AT_A_TIME = 5000
# Sessions belong to a secret key, and Django makes the other tables' rows itself.
_LEFT_OUT = ("admin", "auth", "contenttypes", "sessions")
_PLAIN = (models.CharField, models.TextField, models.IntegerField, models.FloatField, models.ForeignKey)


def _tables(registry: Apps) -> Iterator[tuple[Any, list[Any]]]:
    for model in registry.get_models(include_auto_created=True):
        fields = [field for field in model._meta.fields if field.column]
        related = [field.related_model for field in fields if field.is_relation]
        if not any(kind._meta.app_label in _LEFT_OUT for kind in (model, *related)):  # type: ignore[union-attr]
            yield model, fields


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


@contextmanager
def _snapshot() -> Iterator[None]:
    """One view of the whole database, which holds up no writer."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def write_backup(path: Path) -> dict[str, Any]:
    """The portal can go on running. A file is stored before its row, so none that a row names is missed."""
    draft, counts = path.with_name(f".{path.name}.part"), {}
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                with _snapshot():
                    for model, fields in _tables(apps):
                        counts[model._meta.db_table] = _write_table(archive, model, [field.attname for field in fields])
                for stored in (files := storage.stored_files()):
                    archive.write(stored, f"files/{stored.name}")
                leaves = MigrationExecutor(connection).loader.graph.leaf_nodes()
                manifest = {
                    "format": FORMAT,
                    "release": __version__,
                    "migrations": leaves,
                    "rows": counts,
                    "files": len(files),
                }
                archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise Invalid(f"{path}: The backup could not be written: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)
    return manifest


def _write_table(archive: zipfile.ZipFile, model: Any, names: list[str]) -> int:
    count, encode = 0, json.JSONEncoder(default=_as_text).encode
    with archive.open(f"tables/{model._meta.db_table}.jsonl", "w", force_zip64=True) as member:
        member.write(f"{encode(names)}\n".encode())
        rows = model._base_manager.order_by("pk").values_list(*names).iterator(ROWS_AT_A_TIME)
        while batch := list(islice(rows, ROWS_AT_A_TIME)):
            member.write("".join(f"{encode(row)}\n" for row in batch).encode())
            count += len(batch)
    return count


def restore_backup(path: Path) -> dict[str, Any]:
    """Into an installation that holds nothing. A backup of an earlier release is loaded as it was, then migrated."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            registry = _database_as_at(manifest)
            for name in archive.namelist():
                if name.startswith("files/"):
                    if hashlib.sha256(data := archive.read(name)).hexdigest() != Path(name).name:
                        raise ValueError(f"{name} has been changed")
                    storage.store(data)
            with transaction.atomic(), connection.cursor() as cursor:
                for model, fields in (tables := list(_tables(registry))):
                    if _load_table(archive, model, fields) != manifest["rows"][model._meta.db_table]:
                        raise ValueError(f"rows of {model._meta.db_table} are missing")
                for statement in connection.ops.sequence_reset_sql(no_style(), [model for model, _fields in tables]):
                    cursor.execute(statement)
    except OSError as error:
        raise Invalid(f"{path}: It cannot be restored: {error.strerror}.") from None
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError) as error:
        raise Invalid(f"{path}: This is not a whole backup ({error}). No row was restored.") from None
    migrate()
    return dict(manifest)


def _database_as_at(manifest: dict[str, Any]) -> Apps:
    executor, targets = MigrationExecutor(connection), [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] != FORMAT or not all(target in executor.loader.graph for target in targets):
        raise Conflict(f"The backup is from the later release {manifest['release']}. Restore it with that one.")
    present = set(connection.introspection.table_names())
    if any(model._meta.db_table in present and model._base_manager.exists() for model, _fields in _tables(apps)):
        raise Conflict("This installation is not empty. Restore into a new database, so that nothing is overwritten.")
    executor.migrate(targets)
    return executor.loader.project_state(targets).apps


def _load_table(archive: zipfile.ZipFile, model: Any, fields: list[Any]) -> int:
    count, by_name = 0, {field.attname: field for field in fields}
    with archive.open(f"tables/{model._meta.db_table}.jsonl") as member:
        listed = [by_name[name] for name in json.loads(member.readline())]
        while rows := [json.loads(line) for line in islice(member, ROWS_AT_A_TIME)]:
            if all(isinstance(field, _PLAIN) for field in listed):
                insert_columns(
                    model, dict(zip((field.column for field in listed), zip(*rows, strict=True), strict=True))
                )
            else:
                values = (
                    {field.attname: field.to_python(cell) for field, cell in zip(listed, row, strict=True)}
                    for row in rows
                )
                model._base_manager.bulk_create([model(**cells) for cells in values], batch_size=200)
            count += len(rows)
    return count
