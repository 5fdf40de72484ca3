from django.db.models import Prefetch

from ptportal.rounds.models import Item, Participation
from ptportal.rounds.queries import Access


def parcels(access: Access) -> list[Participation]:
    """Each participant that the actor knows of, with its items and shipments, by laboratory."""
    listed = access.round.participations.filter(withdrawn_at=None).select_related("laboratory")
    if not access.coordinates:
        listed = listed.filter(pk__in=[own.pk for own in access.own])
    items = Prefetch("items", Item.objects.select_related("sample"))
    return list(listed.prefetch_related(items, "shipments").order_by("laboratory__name", "code"))
