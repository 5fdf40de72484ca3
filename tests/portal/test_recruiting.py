"""Sign-up, announcements, applications, invitations, copies and codes."""

import re
from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

import evaluation
from ptportal.accounts.actions import account_for
from ptportal.accounts.actors import OPERATOR
from ptportal.accounts.models import User
from ptportal.announcements.models import Application
from ptportal.examples import example_folders
from ptportal.jobs.actions import sweep
from ptportal.jobs.models import Job
from ptportal.laboratories.actions import found_laboratory, update_laboratory
from ptportal.programmes.actions import update_programme
from ptportal.programmes.queries import set_up_key
from ptportal.rounds.actions.definition import save_measurands, set_method
from ptportal.rounds.actions.enrolment import enrol, extend_deadline
from ptportal.rounds.actions.lifecycle import update_round
from ptportal.rounds.actions.starting import start_round
from ptportal.rounds.models import Notice, Round
from ptportal.rounds.queries import measurands_of
from tests.portal.world import IRON, browser_of, mail_to, next_week, text

SIGN_UP = {"email": "new@example.org", "password1": "a long phrase", "password2": "a long phrase"}


def test_the_first_coordinator_needs_the_key_and_can_be_set_up_once(db, client):
    key, data = set_up_key(), {"name": "Soils", "email": "first@example.org", "password": "a long phrase"}
    assert client.post("/set-up/wrong/", data).status_code == 404
    assert "Soils" in text(client.post(f"/set-up/{key}/", data, follow=True))
    assert client.get(f"/set-up/{key}/").status_code == 404


def test_an_account_works_only_once_its_address_is_confirmed(db, client):
    client.post("/accounts/signup/", SIGN_UP)
    assert client.get("/").status_code == 302
    link = re.search(r"/accounts/confirm-email/\S+", mail_to("new@example.org")[0].body)[0]
    assert "Register your laboratory" in text(client.post(link, follow=True))
    assert Job.objects.get().arguments == {}


def test_whoever_signs_up_with_anothers_address_gains_nothing_when_that_one_is_invited(db, client):
    client.post("/accounts/signup/", SIGN_UP)
    assert not account_for("new@example.org", actor=OPERATOR).has_usable_password()


def test_a_public_page_has_criteria_and_countries_but_nothing_secret(world, client):
    assert client.get("/announcements/R1/").status_code == 404
    update_laboratory(world.own.laboratory, country="KE", actor=world.own.user)
    set_method(world.round, scheme="iso13528", options={"sigma_rule": "fixed", "sigma_value": 7.125}, actor=OPERATOR)
    update_round(world.round, announced=True, matrix="Loam", staff="Confidential", actor=world.coordinator)
    page = text(client.get("/announcements/R1/"))
    assert [word for word in ("Loam", "Kenya", "Algorithm A", "A fixed value", "Fe, Zn") if word not in page] == []
    assert [word for word in ("Ownlab", "731", "7.125", "Confidential") if word in page] == []


@pytest.mark.parametrize("status", ["approved", "declined"])
def test_an_application_is_answered_once(world, coordinator, status):
    update_round(world.round, announced=True, actor=world.coordinator)
    user = User.objects.create_user("new@example.org")
    laboratory, pages = found_laboratory(name="New lab", actor=user), browser_of(user)
    assert pages.post("/announcements/R1/apply/", {"laboratory": world.own.laboratory.pk}).status_code == 400
    assert [pages.post("/announcements/R1/apply/", {"laboratory": laboratory.pk}).status_code for _ in "12"] == [
        302,
        409,
    ]
    answer = f"/rounds/R1/participants/applications/{Application.objects.get().key}/"
    assert [coordinator.post(answer, {"status": status}).status_code for _ in "12"] == [302, 409]
    assert (pages.get("/rounds/R1/").status_code == 200) == (status == "approved")
    assert any(status in message.subject for message in mail_to("new@example.org"))


def test_applications_end_on_their_last_day(world):
    update_round(world.round, announced=True, apply_by=date(2020, 1, 1), actor=world.coordinator)
    assert not Round.objects.get().takes_applications


def test_a_spreadsheet_invites_new_and_known_laboratories_or_changes_nothing(world, coordinator):
    def invite(rows):
        return coordinator.post("/rounds/R1/participants/invite/", {"table": "Name;E-mail;Country\n" + rows})

    refused = text(invite("Good;good@example.org;KE\nBad;bad@;Keny\n"))
    assert ("not one e-mail address" in refused, "Did you mean &quot;Kenya" in refused) == (True, True)
    assert "This address belongs to" in text(invite("Good;good@example.org;KE\nMisspelt;ownlab@example.org;\n"))
    assert world.round.participations.count() == 2
    for _ in "12":
        invite("Good;Good Lab <GOOD@example.org>;kenya\nownlab institute;ownlab@example.org;\n")
    assert world.round.participations.count() == 3
    assert world.programme.laboratories.get(name="Good").country == "KE"
    assert len(mail_to("good@example.org")) == 2


def test_a_copy_keeps_the_definition_but_no_reference_value(world):
    update_round(world.round, replicates=2, matrix="Loam", announced=True, actor=world.coordinator)
    world.round.refresh_from_db()
    details = {"code": "R2", "title": "Again", "material": "Soil", "same_laboratories": True}
    copy = start_round(world.programme, copy_of=world.round, **details, actor=world.coordinator)
    assert (copy.replicates, copy.matrix, copy.announced, copy.deadline) == (2, "Loam", False, None)
    assert [(item.name, item.reference_value, item.options) for item in measurands_of(copy)] == [
        ("Fe", "", {}),
        ("Zn", "", {"sigma_rule": "fixed", "sigma_value": 4.3917}),
    ]
    assert (copy.techniques.count(), copy.participations.count()) == (2, 2)


@pytest.mark.parametrize("permanent", [False, True])
def test_codes_are_new_unless_the_programme_keeps_them(world, permanent):
    update_programme(world.programme, permanent_codes=permanent, actor=world.coordinator)
    first, second = enrol(world.draft("R2"), [world.own.laboratory] * 2, actor=world.coordinator)
    assert (first.code == world.own.code) == permanent
    assert second.code not in (first.code, world.own.code)


def test_changes_after_opening_are_shown_and_mailed_together_but_never_a_reference_value(world, participant):
    mail_to(world.own.email)
    save_measurands(world.round, [evaluation.Measurand(**vars(IRON) | {"reference_value": "555.5"})], actor=OPERATOR)
    assert not Notice.objects.exists()
    update_round(
        world.round, instructions="Dry it first", deadline=next_week() + timedelta(30), actor=world.coordinator
    )
    assert "Changed: instructions" in text(participant.get("/rounds/R1/"))
    Notice.objects.update(at=timezone.now() - timedelta(hours=1))
    sweep()
    sweep()
    (message,) = mail_to(world.own.email)
    assert ("The deadline is now" in message.body, "instructions" in message.body) == (True, True)


def test_only_the_silent_are_reminded_and_only_once_and_no_mail_holds_a_code(world):
    world.rival.submit({"measurand": "Fe", "value": 700})
    sweep()
    sweep()
    own, rival = mail_to(world.own.email), mail_to(world.rival.email)
    assert [message.subject for message in own] == [
        "[ptportal] R1: you are invited to submit results",
        "[ptportal] R1: reminder",
    ]
    assert rival[1].subject.endswith("your results are received")
    assert len(rival) == 2
    assert not [message for message in rival if world.rival.code in message.body]


def test_a_round_closes_itself_if_asked_once_every_extension_has_ended(world):
    def status_after_sweep():
        sweep()
        return Round.objects.get().status

    Round.objects.update(deadline=timezone.now())
    assert status_after_sweep() == "open"
    Round.objects.update(closes_itself=True)
    extend_deadline(world.own.participation, deadline=next_week(), actor=world.coordinator)
    assert status_after_sweep() == "open"
    world.round.participations.update(extended_to=timezone.now())
    assert status_after_sweep() == "closed"


def test_a_past_round_comes_in_with_its_date_and_laboratories_and_goes_out_the_same(world, tmp_path, participant):
    cadmium = next(folder for folder in example_folders() if "cadmium" in folder.name)
    source = evaluation.Round(**vars(evaluation.read_round(cadmium)) | {"date": date(2007, 3, 1)})
    evaluation.write_round(source, tmp_path / "in")
    (tmp_path / "labs.csv").write_text("code,laboratory,email\n4,Ownlab Institute,ownlab@example.org\n")
    call_command("import_round", str(tmp_path / "in"), "--publish", "--laboratories", str(tmp_path / "labs.csv"))
    assert "Mar 2007" in text(participant.get(f"/laboratories/{world.own.laboratory.pk}/history/"))
    call_command("export_round", source.code, "--out", str(tmp_path / "out"))
    for file in (tmp_path / "in").iterdir():
        assert file.read_text() == (tmp_path / "out" / file.name).read_text()
