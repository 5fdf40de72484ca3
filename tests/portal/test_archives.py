import pytest
from django.core.management import call_command

import evaluation
from evaluation.columns import COLUMNS
from evaluation.published import compare_published
from ptportal.accounts.actors import OPERATOR
from ptportal.examples import SANDY_SOIL, example_folders
from ptportal.programmes.actions import add_coordinator
from ptportal.programmes.models import Programme
from ptportal.refusals import Conflict
from tests.portal.world import Api, browser_of, text


@pytest.mark.parametrize("folder", example_folders(), ids=lambda folder: folder.name)
def test_every_export_of_an_imported_round_gives_its_published_figures(db, tmp_path, folder):
    source = evaluation.read_round(folder)
    call_command("import_round", str(folder), "--publish")
    user = add_coordinator(Programme.objects.get(), "c@example.org", actor=OPERATOR)
    api, pages = Api(user), browser_of(user)
    call_command("export_round", source.code, "--out", str(tmp_path / "export"))
    evaluation.evaluate(source).write(tmp_path / "engine")
    evaluation.evaluate(evaluation.read_round(tmp_path / "export")).write(tmp_path / "again")
    for name in COLUMNS:
        expected = (tmp_path / "engine" / f"{name}.csv").read_text("utf-8")
        assert text(api.get(f"rounds/{source.code}/{name}/?format=csv")) == expected
        assert text(pages.get(f"/rounds/{source.code}/evaluation/{name}.csv")) == expected
        assert (tmp_path / "again" / f"{name}.csv").read_text("utf-8") == expected
    comparison = compare_published(folder, tmp_path / "export" / "tables")
    assert comparison.agreeing
    assert not comparison.wrong


def test_a_round_is_not_imported_over_another(db):
    call_command("import_round", str(SANDY_SOIL))
    with pytest.raises(Conflict, match="already a round"):
        call_command("import_round", str(SANDY_SOIL))


def test_an_export_names_no_laboratory_and_drops_a_decision_whose_result_is_gone(world, tmp_path, coordinator_api):
    world.fill()
    decision = {"participant": world.rival.code, "measurand": "Fe", "flag": "blunder", "reason": "Unit"}
    coordinator_api.send("POST", "rounds/R1/decisions/", decision)
    world.rival.submit({"measurand": "Zn", "value": 47})
    call_command("export_round", "R1", "--out", str(tmp_path))
    exported = evaluation.read_round(tmp_path)
    assert (len(exported.results), exported.decisions) == (7, ())
    assert not any("Rivalium" in file.read_text() for file in tmp_path.iterdir())
