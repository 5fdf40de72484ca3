import base64
import hmac
import re
import struct
import time

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.system.steps import PASSWORD, fill, press, shows

SOIL, PRACTICE = "/rounds/PTNATIAEA18/", "/rounds/PRACTICE/"
PAGES = {
    None: ["/accounts/login/", "/accounts/signup/", "/announcements/", "/announcements/PRACTICE/"],
    "lab-172@example.org": [
        *("/", "/accounts/tokens/", "/accounts/email/", "/accounts/2fa/", "/accounts/2fa/totp/activate/", "/missing/"),
        *(PRACTICE + page for page in ("", "results/", "results/enter/", "results/upload/")),
        *(SOIL + page for page in ("dashboard/", "evaluation/", "evaluation/measurands/2/", "appeals/new/")),
    ],
    "coordinator@example.org": [
        *(
            "/",
            "/programmes/1/rounds/new/",
            "/programmes/1/trends/",
            "/programmes/1/search/",
            "/laboratories/1/history/",
        ),
        *(
            PRACTICE + page
            for page in ("", "plan/", "measurands/", "measurands/new/", "method/", "participants/", "dispatch/")
        ),
        *(SOIL + page for page in ("evaluation/review/", "evaluation/charts/references/", "documents/")),
        *("/rounds/ISO20612-CD/dashboard/0/?participant=1", "/rounds/BAM-M323/evaluation/measurands/2/"),
    ],
}


def test_the_main_pages_have_no_serious_fault_and_fit_a_phone(standalone, visit):
    standalone.serve("demo")
    faults, axe = {}, Axe()
    for email, paths in PAGES.items():
        page = visit(standalone, email, viewport={"width": 360, "height": 740})
        for path in paths:
            assert page.goto(path).status == (404 if "missing" in path else 200), path
            for found in axe.run(page).response["violations"]:
                if found["impact"] in ("serious", "critical"):
                    faults[path, found["id"]] = found["nodes"][0]["html"]
            if page.evaluate("document.documentElement.scrollWidth") > 360:
                faults[path, "width"] = "The page scrolls sideways."
    assert not faults, "\n".join(map(str, faults.items()))


def code_for(secret, steps_ahead=0):
    digest = hmac.digest(base64.b32decode(secret), struct.pack(">Q", int(time.time()) // 30 + steps_ahead), "sha1")
    return f"{(struct.unpack_from('>I', digest, digest[-1] & 15)[0] & 0x7FFFFFFF) % 10**6:06}"


def test_a_coordinator_sets_up_the_required_second_factor_and_signs_in_with_it(standalone, visit):
    standalone.environment["PTPORTAL_REQUIRE_SECOND_FACTOR"] = "1"
    page = visit(standalone.serve())
    page.goto(re.search(r"/set-up/\S+", standalone.server.log())[0])
    fill(page, name="Soils", email="first@example.org", password=PASSWORD)
    press(page, "Set it up")
    fill(page, password=PASSWORD)
    press(page, "Confirm")
    secret = page.get_by_label("Authenticator secret").input_value()
    fill(page, code=code_for(secret))
    press(page, "Activate")
    shows(page, "Recovery Codes")
    press(page, "Sign out")
    fill(page, login="first@example.org", password=PASSWORD)
    press(page, "Sign in")
    fill(page, code=code_for(secret, 1))
    press(page, "Sign In")
    shows(page, "Your rounds")


def test_the_api_reference_needs_nothing_from_outside(standalone, visit):
    page, asked = visit(standalone.serve()), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("Submit your results")).to_be_visible()
    assert [address for address in asked if not address.startswith((standalone.url, "data:"))] == []
