from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from ptportal import storage
from ptportal.accounts.actors import Actor
from ptportal.refusals import Conflict, Invalid
from ptportal.results.actions.submitting import acts_on_behalf
from ptportal.results.entries import Original
from ptportal.results.models import Attachment
from ptportal.results.queries import get_attachment
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import locked, refreshed

MOST_ATTACHMENTS = 20


@transaction.atomic
def attach(participation: Participation, files: Sequence[Original], *, actor: Actor) -> None:
    """A file that is attached already is not added again."""
    round = locked(participation.round)
    acts_on_behalf(refreshed(participation, round), actor)
    if participation.attachments.count() + len(files) > MOST_ATTACHMENTS:
        raise Invalid(_("At most %d files can be attached. Put them into one zip.") % MOST_ATTACHMENTS, "attachments")
    for file in files:
        described: dict[str, Any] = {
            "name": file.name[-255:],
            "digest": storage.store(file.data),
            "size": len(file.data),
        }
        if Attachment.objects.get_or_create(participation=participation, **described)[1]:
            record_in(round, actor, "attachment.add", participation.code, after=described)


@transaction.atomic
def remove_attachment(participation: Participation, key: UUID, *, actor: Actor) -> None:
    round = locked(participation.round)
    participation = refreshed(participation, round)
    acts_on_behalf(participation, actor)
    attachment = get_attachment(participation, key)
    if round.attachment_required and participation.revision and participation.attachments.count() == 1:
        raise Conflict(_("This round needs a printout. Attach another before you remove the last."))
    before = {"name": attachment.name, "digest": attachment.digest}
    record_in(round, actor, "attachment.remove", participation.code, before=before)
    attachment.delete()
