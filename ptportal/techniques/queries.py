from django.db.models import QuerySet

from ptportal.accounts.actors import Actor
from ptportal.programmes.queries import coordinated_programmes
from ptportal.refusals import NotFound
from ptportal.techniques.models import TechniqueList


def technique_lists(actor: Actor, programme_id: int) -> QuerySet[TechniqueList]:
    return TechniqueList.objects.filter(programme__in=coordinated_programmes(actor), programme=programme_id)


def get_technique_list(actor: Actor, programme_id: int, list_id: int) -> TechniqueList:
    listing = technique_lists(actor, programme_id).filter(pk=list_id).first()
    if listing is None:
        raise NotFound
    return listing
