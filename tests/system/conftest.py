import pytest
from playwright.sync_api import expect, sync_playwright

from tests.services import chromium_program
from tests.system.installation import Installation

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 30_000


@pytest.fixture
def standalone(tmp_path):
    """SQLite and no broker."""
    installation = Installation(tmp_path)
    yield installation
    installation.stop()


@pytest.fixture
def hosted(tmp_path, postgres, redis):
    """PostgreSQL and Redis."""
    installation = Installation(tmp_path, DATABASE_URL=postgres.new_database(), CELERY_BROKER_URL=redis.url)
    yield installation
    installation.stop()


@pytest.fixture
def visit():
    """Opens a browser of one person's own. Any script error or breach of the content policy fails the test."""
    if not chromium_program():
        pytest.skip("Chromium is not installed")
    faults = []

    def open_page(installation, email=None, password=None, **context):
        page = browser.new_context(base_url=installation.url, **context).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        if email:
            page.goto("/")
            page.get_by_label("E-mail address").fill(email)
            page.get_by_label("Password").fill(password or installation.passwords[email])
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_role("button", name="Sign out")).to_be_visible()
        return page

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_program(), args=QUIET)
        yield open_page
        browser.close()
    assert not faults
