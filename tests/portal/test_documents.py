import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

import evaluation
from ptportal.jobs.running import run_due_jobs, run_next_job
from ptportal.laboratories.actions import update_laboratory
from ptportal.reports.models import Document
from ptportal.results.actions.attachments import attach
from ptportal.results.entries import Original
from ptportal.rounds.actions.definition import save_measurands
from ptportal.rounds.actions.lifecycle import update_round
from ptportal.scoring.actions import publish, request_evaluation
from tests.pdfs import pdf_metadata, pdf_text
from tests.portal.world import IRON, Api, body, text


def fetched(api, route):
    """Ask, let one job run, and ask again."""
    while (response := api.get(f"rounds/R1/{route}")).status_code == 202:
        assert run_next_job()
    assert response.status_code == 200, response.content
    return response.content


def test_publishing_makes_every_document(world, coordinator):
    world.own.submit({"measurand": "Fe", "value": 700})
    world.publish(announce=True)
    assert (run_next_job(), run_next_job()) == (True, True)
    assert "0 of 4 documents are made" in text(coordinator.get("/rounds/R1/documents/"))
    run_due_jobs()
    assert sorted(Document.objects.exclude(digest="").values_list("kind", flat=True)) == [
        "archive",
        "certificate",
        "participant-report",
        "report",
    ]
    assert Api(world.rival.user).get("rounds/R1/certificate/").status_code == 404


def test_a_planted_name_is_in_nothing_that_another_participant_can_fetch(world, participant_api, participant):
    world.fill()
    rows = [
        {
            "measurand": "Fe",
            "value": value,
            "replicate": f"Rivalium {value}",
            "preparation": "Rivalium's",
            "remark": "Rivalium",
        }
        for value in (868, 869)
    ]
    attach(world.rival.participation, [Original("Rivalium.pdf", b"x")], actor=world.rival.user)
    world.rival.submit(*rows, original=Original("Rivalium.csv", b"x"), statement={"comment": "Rivalium"})
    participant.post("/rounds/R1/results/consent/", {"may_be_named": "on"})
    world.publish()

    pdfs = {name: fetched(participant_api, f"{name}/") for name in ("report", "participant-report", "certificate")}
    found = [pdf_text(pdf) + pdf_metadata(pdf) for pdf in pdfs.values()]
    for route in ("archive/", "scores/?format=xlsx", "usage/?format=xlsx"):
        packed = zipfile.ZipFile(io.BytesIO(fetched(participant_api, route)))
        found += [name + packed.read(name).decode() for name in packed.namelist()]
    found += [text(participant.get(f"/rounds/R1/evaluation/charts/{kind}/")) for kind in ("boxes", "techniques")]
    assert "rivalium" not in " ".join(found).lower()
    assert all("Ownlab Institute" in pdf_text(pdf) for pdf in pdfs.values())
    assert "Filler" not in found[0]
    assert participant_api.get(f"rounds/R1/certificate/?participant={world.rival.code}").status_code == 404


def test_a_participants_report_holds_its_scores_and_hints(world, participant_api):
    world.own.submit({"measurand": "Fe", "value": "0.0732", "uncertainty": "0.002"})
    world.publish()
    report = pdf_text(fetched(participant_api, "participant-report/"))
    assert "Fe mg/kg 0.0732 0.002 731.942 40 −16.9" in report
    assert "The figures fit if they are in %" in report


def test_anyone_with_the_link_verifies_a_certificate_and_sees_no_code_or_score(world, participant_api, client):
    world.fill().publish()
    certificate = pdf_text(fetched(participant_api, "certificate/"))
    link = re.search(r"/verify/[\w-]+/", certificate.replace(" ", ""))[0]
    page = text(client.get(link))
    assert "Ownlab Institute" in page
    assert not re.search(rf"\b{world.own.code}\b|700\.0|Acceptable", page + certificate)
    assert client.get(link.replace(link[-5:], "0000/")).status_code == 404


def test_an_issued_document_never_changes_and_an_amendment_says_what_it_supersedes(world, participant_api):
    world.fill().publish()
    update_round(world.round, title="Renamed later", actor=world.coordinator)
    first, certificate = fetched(participant_api, "report/"), fetched(participant_api, "certificate/")
    assert "Renamed later" not in pdf_text(first)

    save_measurands(world.round, [replace(IRON, reference_value="700")], actor=world.coordinator)
    request_evaluation(world.round, actor=world.coordinator)
    while not world.round.evaluations.filter(version=2).exists():
        run_next_job()
    publish(world.round, reason="A slip in iron", authorised_by="The quality manager", actor=world.coordinator)
    amended = pdf_text(fetched(participant_api, "report/"))
    assert "it supersedes version 1. A slip in iron" in amended
    assert "The quality manager" in amended
    assert fetched(participant_api, "report/?version=1") == first
    assert fetched(participant_api, "certificate/") == certificate


def test_a_name_that_cannot_be_printed_is_explained_and_holds_up_no_other(world, coordinator, participant_api):
    update_laboratory(world.rival.laboratory, name="Lab \u0378", actor=world.rival.user)
    for lab in (world.own, world.rival):
        lab.submit({"measurand": "Fe", "value": 700})
    world.publish(announce=True)
    run_due_jobs()
    assert set(Document.objects.filter(digest="").values_list("participant", flat=True)) == {world.rival.code}
    assert "No font on this machine" in text(coordinator.get("/rounds/R1/documents/"))
    assert Api(world.rival.user).get("rounds/R1/certificate/").status_code == 409

    update_laboratory(world.rival.laboratory, name="Лаборатория", actor=world.rival.user)
    coordinator.post("/rounds/R1/documents/make/")
    assert "Лаборатория" in pdf_text(fetched(Api(world.rival.user), "certificate/"))


def test_the_draft_has_the_coordinators_texts_and_is_for_coordinators_alone(
    world, coordinator, coordinator_api, participant_api
):
    world.fill().evaluate()
    assert "Sieved twice" not in pdf_text(fetched(coordinator_api, "report/"))
    coordinator.post("/rounds/R1/documents/", {"material": "Sieved twice."})
    draft = pdf_text(fetched(coordinator_api, "report/"))
    assert ("Sieved twice." in draft, "Draft: not published" in draft) == (True, True)
    assert participant_api.get("rounds/R1/report/").status_code == 404
    publish(world.round, actor=world.coordinator)
    assert "Draft" not in pdf_text(fetched(participant_api, "report/"))


def test_the_archive_gives_anyone_the_same_scores(world, participant_api, tmp_path):
    world.fill().publish()
    (tmp_path / "round.zip").write_bytes(fetched(participant_api, "archive/"))
    evaluation.evaluate(evaluation.read_round(tmp_path / "round.zip")).write(tmp_path)
    assert (tmp_path / "scores.csv").read_bytes() == body(participant_api.get("rounds/R1/scores/?format=csv"))


def test_a_table_comes_as_a_workbook(world, participant):
    world.fill().publish()
    sheet = openpyxl.load_workbook(io.BytesIO(participant.get("/rounds/R1/evaluation/measurands.xlsx").content)).active
    assert dict(zip(*list(sheet.values)[:2], strict=True))["assigned"] == 731.942


@pytest.mark.parametrize("kind", ["signals", "boxes", "references", "sigma", "techniques", "samples"])
def test_each_kind_of_chart_has_its_page(world, participant, kind):
    world.fill().publish()
    page = text(participant.get(f"/rounds/R1/evaluation/charts/{kind}/"))
    assert ("<svg" in page) == (kind not in ("references", "samples"))
    assert (">Yours<" in page) == (kind in ("signals", "boxes"))


def test_a_score_page_works_it_out_and_the_coordinator_sees_hints_before_publishing(world, coordinator, participant):
    world.own.submit({"measurand": "Fe", "value": "731000"})
    world.evaluate()
    assert "fit if they are in µg/kg" in text(coordinator.get("/rounds/R1/evaluation/hints/"))
    publish(world.round, actor=world.coordinator)
    page = text(participant.get("/rounds/R1/dashboard/0/"))
    for expected in ("(731000 − 731.94) / 43.3", "certified reference value", "Horwitz", "unit slip"):
        assert expected in page
