from django.core.files.uploadedfile import SimpleUploadedFile

from tests.portal.world import text

ENTER = "/rounds/R1/results/enter/"


def grid(values, **more):
    rows = {"sample": ["", ""], "measurand": ["Fe", "Zn"], "unit": ["mg/kg"] * 2, "uncertainty": ["", ""]}
    return rows | {"value": values, "based_on": 0} | more


def stored(world):
    latest = world.own.participation.submissions.first()
    return latest and list(latest.results.values_list("measurand", "technique", "value"))


def test_the_form_submits_its_filled_rows(world, participant):
    participant.post(ENTER, grid(["700,5", ""], technique=["1.2 XRF", ""]))
    assert stored(world) == [("Fe", "1.2", "700.5")]


def test_the_form_marks_a_bad_cell_and_keeps_what_was_typed(world, participant):
    page = text(participant.post(ENTER, grid(["7OO", "51.5"])))
    assert "is not a number" in page
    assert 'value="51.5"' in page
    assert stored(world) is None


def test_a_colleagues_revision_is_not_silently_replaced(world, participant):
    world.own.submit({"measurand": "Zn", "value": 50})
    assert participant.post(ENTER, grid(["700", ""])).status_code == 409
    assert stored(world) == [("Zn", "", "50")]


def test_a_bad_upload_names_its_row(world, participant):
    sent = SimpleUploadedFile("r.csv", b"measurand,value\nFe,700\nFe,701\n")
    assert "r.csv, row 3" in text(participant.post("/rounds/R1/results/upload/", {"file": sent}))
    assert stored(world) is None
