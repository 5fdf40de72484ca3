import io
import json
import zipfile

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from ptportal import storage
from ptportal.appeals.actions import lodge_appeal
from ptportal.dispatch.actions import dispatch_items
from ptportal.jobs.running import run_due_jobs
from ptportal.laboratories.actions import add_member, register_laboratory, remove_member, update_laboratory
from ptportal.privacy.erasure import erase_laboratory
from ptportal.records.actions import share_record
from ptportal.refusals import Conflict
from ptportal.results.actions.attachments import attach
from ptportal.results.entries import Original
from ptportal.rounds.actions.enrolment import consent_to_naming
from ptportal.scoring.queries import is_stale
from ptportal.server.backups import _tables
from tests.portal.world import Api, body, browser_of, text


@pytest.fixture
def rival(world, settings, tmp_path):
    """With its name in everything that a laboratory can write."""
    settings.MEDIA_ROOT, lab = tmp_path, world.fill().rival
    acting = {"actor": lab.user}
    update_laboratory(lab.laboratory, name="Rivalium Labs", address="Rivalium Road", **acting)
    lab.laboratory.refresh_from_db()
    remove_member(lab.laboratory, add_member(lab.laboratory, "left@rivalium.example", **acting).pk, **acting)
    add_member(lab.laboratory, "second@rivalium.example", **acting)
    dispatch_items(world.round, parcels={lab.code: "Rivalium-1"}, actor=world.coordinator)
    attach(lab.participation, [Original("../rivalium.pdf", b"Rivalium"), Original("shared.txt", b"same")], **acting)
    attach(world.own.participation, [Original("mine.txt", b"same")], actor=world.own.user)
    row = {"measurand": "Fe", "value": 868, "replicate": "Rivalium", "remark": "Rivalium", "preparation": "Rivalium's"}
    lab.submit(row, original=Original("rivalium.csv", b"Rivalium 868"), statement={"comment": "Rivalium"})
    consent_to_naming(lab.participation, may_be_named=True, **acting)
    share_record(lab.laboratory, recipient="Rivalium's assessor", days=1, **acting)
    world.publish()
    evidence = SimpleUploadedFile("rivalium.txt", b"Rivalium's proof")
    lodge_appeal(
        lab.participation, kind="appeal", about="Rivalium", text="Rivalium objects", evidence=evidence, **acting
    )
    Api(lab.user).get("rounds/R1/certificate/")
    run_due_jobs()
    return lab


def test_the_export_holds_the_laboratorys_data_and_files_and_no_others(rival):
    archive = zipfile.ZipFile(
        io.BytesIO(browser_of(rival.user).get(f"/laboratories/{rival.laboratory.pk}/data/").content)
    )
    (taken,) = json.loads(archive.read("laboratory.json"))["participations"]
    assert (taken["code"], taken["submissions"][1]["results"][0]["value"]) == (rival.code, "868")
    assert len(archive.namelist()) == 6
    assert all(name.count("/") <= 1 for name in archive.namelist())
    assert b"ownlab" not in archive.read("laboratory.json").lower()


def test_erasure_leaves_the_name_nowhere_and_the_scores_as_they_were(
    world, rival, participant_api, django_capture_on_commit_callbacks
):
    api, address = Api(rival.user), f"laboratories/{rival.laboratory.pk}/erase/"
    before = body(participant_api.get("rounds/R1/scores/?format=csv"))
    assert api.send("POST", address, {"name": "Another"}).status_code == 400
    with django_capture_on_commit_callbacks(execute=True):
        assert api.send("POST", address, {"name": "Rivalium Labs"}).status_code == 204

    assert [model for model, _ in _tables(apps) if "rivalium" in str(list(model.objects.values_list())).lower()] == []
    assert [file.read_bytes() for file in storage.stored_files()] == [b"same"]
    assert api.get("me/").status_code == 401
    assert body(participant_api.get("rounds/R1/scores/?format=csv")) == before
    assert not is_stale(world.round.evaluations.get(), world.round)


def test_a_member_of_another_laboratory_too_keeps_the_account(world, rival):
    register_laboratory(world.programme, name="Second home", email=rival.email, actor=world.coordinator)
    api = Api(rival.user)
    api.send("POST", f"laboratories/{rival.laboratory.pk}/erase/", {"name": "Rivalium Labs"})
    assert (api.get("me/").status_code, api.get("rounds/R1/").status_code) == (200, 404)


def test_an_erased_laboratory_leaves_the_rounds_that_await_it_and_gets_no_parcel(world, coordinator):
    world.rival.join(draft := world.draft("R2"), world.coordinator)
    world.own.submit({"measurand": "Fe", "value": 700})
    code = world.own.code
    for lab in (world.own, world.rival):
        erase_laboratory(lab.laboratory, name=lab.laboratory.name, actor=lab.user)
    assert (draft.participations.count(), world.round.participations.get().code) == (0, code)
    assert "Dispatch all" not in text(coordinator.get("/rounds/R1/dispatch/"))
    with pytest.raises(Conflict, match="no laboratory"):
        dispatch_items(world.round, parcels={code: ""}, actor=world.coordinator)
