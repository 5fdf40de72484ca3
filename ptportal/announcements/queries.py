from collections import Counter
from uuid import UUID

from django.db.models import QuerySet
from django_countries import countries

from ptportal.accounts.models import User
from ptportal.announcements.models import Application
from ptportal.laboratories.models import Laboratory
from ptportal.refusals import NotFound
from ptportal.rounds.models import Round
from ptportal.rounds.queries import Access


def announced_rounds() -> QuerySet[Round]:
    return Round.objects.filter(announced=True).select_related("programme")


def get_announced(code: str) -> Round:
    round = announced_rounds().filter(code__iexact=code).first() if code.isprintable() else None
    if round is None:
        raise NotFound
    return round


def measurand_names(round: Round) -> list[str]:
    return list(dict.fromkeys(round.measurands.values_list("name", flat=True)))


def laboratories_by_country(rounds: QuerySet[Round]) -> list[tuple[str, int]]:
    """Counts alone, the largest first. No published table has a country, so they lead to no code."""
    taking_part = Laboratory.objects.filter(participations__round__in=rounds, participations__withdrawn_at=None)
    counts = Counter(
        country for _pk, country in taking_part.exclude(country="").values_list("pk", "country").distinct()
    )
    return sorted(
        ((str(countries.name(code)), count) for code, count in counts.items()), key=lambda item: (-item[1], item[0])
    )


def own_applications(user: User) -> QuerySet[Application]:
    return Application.objects.filter(laboratory__members=user).select_related("laboratory", "round")


def applications_to(access: Access) -> QuerySet[Application]:
    return (
        access.require_coordinator()
        .round.applications.select_related("laboratory")
        .prefetch_related("laboratory__members")
    )


def get_application(access: Access, key: UUID) -> Application:
    application = applications_to(access).filter(key=key).first()
    if application is None:
        raise NotFound
    return application
