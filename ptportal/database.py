"""The state of the database, for commands that are about to use it."""

from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor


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


def _behind() -> bool:
    try:
        executor = MigrationExecutor(connection)
    except OperationalError as error:
        raise ImproperlyConfigured(f"The database cannot be reached: {error}") from None
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
