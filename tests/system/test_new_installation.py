from playwright.sync_api import expect

from tests.system.steps import (
    cell,
    check_and_confirm,
    choose_password,
    close_round,
    fill,
    follow,
    press,
    publish,
)


def test_a_round_is_run_in_the_pages_alone_without_javascript_on_a_phone(standalone, visit):
    phone = {"java_script_enabled": False, "viewport": {"width": 360, "height": 740}}
    standalone.serve()
    made = standalone.run("add-coordinator", "coordinator@example.org", "--programme", "Soils")
    coordinator = visit(standalone, **phone)
    choose_password(coordinator, lambda: made.stdout)
    follow(coordinator, "Laboratories")
    follow(coordinator, "New laboratory")
    fill(coordinator, name="Soil laboratory", email="analyst@example.org")
    press(coordinator, "Register it")
    follow(coordinator, "Rounds")
    follow(coordinator, "New round")
    fill(coordinator, code="SOIL-1", title="Iron in soil", material="Soil", deadline="2099-01-31T17:00")
    press(coordinator, "Create the round")
    follow(coordinator, "Measurands")
    follow(coordinator, "Add a measurand")
    fill(coordinator, measurand="Fe", unit="%", reference_value="1.00")
    press(coordinator, "Save")
    follow(coordinator, "Participants")
    follow(coordinator, "Enrol laboratories")
    coordinator.get_by_label("Soil laboratory").check()
    press(coordinator, "Enrol them")
    follow(coordinator, "Overview")
    press(coordinator, "Open the round")

    lab = visit(standalone, **phone)
    lab.goto("/")
    follow(lab, "Choose a password")
    fill(lab, email="analyst@example.org")
    press(lab, "Send the link")
    choose_password(lab, standalone.server.log)
    follow(lab, "Enter results")
    lab.get_by_label("Fe: Value").fill("1,10")
    check_and_confirm(lab)

    close_round(coordinator)
    standalone.api("coordinator@example.org").wait_until("SOIL-1", "evaluated")
    coordinator.reload()
    publish(coordinator)
    lab.goto("/")
    follow(lab, "See your scores")
    expect(cell(lab, "Fe", "z")).to_have_text("2.5")
    assert lab.locator("html").bounding_box()["width"] == 360


def test_commands_refuse_bad_input_with_exit_code_2_and_no_traceback(standalone):
    standalone.serve()
    for arguments, cause in [
        (["token", "nobody@example.org"], "no user"),
        (["import-round", "missing"], "missing: It cannot be read"),
        (["export-round", "NONE", "--out", "out"], "no round"),
        (["worker"], "CELERY_BROKER_URL"),
        (["serve", "--port", standalone.port], "Cannot listen"),
    ]:
        done = standalone.run(*arguments)
        assert (done.returncode, done.stdout) == (2, "")
        assert cause in done.stderr
        assert "Traceback" not in done.stderr
