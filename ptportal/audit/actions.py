from collections.abc import Mapping
from typing import Any

from django.db import models

from ptportal.audit.models import Event


def record(
    actor: object,
    action: str,
    subject: object,
    *,
    programme_id: int | None = None,
    laboratory_id: int | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> None:
    """Note a write, inside its own transaction, so that the two stand or fall together."""
    Event.objects.create(
        actor_id=getattr(actor, "pk", None),
        actor_label=str(actor),
        action=action,
        subject=str(subject)[:400],
        programme_id=programme_id,
        laboratory_id=laboratory_id,
        before=dict(before or {}),
        after=dict(after or {}),
    )


def apply_changes(instance: models.Model, values: Mapping[str, Any]) -> dict[str, Any]:
    """Save the fields that differ, and return their `before` and `after` for `record`."""
    after = {name: value for name, value in values.items() if getattr(instance, name) != value}
    before = {name: getattr(instance, name) for name in after}
    for name, value in after.items():
        setattr(instance, name, value)
    instance.save(update_fields=list(after))
    return {"before": _plain(before), "after": _plain(after)}


def _plain(values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: value if isinstance(value, dict | list | int | None) else str(value) for name, value in values.items()
    }
