"""Which samples each participant gets, and under which labels."""

import secrets
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import mean
from typing import TypeVar

from django.utils.translation import gettext as _

from evaluation.units import mass_fraction_factor
from ptportal.refusals import Conflict
from ptportal.rounds.codes import new_code
from ptportal.rounds.models import Item, Round, Sample

T = TypeVar("T")


def draw(ranked: Sequence[T], count: int, used: Counter[T]) -> list[T]:
    """One from each of `count` bands of level, at random among those of the band that have been `used` least."""
    drawn = []
    for band in range(count):
        members = ranked[band * len(ranked) // count : (band + 1) * len(ranked) // count]
        fewest = min(used[member] for member in members)
        drawn.append(secrets.choice([member for member in members if used[member] == fewest]))
    used.update(drawn)
    return drawn


def ranked_samples(round: Round) -> list[Sample]:
    """From low to high: by their stated levels, or else by the mean rank of their reference values."""
    samples = list(round.samples.all())
    if (round.samples_each or 0) > len(samples):
        raise Conflict(_("Each participant is to get more samples than the round has."))
    if round.samples_each == len(samples) or all(sample.level is not None for sample in samples):
        return sorted(samples, key=lambda sample: sample.level or 0)
    values, ranks = defaultdict(list), defaultdict(list)
    for item in round.measurands.exclude(reference_value=""):
        values[item.name].append(
            (float(item.reference_value) * float(mass_fraction_factor(item.unit) or 1), item.sample_id)
        )
    for listed in values.values():
        for rank, (_value, sample_id) in enumerate(sorted(listed)):
            ranks[sample_id].append((rank + 0.5) / len(listed))
    if len(ranks) < len(samples):
        raise Conflict(
            _("Give every sample a level or a reference value, so that nobody gets only high or only low ones.")
        )
    return sorted(samples, key=lambda sample: mean(ranks[sample.pk]))


def allot_items(round: Round, draw_now: bool = False) -> None:
    """Give items to whoever lacks them. The caller holds the round's lock.

    A draft's subsets are not drawn unasked, as its samples and levels may still change.
    """
    items = Item.objects.filter(participation__round=round)
    held = set(items.values_list("participation", "sample"))
    participations = list(round.participations.values_list("pk", flat=True))
    if not round.samples_each:
        wanted = {(one, sample) for sample in round.samples.values_list("pk", flat=True) for one in participations}
        Item.objects.bulk_create(Item(participation_id=one, sample_id=sample) for one, sample in wanted - held)
    elif draw_now or held or round.status != Round.Status.DRAFT:
        ranked, used = [sample.pk for sample in ranked_samples(round)], Counter(sample for _one, sample in held)
        lacking = list(set(participations) - {one for one, _sample in held})
        secrets.SystemRandom().shuffle(lacking)
        taken, new = {label[2:] for label in items.values_list("label", flat=True)}, []
        for one in lacking:
            for sample in draw(ranked, round.samples_each, used):
                taken.add(code := new_code(taken))
                new.append(Item(participation_id=one, sample_id=sample, label=f"I-{code}"))
        Item.objects.bulk_create(new)
