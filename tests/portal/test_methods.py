from evaluation.schemes.options import CHOICES, OPTION_NAMES
from evaluation.schemes.presets import SCHEMES
from ptportal.jobs.running import run_due_jobs
from ptportal.rounds.method_words import CHOICE_WORDS, OPTION_GROUPS, OPTION_WORDS, SCHEME_WORDS
from tests.portal.world import text


def test_every_scheme_option_and_choice_has_its_words_and_its_place():
    assert set(SCHEME_WORDS) == set(SCHEMES)
    assert set(OPTION_WORDS) == set(OPTION_NAMES) == {name for _, names in OPTION_GROUPS for name in names}
    assert {name: tuple(words) for name, words in CHOICE_WORDS.items()} == CHOICES


def test_a_trial_shows_what_would_change_and_changes_nothing_until_adopted(world, coordinator):
    world.fill().evaluate()
    other = {"scheme": "iso13528", "sigma_rule": "percent", "sigma_value": "1"}
    address = coordinator.post("/rounds/R1/method/trials/new/", other).url
    assert "Waiting for a worker" in text(coordinator.get(address))
    run_due_jobs()
    assert "One signal would change" in text(coordinator.get(address))
    changes = {row["participant"]: row["signal_after"] for row in world.round.trials.get().outcome["changes"]}
    assert changes == {world.own.code: "action"}
    world.round.refresh_from_db()
    assert (world.round.options, world.round.evaluations.count()) == ({}, 1)
    coordinator.post(address)
    run_due_jobs()
    assert world.round.evaluations.first().options == {"sigma_rule": "percent", "sigma_value": 1}


def test_a_method_that_cannot_work_is_not_tried(world, coordinator):
    world.fill().evaluate()
    refused = coordinator.post("/rounds/R1/method/trials/new/", {"scheme": "iso20612", "sigma_rule": "precision"})
    assert "needs sigma_reproducibility" in text(refused)


def test_the_dashboard_shows_the_scores_of_the_round_s_scheme(world, coordinator, participant):
    coordinator.post("/rounds/R1/method/", {"scheme": "fitness-for-purpose"})
    world.fill().publish()
    page = text(participant.get("/rounds/R1/dashboard/"))
    assert all(
        heading in page for heading in ("z (k\xa0=\xa00.5)", "u (k\xa0=\xa01.5)", "Agrees", "Fit for this level")
    )
