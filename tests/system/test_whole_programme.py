import re

import pytest
from playwright.sync_api import expect

from tests.pdfs import pdf_text
from tests.system.steps import (
    PASSWORD,
    cell,
    check_and_confirm,
    close_round,
    fetch_document,
    fill,
    follow,
    press,
    publish,
    shows,
)

COORDINATOR, ANALYST = "coordinator@example.org", "analyst@example.org"


def announce(page, installation):
    page.goto(re.search(r"/set-up/\S+", installation.server.log())[0])
    fill(page, name="Soils", email=COORDINATOR, password=PASSWORD)
    press(page, "Set it up")
    follow(page, "New round")
    fill(page, code="SOIL-1", title="Iron in soil", material="Soil", deadline="2099-01-31T17:00")
    press(page, "Create the round")
    follow(page, "Measurands")
    follow(page, "Paste or upload many")
    fill(page, table="measurand,unit,reference_value\nFe,%,1.00\nZn,mg/kg,50")
    press(page, "Save")
    follow(page, "Plan")
    fill(page, matrix="A sandy loam")
    page.get_by_label("Announce the round").check()
    press(page, "Save")


def sign_up_and_apply(page, smtp):
    page.goto("/")
    follow(page, "Create an account")
    fill(page, email=ANALYST, password1=PASSWORD, password2=PASSWORD)
    press(page, "Create the account")
    page.goto(re.search(r"http\S+/confirm-email/\S+", smtp.read(ANALYST, "Confirm"))[0])
    press(page, "Confirm")
    follow(page, "Register your laboratory")
    fill(page, name="Soil laboratory")
    page.get_by_label("Country").select_option("KE")
    press(page, "Register it")
    fill(page, email="colleague@example.org")
    press(page, "Add a member")
    assert "Choose a password" in smtp.read("colleague@example.org", "member of Soil laboratory")
    follow(page, "Announcements")
    follow(page, "Iron in soil")
    shows(page, "A sandy loam")
    follow(page, "Apply to take part")
    press(page, "Send the application")


def open_link(page, message):
    page.goto(re.findall(r"http\S+", message)[-1])


@pytest.mark.unmigrated
def test_from_an_empty_installation_to_an_amended_report(hosted, smtp, visit):
    hosted.environment |= {"EMAIL_URL": smtp.url, "PTPORTAL_URL": hosted.url}
    hosted.serve().worker(2)
    coordinator, lab = visit(hosted), visit(hosted)
    announce(coordinator, hosted)
    sign_up_and_apply(lab, smtp)

    open_link(coordinator, smtp.read(COORDINATOR, "a new application"))
    press(coordinator, "Approve")
    smtp.read(ANALYST, "approved")
    follow(coordinator, "Overview")
    press(coordinator, "Open the round")
    smtp.read(ANALYST, "invited to submit")
    follow(coordinator, "Dispatch")
    coordinator.get_by_label("Tracking number").fill("TRACK-7")
    press(coordinator, "Dispatch the ticked ones")

    assert "TRACK-7" in smtp.read(ANALYST, "on their way")
    open_link(lab, smtp.read(ANALYST, "on their way"))
    follow(lab, "Confirm receipt")
    lab.get_by_label("Received intact").check()
    press(lab, "Save")
    follow(lab, "Enter results")
    lab.get_by_label("Fe: Value").fill("1.40")
    lab.get_by_label("Zn: Value").fill("52")
    check_and_confirm(lab)
    assert "Revision 1" in smtp.read(ANALYST, "results are received")

    close_round(coordinator)
    follow(coordinator, "Go through the review")
    follow(coordinator, "The whole evaluation")
    follow(coordinator, "Zn")
    follow(coordinator, "Choose the assigned value")
    coordinator.get_by_label("Take it from").select_option("own")
    coordinator.get_by_label("Your own value").fill("51")
    coordinator.get_by_label("Why", exact=True).fill("Measured again by the provider")
    press(coordinator, "Save the choice")
    press(coordinator, "Evaluate again")
    publish(coordinator)

    open_link(lab, smtp.read(ANALYST, "scores are published"))
    follow(lab, "See your scores")
    expect(cell(lab, "Fe", "Signal")).to_contain_text("Action")
    follow(lab, "Fe")
    follow(lab, "Ask for a correction")
    lab.get_by_label("Request for a correction").check()
    fill(lab, text="The printout says 1.04.")
    lab.get_by_label("Evidence").set_input_files({"name": "run.txt", "mimeType": "text/plain", "buffer": b"Fe 1.04"})
    press(lab, "Send it")

    open_link(coordinator, smtp.read(COORDINATOR, "request for a correction"))
    coordinator.get_by_label("Upheld").check()
    fill(coordinator, answer="The printout is clear.")
    press(coordinator, "Send the answer")
    follow(coordinator, "Correct its results")
    coordinator.get_by_label("Fe: Value").fill("1.04")
    press(coordinator, "Check and continue")
    fill(coordinator, reason="As upheld")
    press(coordinator, "Confirm and submit")
    follow(coordinator, "Evaluation")
    press(coordinator, "Evaluate again")
    follow(coordinator, "Publish…")
    shows(coordinator, "One signal differs")
    fill(coordinator, reason="One result is corrected.")
    press(coordinator, "Publish")

    smtp.read(ANALYST, "request is upheld")
    open_link(lab, smtp.read(ANALYST, "an amendment changes your signals"))
    follow(lab, "See your scores")
    shows(lab, "One signal differs")
    report = pdf_text(fetch_document(lab, "The round's report"))
    for expected in (
        "supersedes version 2. One result is corrected.",
        "Action 10.0 Acceptable 1.0",
        "Measured again by",
    ):
        assert expected in report
    assert "Soil laboratory" not in report
