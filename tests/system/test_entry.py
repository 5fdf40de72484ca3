from playwright.sync_api import expect

from tests.evaluation.workbooks import PerCent, xlsx
from tests.system.steps import cell, check_and_confirm, follow, press, shows


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def test_grid_paste_and_upload(standalone, visit, tmp_path):
    standalone.serve("demo")
    lab = visit(standalone, "lab-172@example.org", permissions=["clipboard-read", "clipboard-write"])
    follow(lab, "Enter results")
    lab.get_by_label("Al: Value").click()
    for keys in ("1", "ArrowRight", "5", "%"):
        lab.keyboard.press(keys)
    expect(lab.get_by_label("Al: Standard uncertainty")).to_be_focused()
    lab.keyboard.press("Enter")
    lab.keyboard.press("ArrowLeft")
    paste(lab, "5,3\t0,2\r\n0,08\t\r\n")
    paste(lab, "Zn\t8.1\t0.4\nFe\t0.67\t0.03")
    expect(lab.get_by_role("status").last).to_have_text("The draft is saved.")
    paste(lab, "Fe\t9\nKryptonite\t1")
    shows(lab, "Nothing was pasted")
    lab.reload()
    lab.get_by_label("Technique for many rows").fill("5.2")
    check_and_confirm(lab)
    assert [cell(lab, name, "Value").inner_text() for name in ("C", "Ca", "Fe", "Zn")] == ["5.3", "0.08", "0.67", "8.1"]
    expect(cell(lab, "Al", "Standard uncertainty")).to_have_text("0.05")
    expect(cell(lab, "Zn", "Technique")).to_have_text("5.2")

    follow(lab, "Upload a file")
    lab.get_by_label("Or paste a table").fill("Element\tResult\nIron\t0,68")
    check_and_confirm(lab)
    expect(cell(lab, "Fe", "Value")).to_have_text("0.68")

    (tmp_path / "own.xlsx").write_bytes(xlsx([["Fe", "Zink (ppm)"], [PerCent(0.0069), 8.2]]))
    follow(lab, "Upload a file")
    lab.get_by_label("File of results").set_input_files(tmp_path / "own.xlsx")
    press(lab, "Check and continue")
    lab.get_by_label("Zink").select_option("value:Zn")
    press(lab, "Read it again")
    expect(cell(lab, "Fe", "Understood as")).to_have_text("0.69")
    press(lab, "Confirm and submit")
    expect(cell(lab, "Zn", "Value")).to_have_text("8200")
