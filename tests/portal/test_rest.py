"""A whole programme over REST, by the schema's own examples, and what all routes have in common."""

import re
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from evaluation import Measurand
from ptportal.accounts.models import User
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_due_jobs
from ptportal.rounds.actions.lifecycle import open_round
from ptportal.rounds.models import Round
from ptportal.scoring.queries import PUBLICATION_JOB
from tests.portal.world import Api


@pytest.fixture
def by_example(client):
    paths = client.get("/api/v1/schema/?format=json").json()["paths"]

    def send(api, method, path, **changes):
        route = "/api/v1/" + path.partition("?")[0]
        described = next(
            item for pattern, item in paths.items() if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), route)
        )
        sent = described[method.lower()].get("requestBody", {}).get("content", {}).get("application/json", {})
        example = next(iter(sent["examples"].values()))["value"] if "examples" in sent else {}
        response = api.send(method, path, example | changes)
        assert str(response.status_code) in described[method.lower()]["responses"], response.content
        assert response.status_code < 300, response.content
        return response.json() if response.content else None

    return send


def rows(api, path):
    return api.get(path).json()["results"]


def test_a_programme_is_run_from_start_to_amendment(by_example, coordinator_api):
    send, staff, lab, round = (
        by_example,
        coordinator_api,
        Api(User.objects.create_user("new@example.org")),
        "rounds/SOIL-1/",
    )
    programme = f"programmes/{send(staff, 'POST', 'programmes/')['id']}/"
    assert send(staff, "PATCH", programme)["name"] == "Waters"
    send(staff, "DELETE", f"{programme}coordinators/{send(staff, 'POST', programme + 'coordinators/')['id']}/")
    listing = send(staff, "POST", programme + "technique-lists/")["id"]
    send(staff, "PUT", f"{programme}technique-lists/{listing}/")
    assert send(staff, "POST", programme + "rounds/", techniques=listing)["techniques"][0]["group"] == "X-ray"
    assert send(staff, "PATCH", round, time_zone="Asia/Tokyo")["deadline"] == "2099-01-31T17:00:00Z"
    for method, route in [
        ("POST", "definitions"),
        ("PUT", "techniques"),
        ("PUT", "method"),
        ("PATCH", "plan"),
        ("PATCH", "rules"),
        ("POST", "studies"),
        ("PUT", "budget"),
        ("POST", "invitations"),
        ("PATCH", "report-texts"),
    ]:
        send(staff, method, f"{round}{route}/")
    iron = f"{round}definitions/{rows(staff, round + 'definitions/')[0]['id']}/"
    assert send(staff, "PATCH", iron)["reference_value"] == "1.00"
    other = send(staff, "POST", programme + "laboratories/")["id"]
    spare = send(staff, "POST", round + "enrolments/", laboratories=[other])["enrolments"][0]["participant"]
    send(staff, "DELETE", f"{round}enrolment/?participant={spare}")

    own = send(lab, "POST", "laboratories/")["id"]
    send(lab, "POST", f"laboratories/{own}/members/")
    assert Api(None).get("announcements/SOIL-1/").json()["measurands"] == ["Fe"]
    application = send(lab, "POST", "announcements/SOIL-1/apply/", laboratory=own)["key"]
    send(staff, "POST", f"{round}applications/{application}/answer/")
    (code,) = send(staff, "POST", round + "open/") and lab.get(round).json()["your_codes"]
    send(staff, "PATCH", round + "items/", rows=[{"participant": code, "load": "0.41 mg"}])
    send(staff, "POST", round + "parcels/", parcels={code: "RR123"})
    send(staff, "PUT", f"{round}enrolment/extension/?participant={code}")
    for method, route in [
        ("PUT", "parcels/receipt"),
        ("PUT", "enrolment/consent"),
        ("PUT", "enrolment/withdrawal"),
        ("DELETE", "enrolment/withdrawal"),
    ]:
        send(lab, method, f"{round}{route}/")
    (parcel,) = rows(lab, round + "parcels/")
    assert (parcel["items"][0]["load"], parcel["shipments"][0]["status"]) == ("0.41 mg", "received")
    attached = lab.post(round + "attachments/", {"attachments": SimpleUploadedFile("run.txt", b"Fe 1.04")}).json()
    assert lab.get(f"{round}attachments/{attached['attachments'][0]['key']}/").content == b"Fe 1.04"
    for _ in range(2):
        assert send(lab, "PUT", round + "submission/", results=[{"measurand": "Fe", "value": 1.4}])["revision"] == 1

    send(staff, "POST", round + "close/")
    trial = send(staff, "POST", round + "trials/")["id"]
    run_due_jobs()
    assert staff.get(f"{round}trials/{trial}/").json()["job"]["status"] == "done"
    send(staff, "DELETE", f"{round}decisions/{send(staff, 'POST', round + 'decisions/', participant=code)['id']}/")
    send(staff, "POST", round + "release/")
    assert [(row["preliminary"], row["signal"]) for row in rows(lab, round + "dashboard/")] == [(True, "action")]
    send(staff, "POST", round + "publish/", reason="")
    Job.objects.filter(kind=PUBLICATION_JOB).delete()
    send(lab, "PUT", round + "corrective-actions/")
    send(staff, "POST", f"{round}appeals/{send(lab, 'POST', round + 'appeals/')['key']}/answer/")
    corrected = {"results": [{"participant": code, "measurand": "Fe", "value": 1.04}], "reason": "Upheld"}
    assert [send(staff, "PUT", f"{round}results/?dry_run={dry}", **corrected)["changed"] for dry in (1, 0, 0)] == [
        1,
        1,
        0,
    ]
    send(staff, "POST", round + "evaluate/")
    run_due_jobs()
    send(staff, "POST", round + "publish/")
    assert [row["signal_after"] for row in rows(lab, round + "changes/")] == ["acceptable"]
    assert [row["score"] for row in rows(lab, f"laboratories/{own}/history/")] == [pytest.approx(1, abs=0.02)]
    assert lab.get(send(lab, "POST", f"laboratories/{own}/shares/")["link"]).status_code == 200
    assert rows(staff, programme + "trends/")[0]["by_measurand"] == {"Fe": 100}
    assert [row["value"] for row in rows(staff, programme + "results/?laboratory=soil")] == ["1.04"]
    assert len(rows(staff, programme + "audit/?text=round.publish")) == 2


@pytest.mark.parametrize(
    ("sent", "column"),
    [
        ({"titel": "x"}, "titel"),
        ({"title": ["x"]}, "title"),
        ({"title": ""}, "title"),
        ({"deadline": "soon"}, "deadline"),
    ],
)
def test_a_bad_field_is_named(coordinator_api, sent, column):
    response = coordinator_api.send("PATCH", "rounds/R1/", sent)
    assert (response.status_code, response.json()["errors"][0]["column"]) == (400, column)


@pytest.mark.parametrize(("sent", "hour"), [("2099-01-31T17:00", 8), ("2099-01-31T17:00:00+01:00", 16)])
def test_a_time_without_an_offset_is_in_the_rounds_zone(coordinator_api, sent, hour):
    coordinator_api.send("PATCH", "rounds/R1/", {"deadline": sent, "time_zone": "Asia/Tokyo"})
    assert Round.objects.get().deadline == datetime(2099, 1, 31, hour, tzinfo=UTC)


def test_a_token_cannot_make_one_that_outlives_it(world):
    api = Api(world.coordinator, days=10)
    assert api.send("POST", "tokens/", {"name": "Longer", "days": 11}).status_code == 400
    made = api.send("POST", "tokens/", {"name": "Reader", "read_only": True}).json()
    bearer = {"Authorization": f"Bearer {made['secret']}"}
    assert [api.generic(method, "tokens/", headers=bearer).status_code for method in ("GET", "POST")] == [200, 403]
    api.delete(f"tokens/{made['id']}/")
    assert api.get("me/", headers=bearer).status_code == 401


def test_requests_beyond_the_limit_are_told_to_wait(settings, participant_api, coordinator_api):
    settings.API_REQUESTS_PER_MINUTE = 2
    *allowed, refused = (participant_api.get("me/") for _ in range(3))
    assert [response.status_code for response in (*allowed, refused, coordinator_api.get("me/"))] == [
        200,
        200,
        429,
        200,
    ]
    assert 0 < int(refused["Retry-After"]) <= 60


def test_the_pages_of_a_table_are_those_of_one_version_and_add_up(world, participant_api):
    world.fill().publish()
    address, found = "rounds/R1/scores/?page_size=3", []
    while address:
        page = participant_api.get(address).json()
        address, found = page["next"], found + page["results"]
        assert "version=1" in (address or page["previous"])
    assert (len(found), found) == (8, rows(participant_api, "rounds/R1/scores/"))
    assert rows(participant_api, "rounds/R1/scores/?measurand=Zn&signal=acceptable") == found[2:]


def test_the_number_of_queries_does_not_grow_with_the_round(
    world, participant, coordinator, participant_api, coordinator_api
):
    def counts(code, participants, measurands):
        names = [f"M{number}" for number in range(measurands)]
        world.round = world.draft(code, [Measurand(name, "mg/kg", reference_value="10") for name in names])
        world.own.join(world.round, world.coordinator)
        labs = [world.own, *(world.lab(f"{code}x{number}") for number in range(participants))]
        open_round(world.round, actor=world.coordinator)
        for lab in labs:
            lab.submit(*({"measurand": name, "value": 14, "uncertainty": 1} for name in names))
        own = world.publish().round.evaluations.get().scores.filter(participant=world.own.code).first().position
        asked = [
            (participant, page)
            for page in ("", "dashboard/", f"dashboard/{own}/", "results/", "evaluation/", "evaluation/measurands/1/")
        ]
        asked += [
            (coordinator, page)
            for page in ("", "participants/", "dispatch/", "measurands/", "evaluation/", "evaluation/participants/")
        ]
        asked = [(client, f"/rounds/{code}/{page}") for client, page in asked] + [
            (participant, "/"),
            (coordinator, "/"),
        ]
        asked += [(participant_api, f"rounds/{code}/{route}") for route in ("", "scores/", "dashboard/")]
        asked += [
            (coordinator_api, route)
            for route in ("rounds/", "laboratories/", f"rounds/{code}/enrolments/", f"rounds/{code}/parcels/")
        ]
        found = {}
        for number, (client, path) in enumerate(asked):
            assert client.get(path).status_code == 200
            with CaptureQueriesContext(connection) as queries:
                client.get(path)
            found[number, re.sub(rf"{code}|\d", "", path)] = len(queries)
        return found

    assert counts("SMALL", 1, 1) == counts("LARGE", 6, 9)
