import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from ptportal.accounts.models import Token, User
from ptportal.jobs.running import run_due_jobs
from ptportal.laboratories.actions import add_member, remove_member
from ptportal.programmes.actions import remove_coordinator
from ptportal.refusals import Conflict, Invalid, NotAllowed
from tests.portal.world import Api, mail_to, text

PASSWORD = {"password1": "a long enough phrase", "password2": "a long enough phrase"}


def choose_password(client, message):
    link = re.search(r"/accounts/password/reset/key/\S+", message)[0]
    return client.post(client.get(link).url, PASSWORD, follow=True)


def test_a_new_member_is_told_chooses_a_password_and_signs_in(world, participant, client, mailoutbox):
    participant.post(world.own.laboratory.get_absolute_url(), {"email": " New.Colleague@Example.org "})
    run_due_jobs()
    assert mailoutbox[-1].to == ["new.colleague@example.org"]
    assert "/accounts/password/reset/" in mailoutbox[-1].body

    client.post("/accounts/password/reset/", {"email": "new.colleague@example.org"})
    assert world.own.code in text(choose_password(client, mail_to("new.colleague@example.org")[-1].body))
    client.post("/accounts/logout/")
    sign_in = {"login": "NEW.colleague@example.org", "password": PASSWORD["password1"]}
    assert world.own.code in text(client.post("/accounts/login/", sign_in, follow=True))


def test_the_first_coordinator_is_made_by_a_command(db, client, capsys):
    call_command("add_coordinator", "first@example.org", "--programme", "Waters")
    page = text(choose_password(client, capsys.readouterr().out))
    assert "Waters" in page
    assert "New round" in page


def test_a_line_break_in_a_name_cannot_add_a_mail_header(world, mailoutbox):
    laboratory = world.own.laboratory
    laboratory.name = "Lab\nBcc: spy@example.org & <Co>"
    laboratory.save()
    add_member(laboratory, "new@example.org", actor=world.own.user)
    run_due_jobs()
    assert mailoutbox[-1].subject.endswith("Lab Bcc: spy@example.org & <Co>")
    assert mailoutbox[-1].recipients() == ["new@example.org"]


def test_a_coordinator_cannot_join_a_laboratory_that_is_also_in_another_programme(world):
    stranger = world.stranger()
    world.rival.laboratory.programmes.add(stranger.programmes.get())
    with pytest.raises(NotAllowed):
        add_member(world.rival.laboratory, stranger.email, actor=stranger)


def test_the_last_member_and_the_last_coordinator_stay(world):
    with pytest.raises(Conflict):
        remove_member(world.own.laboratory, world.own.user.pk, actor=world.own.user)
    with pytest.raises(Conflict):
        remove_coordinator(world.programme, world.coordinator.pk, actor=world.coordinator)


def test_the_token_command_prints_only_a_token_which_is_stored_hashed(world, client, capsys):
    call_command("token", "OWNLAB@example.org")
    secret = capsys.readouterr().out.removesuffix("\n")
    assert client.get("/api/v1/rounds/", headers={"Authorization": f"Bearer {secret}"}).json()["count"] == 1
    assert secret not in str(list(Token.objects.values()))
    with pytest.raises(Invalid, match="no user"):
        call_command("token", "nobody@example.org")


@pytest.mark.parametrize("end", ["expired", "revoked", "deactivated"])
def test_a_token_stops_working(world, participant, participant_api, end):
    assert participant_api.get("rounds/").status_code == 200
    if end == "expired":
        Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "revoked":
        participant.post(f"/accounts/tokens/{Token.objects.get().pk}/revoke/")
    else:
        User.objects.update(is_active=False)
    response = participant_api.get("rounds/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_read_only_token_cannot_write(world):
    api = Api(world.coordinator, read_only=True)
    assert api.get("rounds/R1/").status_code == 200
    assert api.send("POST", "rounds/R1/close/").status_code == 403


def test_a_token_made_on_its_page_is_shown_once(participant):
    secret = re.search(r"ptp_[\w-]+", text(participant.post("/accounts/tokens/", {"name": "LIMS", "days": 30})))[0]
    later = text(participant.get("/accounts/tokens/"))
    assert "LIMS" in later
    assert secret not in later
