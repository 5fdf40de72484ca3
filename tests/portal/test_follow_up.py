"""Review, preliminary scores, appeals, amendments, history, sharing, search and the audit trail."""

import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction
from django.utils import timezone

from ptportal.accounts.actors import OPERATOR
from ptportal.appeals.models import Appeal
from ptportal.audit.actions import apply_changes
from ptportal.audit.models import Event
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_due_jobs
from ptportal.records.models import Share
from ptportal.refusals import Conflict
from ptportal.results.actions.submitting import submit
from ptportal.rounds.actions.enrolment import extend_deadline
from ptportal.rounds.actions.lifecycle import open_round, reopen_round
from ptportal.scoring.actions import publish, request_evaluation
from ptportal.scoring.queries import PUBLICATION_JOB
from tests.portal.world import browser_of, mail_to, next_week, text


def evaluate_again(world):
    request_evaluation(world.round, actor=world.coordinator)
    run_due_jobs()


def test_the_review_leads_to_what_needs_a_decision_and_takes_a_value_with_its_reason(
    world, coordinator, coordinator_api
):
    world.fill().evaluate()
    assert "fewer than 12" in text(coordinator.get("/rounds/R1/evaluation/review/"))
    page, choice = "/rounds/R1/evaluation/review/?measurand=2", {"source": "own", "reason": "By isotope dilution"}
    assert coordinator.post(page, choice).status_code == 400
    assert coordinator.post(page, choice | {"value": "49,5", "uncertainty": "0,2"}).status_code == 302
    assert coordinator_api.send("POST", "rounds/R1/publish/").status_code == 409
    evaluate_again(world)
    zinc = coordinator_api.get("rounds/R1/measurands/").json()["results"][1]
    assert (zinc["assigned"], zinc["assigned_u"], zinc["sigma_pt"]) == (49.5, 0.2, 4.3917)
    assert "By isotope dilution" in text(coordinator.get(page))


def test_a_value_of_ones_own_leaves_the_reference_value_to_go_back_to(world, coordinator, coordinator_api):
    def iron():
        evaluate_again(world)
        row = coordinator_api.get("rounds/R1/measurands/").json()["results"][0]
        return row["assigned"], row["assigned_u"], row["assigned_from"]

    world.fill().evaluate()
    page, before = "/rounds/R1/evaluation/review/?measurand=1", world.round.measurands.first().definition()
    coordinator.post(page, {"source": "own", "value": "750", "uncertainty": "3", "reason": "Measured again"})
    assert "750 ± 3 mg/kg" in text(coordinator.get(page))
    assert coordinator.get("/rounds/R1/evaluation/publish/").status_code == 409
    assert iron() == (750, 3, "chosen")
    score = text(coordinator.get(f"/rounds/R1/dashboard/0/?participant={min(world.own.code, world.rival.code)}"))
    assert "The coordinator chose it, in place of the reference value, 731.942." in score
    coordinator.post(page, {"source": "reference", "reason": "Back"})
    assert iron() == (731.942, 1.8365, "reference")
    assert replace(world.round.measurands.first().definition(), options={}, assigned_reason="") == before


def test_preliminary_scores_are_marked_and_open_nothing_else(world, coordinator, participant, participant_api):
    world.fill().evaluate()
    coordinator.post("/rounds/R1/evaluation/release/", {"version": 1})
    evaluate_again(world)
    page = text(participant.get("/rounds/R1/dashboard/?version=2"))
    assert ("Preliminary scores" in page, "version=1" in page, "Your report" in page) == (True, True, False)
    for route in ("scores/", "scores/?version=1", "report/", "archive/", "certificate/"):
        assert participant_api.get(f"rounds/R1/{route}").status_code == 404
    with pytest.raises(Conflict, match="preliminary"):
        reopen_round(world.round, deadline=next_week(), actor=world.coordinator)


def test_an_upheld_appeal_ends_in_an_amendment_that_lists_what_changed_and_tells_whom_it_affects(world, coordinator):
    world.fill().publish()
    rival, evidence = browser_of(world.rival.user), SimpleUploadedFile("run.html", b"<script>")
    rival.post("/rounds/R1/appeals/new/", {"kind": "correction", "about": "Fe", "text": "A slip", "evidence": evidence})
    address = Appeal.objects.get().get_absolute_url()
    assert address in mail_to(world.coordinator.email)[-1].body
    assert coordinator.get(f"{address}evidence/")["Content-Disposition"].startswith("attachment")
    assert rival.post(address, {"status": "upheld", "answer": "Myself"}).status_code == 403
    assert [coordinator.post(address, {"status": "upheld", "answer": "Agreed"}).status_code for _ in "12"] == [302, 409]

    entry = world.rival.entry(
        {"measurand": "Fe", "technique": "5.1", "value": "735"}, {"measurand": "Zn", "value": "47"}
    )
    submit(world.rival.participation, entry, way="form", reason="On appeal", actor=world.coordinator)
    evaluate_again(world)
    publish(world.round, reason="One result corrected", actor=world.coordinator)
    Job.objects.filter(kind=PUBLICATION_JOB).delete()
    assert mail_to(world.rival.email)[-1].subject.endswith("an amendment changes your signals")
    assert "None of your signals has changed" in mail_to(world.own.email)[-1].body
    for page in ("dashboard", "evaluation"):
        assert "One signal differs" in text(rival.get(f"/rounds/R1/{page}/"))
        assert "superseded by version 2" in text(rival.get(f"/rounds/R1/{page}/?version=1"))


@pytest.fixture
def history(world):
    """Three rounds in which the laboratory's iron is high."""
    for number, value in enumerate((830, 740, 835), 2):
        world.round = world.draft(f"R{number}", deadline=next_week() + timedelta(days=number))
        world.own.join(world.round, world.coordinator)
        open_round(world.round, actor=world.coordinator)
        world.own.submit({"measurand": "Fe", "technique": "1.2", "value": value})
        apply_changes(world.publish().round, {"closed_at": world.round.deadline})
    return f"/laboratories/{world.own.laboratory.pk}/history/"


def test_the_history_has_the_share_the_run_rules_and_corrective_actions(history, participant):
    account = {"cause": "Old calibration", "action": "Calibrated anew"}
    assert participant.post("/rounds/R3/dashboard/0/", account).status_code == 409
    assert participant.post("/rounds/R4/dashboard/0/", account).status_code == 302
    page = text(participant.get(history + "?measurand=Fe&technique=XRF"))
    for expected in ("33 %", "Two of three beyond 2", "Fe by XRF", "Old calibration → Calibrated anew"):
        assert expected in page


def test_a_coordinator_sees_only_their_own_programmes_part_of_a_history(world, history):
    stranger = world.stranger()
    world.own.laboratory.programmes.add(stranger.programmes.get())
    assert "No round with this laboratory" in text(browser_of(stranger).get(history))


def test_a_shared_link_is_logged_expires_and_can_be_revoked(world, history, participant, coordinator, client):
    def link():
        return re.search(r"/record/[\w-]+/", text(participant.post(shares, {"recipient": "Assessor", "days": 5})))[0]

    shares = history.replace("history", "shares")
    assert coordinator.post(shares, {"recipient": "Anyone", "days": 5}).status_code == 403
    first = link()
    page = re.sub(r' d="[^"]*"', "", text(client.get(first)))  # A path such as M482 looks like a code.
    assert ("Ownlab Institute" in page, world.own.code in page) == (True, False)
    assert (Share.objects.get().uses.count(), Event.objects.filter(action="share.use").count()) == (1, 1)
    participant.post(f"{shares}{Share.objects.get().key}/revoke/")
    assert (client.get(first).status_code, "was revoked" in text(client.get(first))) == (404, True)
    second = link()
    Share.objects.update(expires_at=timezone.now())
    assert client.get(second).status_code == 404


def test_trends_and_search(world, history, coordinator):
    def found(query):
        return text(coordinator.get(f"{programme}search/?format=csv&{query}")).count("\n") - 1

    programme, day = world.programme.get_absolute_url(), world.round.day
    assert "R3: 100 %" in text(coordinator.get(f"{programme}trends/"))
    queries = [
        "laboratory=ownlab",
        "laboratory=rival",
        "measurand=fe",
        "technique=x-ray",
        "technique=5.1",
        f"since={day}",
    ]
    assert list(map(found, queries)) == [3, 0, 3, 3, 0, 1]
    assert "Found: 3" in text(coordinator.get(f"{programme}search/?technique=1.2"))
    assert "ends before it starts" in text(coordinator.get(f"{programme}search/?since=2030-01-02&until=2030-01-01"))


def test_a_round_that_is_closed_early_is_dated_by_its_closing(world, coordinator):
    extend_deadline(world.fill().own.participation, deadline=next_week() + timedelta(days=1), actor=world.coordinator)
    page = text(coordinator.get("/rounds/R1/close/"))
    assert ("deadline is still ahead" in page, f"ends these extensions: {world.own.code}" in page) == (True, True)
    assert world.round.day == world.round.deadline.date()
    assert world.evaluate().round.day == world.round.closed_at.date() < world.round.deadline.date()


def test_the_audit_trail_is_searched_exported_and_kept_to_its_programme(world, coordinator):
    world.stranger()
    world.fill().publish()
    address = f"{world.programme.get_absolute_url()}audit/"
    assert "Found: 1<" in text(coordinator.get(address + "?text=round.publish+coordinator"))
    assert "Found: 0<" in text(coordinator.get(address + "?text=round.publish+-coordinator"))
    assert "Found: 1<" in text(coordinator.get(address + "?text=round.publish+-document"))
    exported = text(coordinator.get(address + "?format=csv"))
    assert '""status"": ""evaluated""' in exported
    assert ("laboratory.add_member" in exported, "Waters" in exported) == (True, False)


@pytest.mark.parametrize(
    "tamper",
    [
        lambda events: events.delete(),
        lambda events: events.update(actor_label=str(OPERATOR)),
        lambda events: events.update(redacted=True, action="x"),
    ],
)
def test_the_database_refuses_to_alter_the_audit_trail(world, tamper):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        tamper(Event.objects.all())


def test_the_audit_trail_has_the_figures_that_a_revision_changed(world):
    zinc = {"measurand": "Zn", "value": "51"}
    world.own.submit({"measurand": "Fe", "value": "6.7", "uncertainty": "0.3"}, zinc)
    world.own.submit({"measurand": "Fe", "value": "0.67"}, zinc)
    event = Event.objects.filter(action="results.submit").latest("pk")
    assert (event.before["results"], event.after["results"]) == ({"Fe": "6.7 ± 0.3"}, {"Fe": "0.67"})
