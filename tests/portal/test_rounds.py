import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from scipy.stats import spearmanr

from evaluation import Technique
from ptportal.audit.models import Event
from ptportal.refusals import Conflict, NotFound
from ptportal.rounds import codes
from ptportal.rounds.actions import definition, enrolment, lifecycle
from ptportal.rounds.models import Round
from ptportal.rounds.queries import measurands_of, techniques_of
from ptportal.techniques.actions import save_technique_list
from ptportal.techniques.models import TechniqueList
from tests.portal.world import IRON, TECHNIQUES, ZINC, Lab, text

DETAILS = {"title": "Water", "material": "Water", "time_zone": "Asia/Tokyo", "deadline": "2099-03-01T17:00"}


@pytest.fixture
def create(world, coordinator):
    return lambda **fields: coordinator.post(f"/programmes/{world.programme.pk}/rounds/new/", DETAILS | fields)


def test_a_round_is_created_with_its_samples_and_a_deadline_in_its_zone(create):
    assert create(code="W-1", samples="A, B").url == "/rounds/W-1/"
    round = Round.objects.get(code="W-1")
    assert [sample.name for sample in round.samples.all()] == ["A", "B"]
    assert round.deadline == datetime(2099, 3, 1, 8, tzinfo=UTC)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"code": "r1"}, "already a round"),
        ({"code": "a/b"}, "no spaces"),
        ({"code": "W", "samples": "A, a"}, "name of its own"),
        ({"code": "W", "time_zone": "Europe/Vienna", "deadline": "2031-03-30T02:30"}, "clocks change"),
    ],
)
def test_a_bad_round_is_refused_with_its_cause(create, fields, cause):
    assert cause in text(create(**fields))
    assert Round.objects.count() == 1


def test_a_round_keeps_its_own_copy_of_the_technique_list(world, create):
    listing = TechniqueList(programme=world.programme)
    save_technique_list(listing, name="List", techniques=TECHNIQUES, actor=world.coordinator)
    create(code="W", techniques=listing.pk)
    save_technique_list(listing, name="List", techniques=[Technique("1.2", "Something else")], actor=world.coordinator)
    assert techniques_of(Round.objects.get(code="W")) == TECHNIQUES


def test_measurands_come_from_a_form_a_paste_and_a_file(create, coordinator):
    create(code="W", samples="A, B")
    coordinator.post("/rounds/W/measurands/new/", {"measurand": "Cd", "unit": "ug/kg", "samples": ["A", "B"]})
    pasted = "sample,measurand,unit,reference_value\r\na\tCd\tug/kg\t1,50\r\n"
    coordinator.post("/rounds/W/measurands/import/", {"table": pasted})
    saved = SimpleUploadedFile("m.csv", b"Sample;Element;Unit;Reference u\nA;Cd;ug/kg;0,02\nB;Pb;%;\n")
    coordinator.post("/rounds/W/measurands/import/", {"file": saved})
    found = [(m.label, m.reference_value, m.reference_u) for m in measurands_of(Round.objects.get(code="W"))]
    assert found == [("Cd in A", "1.50", "0.02"), ("Cd in B", "", ""), ("Pb in B", "", "")]


def test_a_new_unit_does_not_silently_rescale_a_kept_reference_value(world, coordinator):
    response = coordinator.post("/rounds/R1/measurands/import/", {"table": "measurand,unit\nFe,%\n"})
    assert "give reference_value, reference_u again" in text(response)
    assert measurands_of(world.round) == (IRON, ZINC)


def test_a_measurand_saved_unchanged_keeps_its_digits_and_options(world, coordinator):
    for measurand in world.round.measurands.all():
        path = f"/rounds/R1/measurands/{measurand.pk}/"
        form = coordinator.get(path).context["form"]
        assert coordinator.post(path, {field.name: field.value() or "" for field in form}).status_code == 302
    assert measurands_of(world.round) == (IRON, ZINC)


def test_a_unit_that_horwitz_cannot_use_is_refused_until_the_method_fits(coordinator):
    lead = {"measurand": "Pb", "unit": "ug/L"}
    assert "needs a mass fraction" in text(coordinator.post("/rounds/R1/measurands/new/", lead))
    coordinator.post("/rounds/R1/method/", {"scheme": "iso13528", "density": "1,0"})
    assert coordinator.post("/rounds/R1/measurands/new/", lead).status_code == 302
    assert "Pb: The Horwitz" in text(coordinator.post("/rounds/R1/method/", {"scheme": "iso13528"}))


def test_what_results_refer_to_is_fixed_once_one_has_arrived(world):
    round, actor = world.round, world.coordinator
    world.own.submit({"measurand": "Fe", "value": 700})
    for change in (
        lambda: definition.save_measurands(round, [replace(IRON, unit="%")], actor=actor),
        lambda: definition.remove_measurand(round, round.measurands.first().pk, actor=actor),
        lambda: definition.save_sample(round, round.samples.get().pk, name="A", actor=actor),
        lambda: definition.set_techniques(round, TECHNIQUES[:1], actor=actor),
        lambda: enrolment.remove_participation(world.own.participation, actor=actor),
    ):
        with pytest.raises(Conflict):
            change()
    definition.save_measurands(round, [replace(IRON, reference_value="730"), replace(ZINC, name="Cu")], actor=actor)
    assert [(m.name, m.reference_value) for m in measurands_of(round)] == [("Fe", "730"), ("Zn", ""), ("Cu", "")]
    event = Event.objects.get(action="measurand.update")
    assert (event.before["reference_value"], event.after["reference_value"]) == ("731.942", "730")


def test_a_round_opens_only_with_measurands_and_a_deadline(world):
    draft = world.draft("D", measurands=[], deadline=None)
    with pytest.raises(Conflict, match=r"measurand.*deadline"):
        lifecycle.open_round(draft, actor=world.coordinator)


def test_only_a_draft_can_be_deleted(world, coordinator):
    world.own.join(world.draft("D"), world.coordinator)
    assert coordinator.post("/rounds/D/delete/").status_code == 302
    assert coordinator.post("/rounds/R1/delete/").status_code == 409
    assert [round.code for round in Round.objects.all()] == ["R1"]


def test_codes_say_nothing_of_the_order_of_enrolment(world):
    given = [item.code for item in enrolment.enrol(world.round, [world.own.laboratory] * 300, actor=world.coordinator)]
    assert len(set(given)) == 300
    assert all(re.fullmatch(r"[A-DF-Z][1-9]\d\d", code) for code in given)
    # Seven standard deviations of the rank correlation of 300 random codes.
    assert abs(spearmanr(range(300), [sorted(given).index(code) for code in given]).statistic) < 0.4


def test_a_laboratory_never_gets_an_earlier_code_again(world, monkeypatch):
    earlier = world.own.code
    letters, numbers = iter([earlier[0], "A"]), iter([int(earlier[1:]) - 100, 0 if earlier != "A100" else 1])
    monkeypatch.setattr(codes.secrets, "choice", lambda _: next(letters))
    monkeypatch.setattr(codes.secrets, "randbelow", lambda _: next(numbers))
    world.own.join(world.draft("NEXT"), world.coordinator)
    assert world.own.code != earlier


def test_codes_grow_before_they_run_out():
    assert len(codes.new_code(set(range(20_000)))) == 5


def test_another_programmes_laboratory_cannot_be_enrolled(world):
    stranger = world.stranger()
    theirs = Lab(stranger.programmes.get(), "Theirs", stranger)
    with pytest.raises(NotFound):
        theirs.join(world.round, world.coordinator)


def test_text_stays_text_in_pages(world, coordinator, participant):
    markup = "<script>alert(1)</script>"
    lifecycle.update_round(world.round, title=markup, material=markup, instructions=markup, actor=world.coordinator)
    definition.save_measurands(world.round, [replace(IRON, name=markup)], actor=world.coordinator)
    world.own.submit({"measurand": markup, "value": 700, "remark": markup})
    pages = [participant.get("/rounds/R1/results/enter/")]
    world.publish()
    pages += [
        participant.get(f"/rounds/R1/{page}")
        for page in ("", "results/", "dashboard/", "dashboard/0/", "evaluation/charts/signals/")
    ]
    pages += [
        coordinator.get(f"/rounds/R1/{page}") for page in ("measurands/", "evaluation/", "evaluation/measurands/3/")
    ]
    for page in map(text, pages):
        assert markup not in page
        assert "&lt;script&gt;" in page
