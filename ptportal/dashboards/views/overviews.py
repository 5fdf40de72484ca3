from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Count, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from evaluation import Measurand
from ptportal.accounts.actors import PageRequest
from ptportal.appeals.queries import visible_appeals
from ptportal.programmes.queries import coordinated_programmes, get_programme
from ptportal.rounds.actions.lifecycle import obstacles_to_opening
from ptportal.rounds.models import Round
from ptportal.rounds.queries import access_to, own_participations, visible_rounds
from ptportal.rounds.views.lifecycle import public_facts, round_context
from ptportal.scoring import queries


def _with_counts(rounds: QuerySet[Round]) -> QuerySet[Round]:
    taking_part = Q(participations__withdrawn_at=None)
    enrolled = Count("participations", filter=taking_part)
    submitted = Count("participations", filter=taking_part & Q(participations__revision__gt=0))
    return rounds.annotate(enrolled=enrolled, submitted=submitted).order_by("-created_at", "-pk")


def home(request: PageRequest) -> HttpResponse:
    programmes = coordinated_programmes(request.user)
    taking_part = own_participations(request.user).select_related("round", "laboratory")
    context = {
        "programmes": programmes,
        "rounds": _with_counts(visible_rounds(request.user).filter(programme__in=programmes)),
        "participations": taking_part.order_by("-round__created_at", "code"),
        "laboratories": request.user.laboratories.all(),
    }
    return render(request, "dashboards/home.html", context)


def programme(request: PageRequest, programme_id: int) -> HttpResponse:
    found = get_programme(request.user, programme_id)
    rounds = _with_counts(visible_rounds(request.user).filter(programme=found))
    return render(request, "dashboards/programme.html", {"programme": found, "rounds": rounds})


def _by_sample_and_unit(measurands: Sequence[Measurand]) -> list[tuple[str, str, str]]:
    groups = defaultdict(list)
    for item in measurands:
        notes = (
            [f"{item.plausible_min} … {item.plausible_max}".strip()] if item.plausible_min or item.plausible_max else []
        )
        notes += [_("decimals: %s") % item.decimals] if item.decimals else []
        groups[item.sample, item.unit].append(f"{item.name} ({'; '.join(notes)})" if notes else item.name)
    return [(*key, ", ".join(names)) for key, names in groups.items()]


def overview(request: PageRequest, code: str) -> HttpResponse:
    access = access_to(request.user, code)
    round = access.round
    measurands = access.measurands()
    context = round_context(
        access,
        measurands=measurands,
        asked=_by_sample_and_unit(measurands),
        notices=round.notices.all()[:20],
        **public_facts(round),
    )
    if access.coordinates:
        counted = _with_counts(Round.objects.filter(pk=round.pk)).get()
        context |= {"counted": counted, "job": queries.evaluation_job(access), "steps": Round.Status.choices}
        context["waiting"] = {
            "applications": round.applications.filter(decided_at=None).count(),
            "appeals": visible_appeals(access).filter(decided_at=None).count(),
        }
        context["obstacles"] = obstacles_to_opening(round) if round.status == Round.Status.DRAFT else []
    return render(request, "dashboards/overview.html", context)
