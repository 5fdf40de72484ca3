from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ptportal.accounts.actors import Actor
from ptportal.announcements.models import Application
from ptportal.audit.actions import apply_changes
from ptportal.jobs.mail import send_later
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import addresses_of, require_member
from ptportal.refusals import Conflict
from ptportal.rounds.actions.enrolment import enrol
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Round
from ptportal.rounds.notices import tell_coordinators
from ptportal.rounds.queries import locked, locked_for_coordinator


@transaction.atomic
def apply_for(round: Round, *, laboratory: Laboratory, message: str = "", actor: Actor) -> Application:
    require_member(actor, laboratory)
    round = locked(round)
    if not round.takes_applications:
        raise Conflict(_("This round takes no more applications."))
    if round.applications.filter(laboratory=laboratory, decided_at=None).exists():
        raise Conflict(_("Your application awaits an answer."))
    if round.participations.filter(laboratory=laboratory).exists():
        raise Conflict(_("Your laboratory is enrolled already."))
    application = Application.objects.create(round=round, laboratory=laboratory, message=message)
    record_in(round, actor, "application.send", laboratory_id=laboratory.pk, after={"laboratory": laboratory.name})
    text = _("%s asks to take part.") % laboratory
    tell_coordinators(round, _("a new application"), text, reverse("applications", args=[round.code]))
    return application


@transaction.atomic
def answer_application(application: Application, *, status: str, answer: str = "", actor: Actor) -> None:
    round, laboratory = locked_for_coordinator(application.round, actor), application.laboratory
    application.refresh_from_db()
    if application.decided_at:
        raise Conflict(_("This application has been answered already."))
    changes = apply_changes(application, {"status": status, "answer": answer, "decided_at": timezone.now()})
    changes["after"]["laboratory"] = laboratory.name
    record_in(round, actor, "application.answer", laboratory_id=laboratory.pk, **changes)
    title = _("your application is declined")
    if status == Application.Status.APPROVED:
        title = _("your application is approved")
        laboratory.programmes.add(round.programme_id)
        if not round.participations.filter(laboratory=laboratory).exists():
            enrol(round, [laboratory], actor=actor)
    text = f"{round.title}\n\n{answer}".strip()
    send_later(
        addresses_of([laboratory.pk]), f"{round.code}: {title}", text, reverse("announcement", args=[round.code])
    )
