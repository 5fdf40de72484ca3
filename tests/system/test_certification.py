from dataclasses import replace

from playwright.sync_api import expect

from evaluation import read_round, write_round
from ptportal.examples import EXAMPLES_DIR
from tests.pdfs import pdf_text
from tests.system.steps import cell, choose_password, fetch_document, fill, follow, press, publish, shows

ALLOY = EXAMPLES_DIR / "bam-m323"


def test_from_uploading_readings_to_the_certificate(standalone, visit, tmp_path):
    alloy = read_round(ALLOY)
    write_round(replace(alloy, homogeneity=(), budget=(), decisions=alloy.decisions[1:]), tmp_path / "alloy")
    standalone.serve()
    made = standalone.run("add-coordinator", "coordinator@example.org")
    assert standalone.run("import-round", tmp_path / "alloy").returncode == 0
    page = visit(standalone)
    choose_password(page, lambda: made.stdout)
    follow(page, "BAM-M323")
    for link, name in (("Add readings", "homogeneity.csv"), ("Enter terms", "budget.csv")):
        follow(page, "Test items")
        follow(page, link)
        page.get_by_label("Or a file").set_input_files(ALLOY / name)
        press(page, "Save")
    shows(page, "3600 readings")
    expect(page.get_by_role("region", name="Chart: Si: homogeneity, length")).to_be_visible()

    follow(page, "Evaluation")
    page.get_by_role("link", name="Fe", exact=True).click()
    shows(page, "still in the value: 7/I-s_2")
    page.locator("#id_result").select_option(index=12)
    fill(page, reason="Withdrawn by the laboratory")
    press(page, "Save the decision")
    follow(page, "Documents")
    fill(page, intended_use="For spark spectrometry.", traceability="To pure metals.", validity="For ten years.")
    press(page, "Save the texts")
    follow(page, "Evaluation")
    press(page, "Evaluate again")
    shows(page, "Ready for your review")
    expect(cell(page, "Fe", "Value")).to_have_text("1.000")
    publish(page)

    certificate = pdf_text(fetch_document(page, "The material's certificate"))
    for expected in (
        "Si 0.147 ± 0.005 %",
        "Fe 1.000 ± 0.012 %",
        "For spark spectrometry.",
        "To pure metals.",
        "For ten years.",
    ):
        assert expected in certificate
    assert pdf_text(standalone.api("coordinator@example.org").get("rounds/BAM-M323/certificate/")) == certificate
    assert "Withdrawn by the laboratory" in pdf_text(fetch_document(page, "The round's report"))
