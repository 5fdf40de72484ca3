"""What people do in the browser, in the words that the pages use."""

import re
from functools import partial

from playwright.sync_api import expect

from tests.services import wait_for

PASSWORD = "a long enough phrase"


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def fill(page, **fields):
    for name, value in fields.items():
        page.locator(f"#id_{name}").fill(value)


def shows(page, text):
    expect(page.locator("main")).to_contain_text(text)


def cell(page, row, column):
    """The cell of the page's table that has this row heading and this column heading."""
    table = page.get_by_role("table").filter(has=page.get_by_role("columnheader", name=column, exact=True)).first
    expect(table).to_be_visible()
    index = [heading.strip() for heading in table.locator("thead :is(th, td)").all_inner_texts()].index(column)
    line = table.get_by_role("row").filter(has=page.get_by_role("rowheader", name=row, exact=True))
    return line.locator(":is(th, td)").nth(index)


def choose_password(page, read_messages):
    """Follow the newest link for choosing a password that `read_messages()` holds."""
    links = wait_for(lambda: re.findall(r"/accounts/password/reset/key/\S+", read_messages()), "a password link")
    page.goto(links[-1])
    fill(page, password1=PASSWORD, password2=PASSWORD)
    press(page, "Change password")
    shows(page, "Your rounds")


def upload_results(page, path):
    follow(page, "Upload a file")
    page.get_by_label("File of results").set_input_files(path)
    check_and_confirm(page)


def check_and_confirm(page):
    press(page, "Check and continue")
    shows(page, "Nothing is submitted yet")
    for box in page.get_by_label("I have read the warnings").all():
        box.check()
    press(page, "Confirm and submit")
    shows(page, "are received")


def close_round(page):
    follow(page, "Overview")
    follow(page, "Close the round")
    press(page, "Close and evaluate")


def publish(page):
    follow(page, "Publish…")
    press(page, "Publish")
    shows(page, "The round is published")


def fetch_document(page, name):
    """A link to a document gives the file, or a page that waits for it and then has a link of its own."""
    downloads, start = [], page.url
    page.on("download", partial(list.append, downloads))
    follow(page, name)
    ready = page.get_by_role("link", name=re.compile(r"^Download \S+"))
    wait_for(lambda: ready.count() or downloads, name)
    if not downloads:
        ready.click()
        wait_for(lambda: page.title() and downloads, name)
        page.goto(start)
    return downloads[0].path().read_bytes()
