from collections.abc import Sequence
from dataclasses import asdict

from django.db import transaction

from evaluation import Technique
from ptportal.accounts.actors import Actor
from ptportal.audit.actions import record
from ptportal.programmes.queries import require_coordinator
from ptportal.techniques.models import ListedTechnique, TechniqueList


@transaction.atomic
def save_technique_list(listing: TechniqueList, *, name: str, techniques: Sequence[Technique], actor: Actor) -> None:
    """Create the list, or replace its contents."""
    require_coordinator(actor, listing.programme_id)
    listing.name = name
    listing.save()
    before = {"techniques": [asdict(item.definition()) for item in listing.techniques.all()]}
    listing.techniques.all().delete()
    ListedTechnique.objects.bulk_create(ListedTechnique(listing=listing, **asdict(item)) for item in techniques)
    after = {"techniques": [asdict(item) for item in techniques]}
    record(actor, "techniques.save", listing, programme_id=listing.programme_id, before=before, after=after)
