import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.services import chromium_program
from tests.system.installation import Installation

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 30_000


def migrated(installation):
    done = installation.run("migrate")
    assert done.returncode == 0, done.stderr
    return installation


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    return migrated(Installation(tmp_path_factory.mktemp("migrated"))).sqlite_file


@pytest.fixture(scope="session")
def migrated_postgres(tmp_path_factory, postgres):
    url = postgres.new_database()
    migrated(Installation(tmp_path_factory.mktemp("migrated"), DATABASE_URL=url))
    return url


@pytest.fixture
def standalone(request, tmp_path):
    """SQLite and no broker."""
    installation = Installation(tmp_path)
    if not request.node.get_closest_marker("unmigrated"):
        installation.sqlite_file.parent.mkdir()
        shutil.copy(request.getfixturevalue("migrated_sqlite"), installation.sqlite_file)
    yield installation
    installation.stop()


@pytest.fixture
def hosted(request, tmp_path, postgres, redis):
    """PostgreSQL and Redis."""
    if request.node.get_closest_marker("unmigrated"):
        url = postgres.new_database()
    else:
        url = postgres.new_database(request.getfixturevalue("migrated_postgres"))
    installation = Installation(tmp_path, DATABASE_URL=url, CELERY_BROKER_URL=redis.url)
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
