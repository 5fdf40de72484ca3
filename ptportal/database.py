"""The state of the database, for commands that are about to use it."""

from functools import cache

from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def migrate() -> None:
    if _behind():
        call_command("migrate", interactive=False, verbosity=0)


def require_migrated() -> None:
    """Set up an empty database, but leave an upgrade to the operator: an older release may still be serving it."""
    if not _behind():
        return
    if connection.introspection.table_names():
        raise ImproperlyConfigured("The database is from an earlier release. Run `ptportal migrate` first.")
    migrate()


def is_current() -> bool:
    """Whether every migration of this release is applied."""
    return set(_leaves()) <= MigrationRecorder(connection).applied_migrations().keys()


@cache
def _leaves() -> list[tuple[str, str]]:
    return MigrationLoader(None).graph.leaf_nodes()


def _behind() -> bool:
    try:
        return not is_current()
    except OperationalError as error:
        raise ImproperlyConfigured(f"The database cannot be reached: {error}") from None
