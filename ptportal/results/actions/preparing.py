"""Drafts and previews. They count for nothing until they are confirmed, so they are not in the audit trail."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from evaluation.tables.results import Reading
from ptportal.accounts.models import User
from ptportal.programmes.queries import require_coordinator
from ptportal.refusals import Conflict, Invalid
from ptportal.results.actions.attachments import attach
from ptportal.results.actions.submitting import acts_on_behalf, import_entries, submit
from ptportal.results.entries import Original, entries_of, entry_of
from ptportal.results.models import Draft, HeaderMapping, Preview, Submission
from ptportal.results.queries import mapping_owner
from ptportal.rounds.actions.enrolment import require_own
from ptportal.rounds.models import Participation, Round

PREVIEW_LIFE = timedelta(days=2)
PREVIEWS_KEPT = 5
MOST_REMEMBERED = 500


@transaction.atomic
def save_draft(
    participation: Participation, grid: Mapping[str, Any] | None, *, version: int, based_on: int, actor: User
) -> Draft:
    """Replace the draft that the sender loaded as `version`. None discards it."""
    require_own(participation, actor)
    draft = Draft.objects.select_for_update().get_or_create(participation=participation)[0]
    if draft.grid == grid:
        return draft
    if draft.version != version and draft.grid:
        raise Conflict(_("%s saved the draft while you were editing.") % (draft.saved_by or _("A colleague")))
    draft.grid, draft.based_on, draft.saved_by, draft.saved_at = grid, based_on, actor, timezone.now()
    draft.version += 1
    draft.save()
    return draft


@transaction.atomic
def start_preview(round: Round, participation: Participation | None, *, actor: User, **fields: Any) -> Preview:
    if participation:
        acts_on_behalf(participation, actor)
        fields.setdefault("based_on", participation.revision)
    else:
        require_coordinator(actor, round.programme_id)
        if round.status == Round.Status.DRAFT:
            raise Conflict(_("The round is not open yet."))
    Preview.objects.filter(created_at__lt=timezone.now() - PREVIEW_LIFE).only("pk").delete()
    older = Preview.objects.filter(sender=actor).order_by("-pk").values_list("pk", flat=True)[PREVIEWS_KEPT:]
    Preview.objects.filter(pk__in=list(older)).only("pk").delete()
    return Preview.objects.create(round=round, participation=participation, sender=actor, **fields)


def answer(preview: Preview, answers: Mapping[str, Any]) -> None:
    for name, given in answers.items():
        preview.answers[name] = preview.answers.get(name, {}) | given if isinstance(given, dict) else given
    preview.save(update_fields=["answers"])


@transaction.atomic
def confirm(
    preview: Preview, reading: Reading, attachments: Sequence[Original] = (), *, actor: User, **details: Any
) -> Submission | None:
    """Submit what was previewed, and remember the headers that were mapped for it."""
    round, participation, stored = preview.round, preview.participation, None
    original = Original(preview.name, bytes(preview.content)) if preview.way != Submission.Way.FORM else None
    if participation:
        attach(participation, attachments, actor=actor)
        entry = entry_of(reading, round.layout_version)
        stored = submit(participation, entry, way=preview.way, original=original, actor=actor, **details)
        Draft.objects.filter(participation=participation, version=preview.draft_version or 0).update(grid=None)
    elif entries := entries_of(reading, round.layout_version):
        import_entries(round, entries, original=original, actor=actor, **details)
    else:
        raise Invalid(_("There is no value to import."))
    if columns := preview.answers.get("columns"):
        mapping = HeaderMapping.objects.get_or_create(**mapping_owner(round, participation))[0]
        mapping.columns = dict(list((mapping.columns | columns).items())[-MOST_REMEMBERED:])
        mapping.save()
    return stored
