"""Samples, measurands, techniques and the method.

Results name their sample, measurand and technique, and are kept in the measurand's unit. So once a
submission has arrived, those may be added to but no longer renamed or removed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

import evaluation
from evaluation.errors import CellError
from evaluation.folder.writing import measurand_record
from evaluation.rounds import PUBLIC_COLUMNS, STATED_COLUMNS
from evaluation.schemes.options import parse_options
from evaluation.schemes.presets import find_scheme
from evaluation.schemes.sigma import sigma_conflict
from evaluation.tables.definitions import MEASURANDS, read_measurands
from evaluation.tables.grid import Number
from evaluation.tables.names import folded
from evaluation.tables.sources import records_table
from evaluation.tables.table import Table
from evaluation.units import parse_unit
from ptportal.accounts.actors import Actor
from ptportal.audit.actions import apply_changes
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.allocation import allot_items
from ptportal.rounds.models import Measurand, Round, Sample, Technique
from ptportal.rounds.notices import note_change
from ptportal.rounds.queries import has_submissions, locked_for_coordinator, measurands_of, techniques_of

_IN_THE_UNIT = (
    "reference_value",
    "reference_sd",
    "reference_u",
    "chosen_value",
    "chosen_u",
    "trend_slope",
    "plausible_min",
    "plausible_max",
    "sigma_value",
    "sigma_min",
    "sigma_max",
    "sigma_reproducibility",
    "sigma_repeatability",
)


def _change_layout(round: Round, field: str | None = None) -> None:
    if has_submissions(round):
        raise Conflict(
            _("Results have arrived, so samples, measurands, units and technique codes can only be added to."), field
        )
    apply_changes(round, {"layout_version": round.layout_version + 1})
    note_change(round, _("The samples, measurands, units or techniques have changed. Check them before you submit."))


@transaction.atomic
def save_sample(
    round: Round, sample_id: int | None, *, name: str, description: str = "", level: float | None = None, actor: Actor
) -> Sample:
    round = locked_for_coordinator(round, actor)
    sample = round.samples.filter(pk=sample_id).first() if sample_id else Sample(round=round)
    if sample is None:
        raise NotFound
    others = [other.name for other in round.samples.all() if other.pk != sample.pk]
    if others and not (name and all(others)):
        raise Invalid(_("In a round with several samples each needs a name. Name the first one first."), "name")
    if folded(name) in map(folded, others):
        raise Invalid(_("There is already a sample of this name."), "name")
    if sample.pk and name != sample.name:
        _change_layout(round, "name")
    after = {"name": name, "description": description, "level": level}
    before = {field: getattr(sample, field) for field in after}
    vars(sample).update(after)
    sample.save()
    if not round.samples_each:
        allot_items(round)
    record_in(round, actor, "sample.save", before=before, after=after)
    return sample


@transaction.atomic
def remove_sample(round: Round, sample_id: int, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    sample = round.samples.filter(pk=sample_id).first()
    if sample is None:
        raise NotFound
    if round.samples_each and sample.items.exists():
        raise Conflict(_("This sample has been drawn for participants."))
    if sample.measurands.exists() or round.samples.count() == 1:
        raise Conflict(_("A sample can be removed only if it has no measurands and is not the only one."))
    record_in(round, actor, "sample.remove", before={"name": sample.name})
    sample.delete()


@transaction.atomic
def import_measurands(round: Round, table: Table, *, actor: Actor) -> int:
    """Add the table's measurands, or update those that exist. A column that it lacks stays as it is."""
    round = locked_for_coordinator(round, actor)
    _fill_in_missing_columns(table, measurands_of(round))
    definitions = read_measurands(table, find_scheme(round.scheme), round.options)
    samples = [sample.name for sample in round.samples.all()]
    if len(samples) > 1 and any(item.states_a_value and not item.sample for item in definitions):
        raise Invalid(_("The round has several samples, so a sample column must say whose reference values these are."))
    expanded = [
        replace(item, sample=name) for item in definitions for name in ([item.sample] if item.sample else samples)
    ]
    save_measurands(round, expanded, actor=actor)
    return len(expanded)


def _fill_in_missing_columns(table: Table, existing: Sequence[evaluation.Measurand]) -> None:
    records = {(folded(item.sample), item.name): measurand_record(item) for item in existing}
    if len({item.sample for item in existing}) == 1:
        records |= {("", item.name): measurand_record(item) for item in existing}
    keys = zip(map(folded, table["sample"]), table["measurand"], strict=True)
    matched = [records.get(key, {}) for key in keys]
    kept = [column for column in MEASURANDS.optional if column not in table.columns and column != "sample"]
    for column in kept:
        table.columns[column] = [Number(record.get(column, "")) for record in matched]
    for index, record in enumerate(matched):
        figures = [column for column in kept if column in _IN_THE_UNIT and record.get(column)]
        if figures and parse_unit(record["unit"]) != parse_unit(table.cell(index, "unit")):
            table.reject(index, "unit", _("The unit changes, so give %s again too.") % ", ".join(figures))


@transaction.atomic
def save_measurands(round: Round, definitions: Sequence[evaluation.Measurand], *, actor: Actor) -> None:
    """Store checked definitions, in place of those with the same sample and name."""
    round = locked_for_coordinator(round, actor)
    samples = _samples_named(round, [item.sample for item in definitions], actor)
    existing = {(item.sample_id, item.name): item for item in round.measurands.select_related("sample")}
    added: dict[tuple[int, str], Measurand] = {}
    for definition in definitions:
        sample = samples[folded(definition.sample)]
        if measurand := existing.get((sample.pk, definition.name)):
            _update(round, measurand, definition, actor)
        else:
            added[sample.pk, definition.name] = Measurand(round=round, sample=sample, **_fields(definition))
    if added:
        Measurand.objects.bulk_create(added.values())
        records = [measurand_record(item.definition()) for item in added.values()]
        record_in(round, actor, "measurands.add", after={"measurands": records})
        note_change(round, _("New measurands: %s.") % ", ".join(dict.fromkeys(item.name for item in added.values())))


def _samples_named(round: Round, names: Sequence[str], actor: Actor) -> dict[str, Sample]:
    samples = {folded(sample.name): sample for sample in round.samples.all()}
    for name in dict.fromkeys(names):
        if folded(name) not in samples:
            unused = samples.pop("") if "" in samples and not samples[""].measurands.exists() else None
            samples[folded(name)] = save_sample(round, unused.pk if unused else None, name=name, actor=actor)
    if any(folded(name) not in samples for name in names):
        raise Invalid(_("Some measurands name their sample and others do not."))
    return samples


def _fields(definition: evaluation.Measurand) -> dict[str, object]:
    fields = {column: getattr(definition, column) for column in ("name", "unit", *STATED_COLUMNS)}
    return fields | {"options": dict(definition.options)}


def _update(round: Round, measurand: Measurand, definition: evaluation.Measurand, actor: Actor) -> None:
    if (definition.name, definition.unit) != (measurand.name, measurand.unit):
        _change_layout(round, "unit" if definition.name == measurand.name else "measurand")
    label = str(measurand)
    changes = apply_changes(measurand, _fields(definition))
    if changes["after"].keys() & set(PUBLIC_COLUMNS):
        note_change(round, _("The plausible range or the decimals have changed for %s.") % definition.name)
    if changes["after"]:
        record_in(
            round, actor, "measurand.update", before={"measurand": label} | changes["before"], after=changes["after"]
        )


@transaction.atomic
def update_measurand(round: Round, measurand_id: int, table: Table, *, actor: Actor) -> None:
    """Redefine a measurand from a table of one row."""
    round = locked_for_coordinator(round, actor)
    measurand = _measurand(round, measurand_id)
    (definition,) = read_measurands(table, find_scheme(round.scheme), round.options)
    if measurand.sample.measurands.exclude(pk=measurand.pk).filter(name=definition.name).exists():
        raise Invalid(_("The sample already has a measurand of this name."), "measurand")
    _update(round, measurand, definition, actor)


@transaction.atomic
def remove_measurand(round: Round, measurand_id: int, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    measurand = _measurand(round, measurand_id)
    _change_layout(round)
    if round.status != Round.Status.DRAFT and round.measurands.count() == 1:
        raise Conflict(_("A round that has been opened needs at least one measurand."))
    record_in(round, actor, "measurand.remove", before=measurand_record(measurand.definition()))
    measurand.delete()


@transaction.atomic
def choose_assigned(
    round: Round,
    key: tuple[str, str],
    *,
    source: str,
    value: str = "",
    uncertainty: str = "",
    reason: str,
    actor: Actor,
) -> None:
    """`source` is a value of the option `assigned_from`, or "own" for `value`. The reference value stays."""
    round = locked_for_coordinator(round, actor)
    measurand = round.measurands.filter(sample__name=key[0], name=key[1]).first()
    if measurand is None:
        raise NotFound
    record: dict[str, str] = {name: Number(cell) for name, cell in measurand_record(measurand.definition()).items()}
    if source == "reference" and not measurand.reference_value:
        raise Invalid(_("There is no reference value."), "source")
    if source == "own":
        if not value:
            raise Invalid(_("Give the value."), "value")
        record |= {"chosen_value": value, "chosen_u": uncertainty, "assigned_from": ""}
    else:
        record |= {"chosen_value": "", "chosen_u": "", "assigned_from": source}
    record["assigned_reason"] = reason
    update_measurand(round, measurand.pk, records_table([record], "", MEASURANDS), actor=actor)


def _measurand(round: Round, measurand_id: int) -> Measurand:
    measurand = round.measurands.filter(pk=measurand_id).first()
    if measurand is None:
        raise NotFound
    return measurand


@transaction.atomic
def set_techniques(round: Round, techniques: Sequence[evaluation.Technique], *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    before = techniques_of(round)
    # With no list any code is taken, so a first list could rule out codes that are in use.
    if {item.code for item in before} - {item.code for item in techniques} or (techniques and not before):
        _change_layout(round)
    elif tuple(techniques) != before:
        note_change(round, _("The list of techniques has changed."))
    round.techniques.all().delete()
    Technique.objects.bulk_create(Technique(round=round, **asdict(item)) for item in techniques)
    lists = ({"techniques": [asdict(item) for item in listed]} for listed in (before, techniques))
    record_in(round, actor, "round.techniques", before=next(lists), after=next(lists))


@transaction.atomic
def set_method(round: Round, *, scheme: str, options: Mapping[str, object], actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    changes = apply_changes(round, checked_method(round, scheme, options))
    record_in(round, actor, "round.method", **changes)
    if changes["after"]:
        note_change(round, _("The criteria of assessment have changed."))


def checked_method(round: Round, scheme: str, options: Mapping[str, object]) -> dict[str, Any]:
    """The `scheme` and `options` as they are stored, if every measurand can be evaluated by them."""
    try:
        preset, parsed = find_scheme(scheme), parse_options(options)
    except CellError as error:
        raise Invalid(error) from None
    measurands = measurands_of(round) or (evaluation.Measurand("", "%"),)
    for measurand in measurands:
        if conflict := sigma_conflict(preset.options(parsed, measurand.options), measurand.unit):
            raise Invalid(f"{measurand.label}: {conflict}".removeprefix(": "))
    return {"scheme": preset.name, "options": parsed}
