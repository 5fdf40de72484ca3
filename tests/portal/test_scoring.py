from dataclasses import replace

import pytest

import evaluation
from evaluation.columns import COLUMNS
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_due_jobs, run_here
from ptportal.rounds.actions.definition import save_measurands, set_method
from ptportal.rounds.actions.lifecycle import reopen_round
from ptportal.scoring import storing
from ptportal.scoring.models import Evaluation, Score
from ptportal.scoring.queries import DASHBOARDS_JOB, SCORE_FIELDS
from tests.portal.world import IRON, next_week, text


def post(api, action, data=None):
    return api.send("POST", f"rounds/R1/{action}/", data)


def status(api):
    return api.get("rounds/R1/").json()["status"]


def test_a_round_goes_from_closing_to_published_scores(world, coordinator_api, participant_api):
    world.fill()
    assert post(coordinator_api, "publish").status_code == 409
    assert post(coordinator_api, "close").status_code == 202
    assert post(coordinator_api, "close").status_code == 409
    assert status(coordinator_api) == "closed"
    run_due_jobs()
    assert status(coordinator_api) == "evaluated"
    assert participant_api.get("rounds/R1/scores/").status_code == 404
    assert post(coordinator_api, "publish").json()["status"] == "published"

    (iron,) = participant_api.get(f"rounds/R1/scores/?participant={world.own.code}&measurand=Fe").json()["results"]
    sigma = 0.02 * 731.942e-6**0.8495 * 1e6
    assert iron["z"] == pytest.approx((700 - 731.942) / sigma, rel=1e-12)
    assert (iron["z_prime"], iron["signal"], iron["reported"]) == (None, "acceptable", "700.0")
    assert list(iron) == list(COLUMNS["scores"])


def test_the_score_model_has_every_column_of_the_table():
    assert set(SCORE_FIELDS) == {field.name for field in Score._meta.fields} - {"pk", "evaluation", "position"}


def test_a_round_with_no_results_is_evaluated_and_shown(world, coordinator, participant):
    world.publish()
    assert "No results were reported" in text(coordinator.get("/rounds/R1/evaluation/"))
    assert "no scores" in text(participant.get("/rounds/R1/dashboard/"))


@pytest.mark.parametrize("change", ["reference", "option", "decision"])
def test_a_stale_evaluation_cannot_be_published(world, coordinator_api, change):
    world.fill().evaluate()
    if change == "reference":
        save_measurands(world.round, [replace(IRON, reference_value="700")], actor=world.coordinator)
    elif change == "option":
        set_method(world.round, scheme="iso13528", options={"min_results": 3}, actor=world.coordinator)
    else:
        decision = {"participant": world.rival.code, "measurand": "Zn", "flag": "excluded", "reason": "Wrong sample"}
        assert post(coordinator_api, "decisions", decision).status_code == 201
    assert post(coordinator_api, "publish").status_code == 409
    assert post(coordinator_api, "evaluate").json()["status"] == "closed"
    run_due_jobs()
    assert post(coordinator_api, "publish", {"version": 1}).status_code == 409
    assert post(coordinator_api, "publish").json()["published_version"] == 2


def test_an_amendment_needs_a_reason_and_is_hidden_until_published(world, coordinator_api, participant_api):
    def assigned(query=""):
        return participant_api.get(f"rounds/R1/measurands/{query}").json()["results"][0]["assigned"]

    world.fill().publish()
    save_measurands(world.round, [replace(IRON, reference_value="700")], actor=world.coordinator)
    post(coordinator_api, "evaluate")
    run_due_jobs()
    assert (status(participant_api), assigned()) == ("published", 731.942)
    assert participant_api.get("rounds/R1/measurands/?version=2").status_code == 404
    assert participant_api.get("rounds/R1/evaluations/").json()["count"] == 1
    assert post(coordinator_api, "publish").status_code == 400
    assert post(coordinator_api, "publish", {"reason": "A slip in the certificate"}).status_code == 200
    assert (assigned(), assigned("?version=1")) == (700, 731.942)


def test_a_decision_must_meet_a_result(world, coordinator_api):
    decision = {"participant": world.own.code, "measurand": "Fe", "flag": "excluded", "reason": "None sent"}
    assert "has no result" in post(coordinator_api, "decisions", decision).json()["detail"]


def test_a_decision_is_made_and_withdrawn_on_the_measurands_page(world, coordinator):
    world.fill().evaluate()
    coordinator.post("/rounds/R1/evaluation/measurands/2/", {"result": 0, "flag": "excluded", "reason": "Spilt"})
    decision = world.round.decisions.get()
    assert (decision.participant, decision.measurand) == (world.rival.code, "Zn")
    assert "have changed" in text(coordinator.get("/rounds/R1/evaluation/"))
    coordinator.post(f"/rounds/R1/evaluation/decisions/{decision.pk}/withdraw/")
    assert "Ready for your review" in text(coordinator.get("/rounds/R1/evaluation/"))


def test_a_failed_job_stores_nothing_shows_its_cause_and_can_be_retried(world, coordinator, monkeypatch):
    def fail(*_):
        raise OSError("The disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(storing, "insert_columns", fail)
        world.fill().evaluate()
    assert (world.round.status, Evaluation.objects.count(), Score.objects.count()) == ("closed", 0, 0)
    assert "The disk is full" in text(coordinator.get("/rounds/R1/evaluation/"))
    coordinator.post("/rounds/R1/evaluation/again/")
    assert "Waiting for a worker" in text(coordinator.get("/rounds/R1/evaluation/"))
    run_due_jobs()
    assert (Evaluation.objects.get().version, Score.objects.count()) == (1, 8)


def test_an_evaluation_of_a_round_that_was_reopened_meanwhile_is_dropped(world, monkeypatch):
    real = evaluation.evaluate

    def reopen_midway(*arguments):
        reopen_round(world.round, deadline=next_week(), actor=world.coordinator)
        return real(*arguments)

    monkeypatch.setattr(evaluation, "evaluate", reopen_midway)
    world.fill().evaluate()
    assert (world.round.status, Evaluation.objects.count(), Job.objects.last().status) == ("open", 0, "done")


def test_the_dashboard_shows_each_result_beside_its_assigned_value(world, participant):
    world.fill().publish()
    page = text(participant.get("/rounds/R1/dashboard/"))
    for figure in (">700.0<", ">731.942<", ">−0.7<", "Acceptable"):
        assert figure in page
    assert "<title>Fe: z = -0.7, acceptable</title>" in page


@pytest.mark.parametrize("query", ["version=x", "version=99999999999999999999", "page=0", "format=xml", "version=²"])
def test_an_odd_query_is_a_404(world, coordinator_api, query):
    world.fill().evaluate()
    response = coordinator_api.get(f"rounds/R1/scores/?{query}")
    assert (response.status_code, response["Content-Type"]) == (404, "application/problem+json")


def test_a_stored_dashboard_is_the_one_that_the_page_would_make_and_only_its_own(world, participant):
    def scores():
        return text(participant.get("/rounds/R1/dashboard/")).partition('class="tiles"')[2]

    version, live = world.fill().publish().round.evaluations.get(), scores()
    run_here(DASHBOARDS_JOB, version.pk, evaluation_id=version.pk)
    Score.objects.all().delete()
    assert (scores(), "700.0" in live, "868.44" in live) == (live, True, False)
