import csv

import psycopg2
from playwright.sync_api import expect

from evaluation.columns import COLUMNS
from evaluation.published import compare_published
from ptportal.examples import PRACTICE_RESULTS, SANDY_SOIL
from tests.system.steps import cell, close_round, fetch_document, follow, publish, shows, upload_results


def exported_tables_agree(api, folder):
    for name in COLUMNS:
        (folder / f"{name}.csv").write_bytes(api.get(f"rounds/PRACTICE/{name}/?format=csv"))
    comparison = compare_published(SANDY_SOIL, folder)
    return (len(comparison.agreeing), len(comparison.wrong)) == (7526, 0)


def test_from_upload_to_dashboard_with_a_real_worker(hosted, visit, tmp_path):
    hosted.serve("demo")
    lab = visit(hosted, "lab-172@example.org")
    follow(lab, "Practice round")
    upload_results(lab, PRACTICE_RESULTS)

    coordinator = visit(hosted, "coordinator@example.org")
    follow(coordinator, "PRACTICE")
    shows(coordinator, "70 of 70 participants have submitted")
    close_round(coordinator)
    shows(coordinator, "Waiting for a worker")
    worker = hosted.worker()
    shows(coordinator, "Ready for your review")
    assert "jobs.run" in worker.log()
    assert lab.goto("/rounds/PRACTICE/dashboard/").status == 404
    publish(coordinator)

    lab.goto("/rounds/PRACTICE/")
    follow(lab, "See your scores")
    expect(cell(lab, "Fe", "z")).to_have_text("−1.1")
    expect(cell(lab, "Fe", "Assigned value")).to_have_text("0.704")
    expect(cell(lab, "Fe", "Signal")).to_have_text("Acceptable")
    expect(lab.get_by_role("region", name="Chart: Scores by measurand").locator("svg")).to_be_visible()

    assert fetch_document(lab, "Your report").startswith(b"%PDF")
    assert exported_tables_agree(hosted.api("lab-172@example.org"), tmp_path)
    cursor = psycopg2.connect(hosted.environment["DATABASE_URL"]).cursor()
    cursor.execute("SELECT count(*) FROM scoring_score WHERE evaluation_id = (SELECT max(id) FROM scoring_evaluation)")
    assert cursor.fetchone() == (1455,)


def test_the_same_over_rest_on_sqlite_with_no_broker(standalone, tmp_path):
    standalone.serve("demo")
    lab, coordinator = standalone.api("lab-172@example.org"), standalone.api("coordinator@example.org")
    rows = list(csv.DictReader(PRACTICE_RESULTS.read_text().splitlines()))
    assert lab.call("PUT", "rounds/PRACTICE/submission/", {"results": rows})[0] == 200
    assert coordinator.call("POST", "rounds/PRACTICE/close/")[0] == 202
    coordinator.wait_until("PRACTICE", "evaluated")
    assert coordinator.call("POST", "rounds/PRACTICE/publish/")[0] == 200
    assert exported_tables_agree(lab, tmp_path)

    first_passwords = standalone.passwords
    standalone.kill(standalone.server)
    standalone.serve("demo")
    assert lab.get("rounds/PRACTICE/")["status"] == "published"
    assert standalone.passwords != first_passwords
