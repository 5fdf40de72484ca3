import io
import re
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from ptportal.audit.models import Event
from ptportal.laboratories.actions import add_member, update_laboratory
from ptportal.rounds.actions.lifecycle import update_round
from ptportal.rounds.models import Round
from ptportal.scoring.queries import is_stale
from tests.portal.world import body, browser_of, text

ENTER, UPLOAD = "/rounds/R1/results/enter/", "/rounds/R1/results/upload/"


def grid(values, press="check", **more):
    rows = {"sample": ["", ""], "measurand": ["Fe", "Zn"], "unit": ["mg/kg"] * 2}
    return rows | {"value_1": values, "based_on": 0, "version": 0, press: ""} | more


def stored(lab, *columns):
    latest = lab.participation.submissions.first()
    return latest and list(latest.results.values_list("measurand", *columns, "value"))


def send(client, content, address=UPLOAD):
    data = content.encode() if isinstance(content, str) else content
    return client.post(address, {"file": SimpleUploadedFile("r.csv", data)}).url


def hidden_fields(client, preview):
    return dict(re.findall(r'name="(seen|based_on)" value="(\w*)"', text(client.get(preview))))


def confirm(client, preview, **fields):
    return client.post(preview, hidden_fields(client, preview) | fields, follow=True)


@pytest.fixture
def colleague(world):
    return browser_of(add_member(world.own.laboratory, "second@example.org", announce=False, actor=world.own.user))


def test_the_grid_is_previewed_then_confirmed_and_reads_back(world, participant):
    typed = grid(["700,5", "50"], value_2=["0.07 %", ""], all_technique="1.2 XRF", technique=["", "5.1"])
    preview = participant.post(ENTER, typed).url
    assert ("0.07 %" in text(participant.get(preview)), stored(world.own)) == (True, None)
    receipt = text(confirm(participant, preview, moisture_0="2,5", basis_0="dry", comment="Dried overnight"))
    assert stored(world.own, "technique") == [("Fe", "1.2", "700.5"), ("Fe", "1.2", "700"), ("Zn", "5.1", "50")]
    assert all(part in receipt for part in (world.own.participation.submissions.get().digest, "2.5 %", "overnight"))
    page = text(participant.get(ENTER))
    assert ('name="value_2" value="700"' in page, "This is the draft" in page) == (True, False)


def test_the_grid_marks_every_bad_cell_and_keeps_what_was_typed(world, participant):
    page = text(participant.post(ENTER, grid(["7OO", "1,234"], uncertainty=["", "-1"])))
    assert page.count('aria-invalid="true"') == 3
    assert 'value="7OO"' in text(participant.get(ENTER))
    assert participant.post(ENTER, grid(["7", "1,234"], decimal_mark=",", version=1)).status_code == 302


def test_ticked_rows_take_the_technique_and_preparation(participant):
    page = text(participant.post(ENTER, grid(["1", "2"], "apply", ticked=[1], all_preparation="Fusion")))
    assert re.findall(r'name="preparation" value="(\w*)"', page) == ["", "Fusion"]


def test_a_colleague_s_draft_is_replaced_only_after_a_warning(world, participant, colleague, coordinator):
    colleague.post(ENTER, grid(["611", ""], "save"))
    assert participant.post(ENTER, grid(["722", ""], "autosave")).status_code == 409
    refused = participant.post(ENTER, grid(["722", ""], "save"))
    assert all(
        part in text(refused) for part in ("second@example.org saved", 'value="722"', 'name="version" value="1"')
    )
    assert 'value="611"' in text(participant.get(ENTER))
    assert 'value="611"' not in text(coordinator.get(ENTER + world.own.participation.query))
    participant.post(ENTER, grid(["722", ""], "save", version=1))
    assert 'value="722"' in text(colleague.get(ENTER))


def test_a_colleague_s_revision_is_replaced_only_after_a_warning(world, participant):
    preview = send(participant, "measurand,value\nFe,700")
    shown = hidden_fields(participant, preview)
    world.own.submit({"measurand": "Zn", "value": 50})
    refused = participant.post(preview, shown)
    assert (refused.status_code, stored(world.own)) == (409, [("Zn", "50")])
    assert "No longer reported:</strong> Zn" in text(refused)
    confirm(participant, preview)
    assert stored(world.own) == [("Fe", "700")]


def test_a_bad_file_shows_all_its_problems_and_cannot_be_confirmed(world, participant):
    preview = send(participant, "measurand,value\nFe,700\nFe,701\nZinc,NaN\nIrn,1")
    page = text(participant.get(preview))
    assert all(part in page for part in ("3 problems", "A3: Fe is given twice", "B4:", "Did you mean"))
    assert "Confirm and submit" not in page
    assert (confirm(participant, preview, seen="x").status_code, stored(world.own)) == (409, None)


def test_answers_settle_a_file_and_its_headers_are_remembered(world, participant, colleague, participant_api):
    preview = send(participant, "Stoff;Wert\nFe;1,234")
    participant.post(preview, {"answer": "", "column:Stoff": "measurand", "column:Wert": "value"})
    assert "Which is your decimal mark" in text(participant.get(preview))
    participant.post(preview, {"answer": "", "decimal_mark:": ","})
    confirm(participant, preview)
    assert stored(world.own) == [("Fe", "1.234")]
    assert body(participant.get("/rounds/R1/results/original/")) == b"Stoff;Wert\nFe;1,234"
    confirm(colleague, send(colleague, "Stoff;Wert\nZn;5"))
    assert stored(world.own) == [("Zn", "5")]
    rival = browser_of(world.rival.user)
    assert "no column for" in text(rival.get(send(rival, "Stoff;Wert\nZn;5")))


def test_a_warning_must_be_overridden(world, participant):
    preview = send(participant, "measurand,value,uncertainty\nFe,700,0")
    assert (confirm(participant, preview).status_code, stored(world.own)) == (400, None)
    assert "uncertainty is zero" in text(confirm(participant, preview, despite_warnings="on"))


def test_required_printouts_are_attached_kept_and_served_as_downloads(world, participant):
    update_round(world.round, attachment_required=True, actor=world.coordinator)
    preview = send(participant, "Fe,Zn\n700,50")
    assert "Attach them first" in text(confirm(participant, preview))
    confirm(participant, preview, attachments=SimpleUploadedFile("raw.html", b"<script>1</script>"))
    address = f"/rounds/R1/results/attachments/{world.own.participation.attachments.get().key}/"
    assert participant.get(address)["Content-Disposition"].startswith("attachment")
    assert participant.post(address + "remove/").status_code == 409


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_template_is_prefilled_and_reads_back_as_the_same(world, participant, ending):
    rows = [
        {"measurand": "Fe", "technique": "1.2", "replicate": at, "value": "7.10", "remark": "=1+1"} for at in (1, 2)
    ]
    world.own.submit(*rows)
    template = body(participant.get(f"/rounds/R1/results/template.{ending}"))
    assert "revision 1." in text(confirm(participant, send(participant, template)))
    if ending == "xlsx":
        sheet = openpyxl.load_workbook(io.BytesIO(template))["Results"]
        assert len(sheet.data_validations.dataValidation) == 4
        assert {cell.data_type for cell in sheet[2] if cell.value} == {"s"}


def test_a_coordinator_s_entry_is_recorded_and_after_closing_makes_the_evaluation_stale(
    world, coordinator, participant
):
    world.fill().evaluate()
    preview = send(coordinator, "measurand,value\nFe,710", UPLOAD + world.own.participation.query)
    assert confirm(coordinator, preview).status_code == 400
    confirm(coordinator, preview, reason="Sent by letter")
    assert "behalf by</dt><dd>coordinator@example.org" in text(participant.get("/rounds/R1/results/"))
    assert Event.objects.latest("pk").after["reason"] == "Sent by letter"
    assert is_stale(world.round.evaluations.get(), world.round)


def test_a_whole_round_is_imported_and_its_file_is_no_participant_s(world, coordinator, participant):
    table = f"Lab,Fe (%),Zn\n{world.own.code},0.07,50\n{world.rival.code.lower()},,47"
    confirm(coordinator, send(coordinator, table, "/rounds/R1/participants/import/"), reason="By e-mail")
    assert (stored(world.own), stored(world.rival)) == ([("Fe", "700"), ("Zn", "50")], [("Zn", "47")])
    assert participant.get("/rounds/R1/results/original/").status_code == 404


def test_a_deadline_is_shown_in_both_zones_and_holds_for_every_way_in(world, participant, participant_api, coordinator):
    update_laboratory(world.own.laboratory, time_zone="Asia/Tokyo", actor=world.own.user)
    assert re.search(r"Asia/Tokyo</time> \(<time .* UTC", text(participant.get("/")))
    preview = send(participant, "measurand,value\nFe,700")
    Round.objects.update(deadline=timezone.now() - timedelta(seconds=1))
    rows = {"results": [{"measurand": "Fe", "value": 1}]}
    answers = [participant.post(ENTER, grid(["1", ""])), participant.get(UPLOAD), confirm(participant, preview)]
    assert {
        answer.status_code for answer in (*answers, participant_api.send("PUT", "rounds/R1/submission/", rows))
    } == {409}
    coordinator.post(
        "/rounds/R1/participants/extend/" + world.own.participation.query, {"deadline": "2099-01-01T00:00"}
    )
    confirm(participant, preview)
    assert (world.own.participation.standing, world.rival.participation.standing) == ("submitted", "missing")


def test_late_results_are_evaluated_and_withdrawn_ones_are_kept_but_not(world, participant):
    world.own.submit({"measurand": "Fe", "value": 700})
    participant.post("/rounds/R1/results/withdraw/", {"reason": "Broken tube"})
    Round.objects.update(deadline=timezone.now(), accepts_late=True)
    world.rival.submit({"measurand": "Fe", "value": 710})
    assert participant.post("/rounds/R1/results/return/").status_code == 409
    assert (world.own.participation.standing, world.rival.participation.standing) == ("withdrawn", "late")
    assert [score.participant for score in world.evaluate().round.evaluations.get().scores.all()] == [world.rival.code]
    assert stored(world.own) == [("Fe", "700")]
