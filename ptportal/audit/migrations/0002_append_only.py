from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

REFUSAL = "The audit trail is append-only."
ALTERED = "NOT NEW.redacted OR NEW.id <> OLD.id OR NEW.at <> OLD.at OR NEW.action <> OLD.action"
EVENTS = {"audit_no_delete": ("DELETE", "TRUE"), "audit_no_update": ("UPDATE", ALTERED)}


def add_triggers(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
    if editor.connection.vendor == "postgresql":
        body = f"BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END"
        editor.execute(f"CREATE OR REPLACE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS $$ {body} $$")
        refuse = "EXECUTE FUNCTION audit_refuse()"
    for name, (event, condition) in EVENTS.items():
        editor.execute(f"CREATE TRIGGER {name} BEFORE {event} ON audit_event FOR EACH ROW WHEN ({condition}) {refuse}")


def drop_triggers(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    for name in EVENTS:
        editor.execute(f"DROP TRIGGER {name}" + " ON audit_event" * (editor.connection.vendor == "postgresql"))


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [migrations.RunPython(add_triggers, drop_triggers)]
