from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.utils import timezone

from ptportal.refusals import Conflict
from ptportal.results.actions.submitting import submit
from ptportal.results.models import Submission
from ptportal.rounds.actions.definition import save_measurands
from ptportal.rounds.models import Round
from tests.portal.world import IRON, text

PATH = "rounds/R1/submission/"
FE = {"measurand": "Fe", "technique": "1.2", "value": "700.0", "uncertainty": "20"}


def put_file(api, content, name="results.csv", query=""):
    data = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile(name, content)})
    return api.put(PATH + query, data, MULTIPART_CONTENT)


def figures(api, query=""):
    return [(row["measurand"], row["value"], row["uncertainty"]) for row in api.get(PATH + query).json()["results"]]


def test_json_numbers_keep_their_digits_and_are_converted_exactly(participant_api):
    sent = '{"results": [{"measurand": "Fe", "value": 0.07310, "uncertainty": 0.0020, "unit": "%"}]}'
    (row,) = participant_api.put(PATH, sent, "application/json").json()["results"]
    assert (row["value"], row["uncertainty"], row["unit"]) == ("731.0", "20", "mg/kg")
    assert (row["typed_value"], row["typed_unit"]) == ("0.07310", "%")


def test_resubmitting_makes_a_revision_and_keeps_the_earlier_one(participant_api):
    assert participant_api.get(PATH).json()["revision"] == 0
    participant_api.send("PUT", PATH, {"results": [FE]})
    assert participant_api.send("PUT", PATH, {"results": [{"measurand": "Zn", "value": "<5"}]}).json()["revision"] == 2
    assert figures(participant_api) == [("Zn", "<5", "")]
    assert figures(participant_api, "?revision=1") == [("Fe", "700.0", "20")]


def test_what_was_read_can_be_sent_back_and_makes_no_revision(participant_api):
    expanded = {"measurand": "Zn", "value": "5,1", "expanded_uncertainty": "0,4", "coverage_factor": 3}
    first = participant_api.send("PUT", PATH, {"results": [FE, expanded]}).json()
    assert participant_api.send("PUT", PATH, first).json() == first
    assert put_file(participant_api, text(participant_api.get(PATH + "?format=csv")).encode()).json() == first


def test_a_bad_file_is_refused_whole_with_row_and_cause(world, participant_api):
    world.own.submit(FE)
    response = put_file(participant_api, b"measurand,value,uncertainty\nZn,50,1\nFee,7,1\nFe,seven,-1\n")
    assert (response.status_code, response["Content-Type"]) == (400, "application/problem+json")
    found = [(error["row"], error["column"]) for error in response.json()["errors"]]
    assert found == [(3, "measurand"), (4, "value"), (4, "uncertainty")]
    assert 'Did you mean "Fe"' in response.json()["detail"]
    assert figures(participant_api) == [("Fe", "700.0", "20")]


@pytest.mark.parametrize(
    "sent",
    [
        "",
        "[]",
        "{",
        '{"results": []}',
        '{"results": {"a": 1}}',
        '{"results": [1]}',
        '{"results": [{"measurand": "Fe"}]}',
        '{"results": [{"measurand": "Fe", "value": NaN}]}',
        '{"results": [{"measurand": "Fe", "value": 1e999999999999999999999}]}',
        '{"results": [{"measurand": "Fe", "value": true}]}',
        '{"results": [{"measurand": "Fe", "value": 1, "remark": "\\u0000"}]}',
        '{"results": [{"measurand": "Fe", "value": 1, "remark": "\\ud800"}]}',
        pytest.param("[" * 100_000, id="nested"),
    ],
)
def test_a_bad_body_is_a_400_and_changes_nothing(participant_api, sent):
    response = participant_api.put(PATH, sent, "application/json")
    assert (response.status_code, response.json()["status"]) == (400, 400)
    assert not Submission.objects.exists()


def test_a_file_over_the_limit_is_refused(participant_api, settings):
    settings.MOST_UPLOAD_BYTES = 20
    assert put_file(participant_api, b"measurand,value\nFe,700.00\n").status_code == 413


@pytest.mark.parametrize("why", ["closed", "late"])
def test_nothing_is_taken_after_closing_or_the_deadline(world, participant_api, why):
    if why == "closed":
        world.evaluate()
    else:
        Round.objects.update(deadline=timezone.now() - timedelta(seconds=1))
    assert participant_api.send("PUT", PATH, {"results": [FE]}).status_code == 409


def test_a_round_that_closes_while_a_file_is_read_refuses_it(world):
    participation, entry = world.own.participation, world.own.entry(FE)
    assert participation.round.status == "open"
    world.evaluate()
    with pytest.raises(Conflict, match="closed"):
        submit(participation, entry, way="api", actor=world.own.user)


def test_results_read_in_a_unit_that_has_since_changed_are_refused(world):
    entry = world.own.entry(FE)
    save_measurands(world.round, [replace(IRON, unit="%")], actor=world.coordinator)
    with pytest.raises(Conflict, match="just changed"):
        submit(world.own.participation, entry, way="api", actor=world.own.user)


def test_a_laboratory_that_takes_part_twice_names_its_code(world, participant_api):
    first = world.own.code
    world.own.join(world.round, world.coordinator)
    assert participant_api.send("PUT", PATH, {"results": [FE]}).status_code == 400
    assert participant_api.send("PUT", f"{PATH}?participant={first}", {"results": [FE]}).status_code == 200
    assert figures(participant_api, f"?participant={world.own.code}") == []


def test_the_original_file_is_kept_and_served_only_as_a_download(participant, participant_api):
    content = "Results <html>\r\nmeasurand;value\r\nFe;700,5\r\n".encode("utf-16")
    put_file(participant_api, content, "données.html")
    response = participant.get("/rounds/R1/results/original/")
    assert response.content == content
    assert response["Content-Disposition"].startswith("attachment")
    assert response["Content-Type"] == "application/octet-stream"


def test_a_formula_stays_text_in_an_export(world, participant_api):
    world.own.submit(FE | {"remark": "=HYPERLINK(1)"})
    assert ",'=HYPERLINK(1)" in text(participant_api.get(PATH + "?format=csv"))


def test_a_dry_run_answers_as_usual_and_stores_nothing(world, participant_api):
    sent = {"results": [{"measurand": "Fe", "value": "1,234", "uncertainty": 0}], "decimal_mark": ","}
    answer = participant_api.send("PUT", "rounds/R1/submission/?dry_run=true", sent).json()
    assert (answer["results"][0]["value"], len(answer["warnings"])) == ("1.234", 1)
    assert world.own.participation.revision == 0


def test_a_statement_stands_until_it_is_replaced_and_an_old_base_is_refused(participant_api):
    def put(value, **more):
        return participant_api.send(
            "PUT", "rounds/R1/submission/", {"results": [{"measurand": "Fe", "value": value}]} | more
        )

    assert put(1, statement={"samples": [{"moisture": 120}]}).status_code == 400
    put(1, statement={"samples": [{"moisture": 2.5, "basis": "dry"}]})
    assert put(2).json()["statement"]["samples"][0]["moisture"] == "2.5"
    assert put(3, based_on=1).status_code == 409
