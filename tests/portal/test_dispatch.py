"""Subsets under blind labels, items and parcels."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation import InputError, Measurand
from evaluation.tables.results import RESULTS
from evaluation.tables.sources import records_table
from ptportal.dispatch.actions import draw_samples
from ptportal.refusals import Conflict
from ptportal.results.entries import entries_of, read_for_all
from ptportal.rounds.actions.definition import save_measurands
from ptportal.rounds.actions.lifecycle import open_round
from ptportal.rounds.actions.starting import start_round
from ptportal.rounds.allocation import draw
from ptportal.rounds.queries import measurands_of
from tests.evaluation.builders import SEEDED
from tests.portal.world import mail_to, text

LEVELS = {f"Level{number:02}": 10.0 * number for number in (7, 2, 12, 4, 9, 1, 11, 3, 6, 10, 5, 8)}


@pytest.fixture
def blind(world):
    measurands = [
        Measurand("Fe", "mg/kg", sample, reference_value=str(level), plausible_max=str(level * 77.7))
        for sample, level in LEVELS.items()
    ]
    world.round = world.draft("B1", measurands, samples=list(LEVELS))
    world.own.join(world.round, world.coordinator)
    draw_samples(world.round, samples_each=3, actor=world.coordinator)
    world.rival.join(world.round, world.coordinator)
    open_round(world.round, actor=world.coordinator)
    world.round.refresh_from_db()
    return world


def items_of(lab):
    return dict(lab.participation.items.values_list("label", "sample__name"))


@SEEDED
@given(st.integers(2, 12).flatmap(lambda count: st.tuples(st.just(count), st.integers(count, 20))), st.integers(1, 30))
def test_everyone_gets_a_low_and_a_high_sample_and_each_sample_is_used_alike(sizes, participants):
    (count, samples), used = sizes, Counter()
    for _ in range(participants):
        drawn = draw(range(samples), count, used)
        assert len(set(drawn)) == count
        assert min(drawn) <= (samples - 1) / 2 <= max(drawn)
    lowest_band = [used[sample] for sample in range(samples // count)]
    assert max(lowest_band) - min(lowest_band) <= 1


def test_a_participant_knows_its_samples_only_by_their_labels(blind, participant, participant_api):
    items = items_of(blind.own)
    assert sorted((LEVELS[sample] - 1) // 40 for sample in items.values()) == [0, 1, 2]
    pages = [participant.get(f"/rounds/B1/{page}") for page in ("", "results/enter/", "results/template.csv")]
    for page in map(text, [*pages, participant_api.get("rounds/B1/")]):
        assert all(label in page for label in items)
        assert not re.search(r"Level\d|" + "|".join(re.escape(str(level * 77.7)) for level in LEVELS.values()), page)
    for sample in (next(iter(items.values())), next(iter(items_of(blind.rival)))):
        with pytest.raises(InputError):
            blind.own.submit({"sample": sample, "measurand": "Fe", "value": 1})


def test_each_result_is_scored_against_the_sample_behind_its_label(blind, participant, coordinator_api):
    items = items_of(blind.own)
    blind.own.submit(
        *({"sample": label, "measurand": "Fe", "value": LEVELS[sample]} for label, sample in items.items())
    )
    label, sample = next(iter(items.items()))
    decision = {"participant": blind.own.code, "sample": sample, "measurand": "Fe", "flag": "excluded", "reason": "Why"}
    assert coordinator_api.send("POST", "rounds/B1/decisions/", decision).status_code == 201
    blind.publish()
    scores = coordinator_api.get("rounds/B1/scores/").json()["results"]
    assert {row["sample"]: (row["z"], row["flag"]) for row in scores} == {
        name: (0, "excluded" * (name == sample)) for name in items.values()
    }
    assert f"Your item {label} was sample {sample}" in text(participant.get("/rounds/B1/dashboard/"))


def test_an_import_takes_a_label_or_a_name_but_not_anothers_item(blind):
    def imported(sample):
        rows = [{"participant": blind.own.code, "sample": sample, "measurand": "Fe", "value": 1}]
        return entries_of(read_for_all(blind.round, records_table(rows, "", RESULTS)), 0)[blind.own.code].columns[
            "sample"
        ]

    label, sample = next(iter(items_of(blind.own).items()))
    assert imported(label.lower()) == imported(sample) == [label]
    for other in next(iter(items_of(blind.rival).items())):
        with pytest.raises(InputError, match="was not given this item"):
            imported(other)


def test_subsets_need_levels_and_are_settled_once_the_round_is_open(world):
    round = world.draft("B2", [Measurand("Fe", "mg/kg", name) for name in "ABC"], samples=list("ABC"))
    with pytest.raises(Conflict, match="Give every sample a level"):
        draw_samples(round, samples_each=2, actor=world.coordinator)
    with pytest.raises(Conflict, match="has been opened"):
        draw_samples(world.round, samples_each=2, actor=world.coordinator)


def test_a_parcel_is_sent_lost_replaced_and_received(world, coordinator, participant):
    code = world.own.code
    coordinator.post("/rounds/R1/dispatch/items/", {"table": f"participant,area,load\n{code},12.6 cm²,0.41 mg"})
    coordinator.post("/rounds/R1/dispatch/", {"carrier": "Post", f"tracking:{code}": "TRACK-1"})
    assert "Post TRACK-1" in mail_to(world.own.email)[-1].body
    assert "Load: 0.41 mg" in text(participant.get("/rounds/R1/"))
    assert coordinator.post("/rounds/R1/dispatch/", {f"send:{code}": "on"}).status_code == 400
    participant.post("/rounds/R1/dispatch/receipt/", {"status": "lost"})
    assert mail_to(world.coordinator.email)[-1].subject.endswith("items need replacing")
    coordinator.post("/rounds/R1/dispatch/", {"everyone": ""})
    participant.post("/rounds/R1/dispatch/receipt/", {"status": "received"})
    assert [item.status for item in world.own.participation.shipments.all()] == ["received", "lost"]
    assert world.rival.participation.shipments.count() == 1


@pytest.mark.parametrize("sheet", ["labels", "packing-list"])
def test_nothing_in_a_parcel_shows_a_code_or_a_hidden_sample(blind, coordinator, sheet):
    page = text(coordinator.get(f"/rounds/B1/dispatch/{sheet}/"))
    assert all(label in page for label in [*items_of(blind.own), "Ownlab Institute"])
    assert not re.search(rf"Level\d|[ >]{blind.own.code}\b", page)


def test_the_coordinator_is_warned_if_the_measurands_tell_the_samples_apart(blind, coordinator):
    def warned():
        return ["samples differ" in text(coordinator.get(f"/rounds/B1/{page}/")) for page in ("measurands", "dispatch")]

    assert warned() == [False, False]
    save_measurands(blind.round, [Measurand("Zn", "mg/kg", "Level07")], actor=blind.coordinator)
    assert warned() == [True, True]


def test_the_same_change_in_every_sample_is_one_notice(blind):
    changed = [replace(measurand, plausible_max="9999") for measurand in measurands_of(blind.round)]
    save_measurands(blind.round, changed, actor=blind.coordinator)
    assert blind.round.notices.count() == 1


def test_a_copy_says_that_its_samples_need_levels_before_it_can_open(blind, coordinator):
    details = {"code": "B2", "title": "Again", "material": "Soil", "deadline": blind.round.deadline}
    start_round(blind.programme, copy_of=blind.round, **details, actor=blind.coordinator)
    page = text(coordinator.get("/rounds/B2/"))
    assert ("Give every sample a level" in page, "Open the round" in page) == (True, False)
