from dataclasses import replace

import pytest

from ptportal.jobs.running import run_due_jobs
from ptportal.refusals import Conflict
from ptportal.results.actions.revising import request_revision
from ptportal.rounds.actions.definition import save_measurands, set_method
from ptportal.scoring.actions import request_evaluation
from tests.portal.world import IRON, mail_to, text

UNEVEN = "measurand,item,1,2\nFe,1,700,701\nFe,2,730,732\nFe,3,760,759"


def test_readings_are_judged_at_once_replace_their_study_and_warn_before_publication(world, coordinator):
    for table in ("measurand,item,value\nFe,1,5", UNEVEN):
        coordinator.post("/rounds/R1/items/readings/", {"kind": "homogeneity", "name": "jars", "table": table})
    page = text(coordinator.get("/rounds/R1/items/"))
    assert ("6 readings" in page, "one reading" in page, "Not homogeneous" in page) == (True, False, True)
    world.fill().evaluate()
    assert "Fe: The items differ by more than 0.3σ" in text(coordinator.get("/rounds/R1/evaluation/publish/"))
    coordinator.post(f"/rounds/R1/items/studies/{world.round.studies.last().pk}/remove/")
    assert "have changed since" in text(coordinator.get("/rounds/R1/evaluation/"))
    assert "Not homogeneous" in text(coordinator.get("/rounds/R1/evaluation/measurands/1/"))


def test_readings_follow_a_change_of_unit(world, coordinator):
    coordinator.post("/rounds/R1/items/readings/", {"kind": "homogeneity", "table": UNEVEN})
    save_measurands(world.round, [replace(IRON, unit="g/kg", reference_value="0.73")], actor=world.coordinator)
    assert "0.73033" in text(coordinator.get("/rounds/R1/items/"))


def data_set(technique, *values, **more):
    return [
        {"measurand": "Fe", "technique": technique, "replicate": at, "value": value} | more
        for at, value in enumerate(values, 1)
    ]


@pytest.fixture
def certification(world):
    set_method(world.round, scheme="certification", options={}, actor=world.coordinator)
    world.own.submit(
        *data_set("1.2", 700, 702, sample_mass="500 mg", calibration="standard addition"), *data_set("5.1", 720, 724)
    )
    world.rival.submit(*data_set("1.2", 710, 713, calibration="Rivalium's own standards"))
    return world.evaluate()


def evaluated_again(world, api, table):
    request_evaluation(world.round, actor=world.coordinator)
    run_due_jobs()
    return api.get(f"rounds/R1/{table}/").json()["results"]


def test_only_the_data_set_that_was_asked_for_can_be_revised_once_and_is_marked(
    certification, coordinator, coordinator_api
):
    own, first = certification.own, data_set("1.2", 700, 702, sample_mass="0.500", calibration="standard addition")
    with pytest.raises(Conflict, match="takes no more"):
        own.submit(*first, *data_set("5.1", 708, 709))
    position = certification.round.evaluations.get().scores.get(technique="5.1").position
    coordinator.post(f"/rounds/R1/evaluation/revise/{position}/", {"message": "Check the blank"})
    assert "check Fe (5.1)" in mail_to(own.email)[-1].body
    with pytest.raises(Conflict, match="only what was asked for"):
        own.submit(*data_set("1.2", 709, 710), *data_set("5.1", 708, 709))
    assert not own.submit(*first, *data_set("5.1", 708, 709)).late
    with pytest.raises(Conflict, match="takes no more"):
        own.submit(*first, *data_set("5.1", 1, 2))
    sets = evaluated_again(certification, coordinator_api, "data-sets")
    assert {(row["single_values"], row["revised"], row["sample_mass"], row["calibration"]) for row in sets} == {
        ("700; 702", "", "0.500", "Standard addition"),
        ("708; 709", "yes", "", ""),
        ("710; 713", "", "", "Other"),
    }


def test_a_technique_is_held_out_and_a_term_is_entered(certification, coordinator, coordinator_api):
    coordinator.post("/rounds/R1/evaluation/hold-out/", {"technique": "5.1", "reason": "A cross-check"})
    coordinator.post("/rounds/R1/items/budget/", {"table": "measurand,term,u_percent,source\nFe,transport,1,Our trial"})
    iron = evaluated_again(certification, coordinator_api, "measurands")[0]
    assert (iron["assigned"], iron["certified"], iron["certified_u"]) == (706.25, 706, 18)
    page = text(coordinator.get("/rounds/R1/evaluation/measurands/1/"))
    assert [word for word in ("Held-out results", "Our trial", "706 ± 18 mg/kg", "Mandel") if word not in page] == []


def test_the_preview_of_a_revision_refuses_other_changes_and_shows_what_becomes_other(certification, participant):
    asked = {"measurand": "Fe", "technique": "5.1", "message": "Check the blank"}
    request_revision(certification.own.participation, **asked, actor=certification.coordinator)
    assert "Check the blank" in text(participant.get("/rounds/R1/results/enter/"))
    table = "measurand,technique,value,sample mass,calibration\nFe,5.1,709,250 mg,Pure metal"
    page = text(participant.post("/rounds/R1/results/upload/", {"pasted": table}, follow=True))
    assert [
        words for words in ("Send these as before: Fe (1.2)", "0.250", "“Other”: Pure metal") if words not in page
    ] == []
    assert "Confirm and submit" not in page


def test_a_certification_without_values_needs_decisions_and_warns_before_publication(world, coordinator):
    set_method(world.round, scheme="certification", options={}, actor=world.coordinator)
    world.own.submit(*data_set("1.2", 700, 702))
    world.evaluate()
    page = text(coordinator.get("/rounds/R1/evaluation/"))
    assert ("2 measurands may need a decision" in page, "preliminary scores" in page) == (True, False)
    assert "No measurand has an assigned value" in text(coordinator.get("/rounds/R1/evaluation/publish/"))
