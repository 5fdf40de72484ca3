"""A withdrawn laboratory is told so, and every page agrees."""

from ptportal.jobs.models import Job
from ptportal.jobs.running import run_due_jobs
from ptportal.rounds.actions.enrolment import set_withdrawn
from ptportal.scoring.actions import publish, request_evaluation
from ptportal.scoring.queries import PUBLICATION_JOB
from tests.portal.world import mail_to, text


def subjects_for(lab):
    return [message.subject.partition("R1: ")[2] for message in mail_to(lab.email)]


def test_it_is_told_of_a_withdrawal_and_a_return_once_each(world):
    subjects_for(world.own)
    for withdrawn in (True, True, False, False):
        set_withdrawn(world.own.participation, withdrawn, actor=world.coordinator)
    assert subjects_for(world.own) == ["you are withdrawn", "you take part again"]


def test_the_pages_say_so_and_offer_a_return_only_while_it_is_possible(world, participant, coordinator):
    set_withdrawn(world.fill().own.participation, True, actor=world.own.user)
    assert "Take part again" in text(participant.get("/rounds/R1/results/"))
    assert "5 of 5" in text(coordinator.get("/"))
    assert "Withdrawn" in text(coordinator.get(f"{world.programme.get_absolute_url()}search/?laboratory=ownlab"))
    world.publish()
    home = text(participant.get("/"))
    assert ("withdrawn" in home, "takes part" in home, "See your scores" in home) == (True, False, False)
    assert "Withdrawn on" in text(participant.get("/rounds/R1/dashboard/"))
    assert "Take part again" not in text(participant.get("/rounds/R1/results/"))
    assert "Take part again" in text(coordinator.get(f"/rounds/R1/results/{world.own.participation.query}"))


def test_an_amendment_that_takes_its_scores_away_tells_it_and_lists_them(world, participant):
    set_withdrawn(world.fill().publish().own.participation, True, actor=world.coordinator)
    request_evaluation(world.round, actor=world.coordinator)
    run_due_jobs()
    subjects_for(world.own)
    publish(world.round, reason="A participant is withdrawn", actor=world.coordinator)
    Job.objects.filter(kind=PUBLICATION_JOB).delete()
    assert subjects_for(world.own) == ["an amendment changes your signals"]
    page = text(participant.get("/rounds/R1/dashboard/"))
    assert ("2 signals differ" in page, "version=1" in page) == (True, True)
