"""Every route, as every role, at every stage: who gets in, and that nothing secret comes out."""

from uuid import uuid4

import pytest
from django.db import transaction

from evaluation import Decision, ItemReading
from ptportal import storage
from ptportal.accounts.actions import issue_token
from ptportal.announcements.models import Application
from ptportal.appeals.models import Appeal
from ptportal.audit.models import Event
from ptportal.dispatch.actions import dispatch_items
from ptportal.laboratories.actions import add_member, remove_member
from ptportal.records.actions import share_record
from ptportal.results.actions.attachments import attach
from ptportal.results.actions.preparing import start_preview
from ptportal.results.entries import Original
from ptportal.rounds.actions.lifecycle import update_round
from ptportal.scoring.actions import save_decisions
from ptportal.scoring.models import Score, Trial
from ptportal.studies.actions import save_studies
from ptportal.techniques.actions import save_technique_list
from ptportal.techniques.models import TechniqueList
from tests.portal import routes
from tests.portal.routes import RULES, address, own_routes, rule_for
from tests.portal.world import TECHNIQUES, Api, body, browser_of

IDENTITY = (b"rivalium",)
UNRELEASED = (b"731.9", b"1.8365", b"4.3917", b"868.44")


class Walk:
    """All routes, aimed at what belongs to the rival laboratory."""

    def __init__(self, world, stage):
        self.world, self.stage = world.fill(), stage
        rival, coordinator = world.rival, world.coordinator
        sent = {"measurand": "Fe", "technique": "5.1", "value": "868.4417", "remark": "Rivalium's furnace"}
        rival.submit(sent, original=Original("rivalium.csv", b"Rivalium"))
        self.removed = add_member(rival.laboratory, "removed@example.org", announce=False, actor=rival.user)
        remove_member(rival.laboratory, self.removed.pk, actor=rival.user)
        colleague = add_member(rival.laboratory, "second@rivalium.example", announce=False, actor=rival.user)
        issue_token(rival.user, name="Rivalium LIMS", actor=rival.user)
        listing = TechniqueList(programme=world.programme)
        save_technique_list(listing, name="List", techniques=TECHNIQUES, actor=coordinator)
        save_decisions(world.round, [Decision(rival.code, "Fe", "excluded", "Late")], actor=coordinator)
        self.stranger = world.stranger()
        attach(rival.participation, [Original("rivalium.pdf", b"Rivalium's printout")], actor=rival.user)
        file = {"way": "upload", "name": "rivalium.csv", "content": b"Fe\n868.4417"}
        preview = start_preview(world.round, rival.participation, **file, actor=rival.user)
        update_round(world.round, announced=True, actor=coordinator)
        save_studies(world.round, "stability", [ItemReading("", "", "Fe", "1", "1", "731.95")], actor=coordinator)
        dispatch_items(world.round, parcels={rival.code: "Rivalium-1"}, actor=coordinator)
        application = Application.objects.create(round=world.round, laboratory=rival.laboratory, message="Rivalium")
        share_record(rival.laboratory, recipient="Rivalium's assessor", days=1, actor=rival.user)
        evidence = {"evidence_name": "rivalium.pdf", "evidence_digest": storage.store(b"Rivalium")}
        appeal = Appeal.objects.create(participation=rival.participation, about="Rivalium", **evidence)
        if stage != "open":
            world.publish() if stage == "published" else world.evaluate()
        self.values = {
            "code": "R1",
            "programme_id": world.programme.pk,
            "laboratory_id": rival.laboratory.pk,
            "user_id": colleague.pk,
            "token_id": rival.user.tokens.get().pk,
            "list_id": listing.pk,
            "measurand_id": world.round.measurands.first().pk,
            "sample_id": world.round.samples.get().pk,
            "decision_id": world.round.decisions.get().pk,
            "trial_id": Trial.objects.create(round=world.round, scheme="iso20612", options={}).pk,
            "key": preview.key,
            "attachment_key": rival.participation.attachments.get().key,
            "ending": "csv",
            "number": 1,
            "application_key": application.key,
            "appeal_key": appeal.key,
            "share_key": rival.laboratory.shares.get().key,
            "secret": "guessed",
            "study_id": world.round.studies.get().pk,
            "kind": "signals",
            "document_kind": "report",
            "certificate_key": uuid4(),
            "position": Score.objects.filter(participant=rival.code).values_list("position", flat=True).first() or 0,
            "name": "scores",
        }

    def responses(self, user, queries, methods=("GET", "POST", "PUT", "PATCH", "DELETE")):
        """Each request is undone, so that none changes what the next one finds."""
        pages, api = browser_of(user), Api(user)
        events = Event.objects.count()
        for name, pattern, offered in own_routes():
            is_api = name.startswith("api:")
            for method in (method for method in methods if method in offered):
                for query in queries if method == "GET" else queries[:1]:
                    if is_api or "format" not in query:
                        path = address(pattern, self.values) + query
                        with transaction.atomic():
                            response = api.send(method, path, {}) if is_api else pages.generic(method, path)
                            content, wrote = body(response).lower(), Event.objects.count() > events
                            transaction.set_rollback(True)
                        yield name, method, response, content, wrote

    def lets_in(self, role):
        published = self.stage == "published"
        rules = {routes.ANYONE}
        if role != "anonymous":
            rules |= {routes.SIGNED_IN}
        if role in ("other laboratory", "participant"):
            rules |= {routes.ROUND, *([routes.PUBLISHED] if published else [])}
        if role == "participant":
            rules |= {routes.OWNER, routes.MEMBER, *([routes.OWNER_PUBLISHED] if published else [])}
        if role in ("other coordinator", "coordinator"):
            rules |= {routes.ANY_COORDINATOR}
        if role == "coordinator":
            rules |= {routes.ROUND, routes.PUBLISHED, routes.OWNER, routes.OWNER_PUBLISHED, routes.COORDINATOR}
        return rules

    def roles(self):
        return {
            "anonymous": None,
            "other laboratory": self.world.own.user,
            "removed member": self.removed,
            "participant": self.world.rival.user,
            "other coordinator": self.stranger,
            "coordinator": self.world.coordinator,
        }


def is_refusal(response):
    return response.status_code in (401, 403, 404, 405) or response.get("Location", "").startswith("/accounts/login/")


def test_every_route_has_a_rule():
    assert sorted(name for name, _, _ in own_routes()) == sorted(name for method, name in RULES if not method)


def test_whatever_a_page_does_has_a_rest_route():
    offered = {name: methods for name, _, methods in own_routes()}
    assert {page for page, twins in routes.TWINS.items() if not twins} == set(routes.PAGES_ONLY)
    assert [(method, name) for method, name in RULES if method and method not in offered[name]] == []


def test_the_account_pages_and_the_admin_are_closed_to_strangers(db, client):
    for path in (
        "accounts/email/",
        "accounts/password/change/",
        "accounts/2fa/",
        "accounts/2fa/totp/activate/",
        "admin/",
    ):
        assert client.get(f"/{path}", follow=True).request["PATH_INFO"] == "/accounts/login/"


@pytest.mark.parametrize("stage", ["open", "evaluated", "published"])
def test_each_role_reaches_only_its_routes(world, stage):
    walk = Walk(world, stage)
    for role, user in walk.roles().items():
        reached = set()
        for name, method, response, _, wrote in walk.responses(user, [f"?participant={world.rival.code}"]):
            assert response.status_code < 500

            if rule_for(method, name) not in walk.lets_in(role):
                assert is_refusal(response), f"{role} reached {method} {name}: {response.status_code}"
                assert not wrote, f"{role} wrote through {method} {name}"
            elif not is_refusal(response):
                reached.add(name)
        if stage == "published":
            # The walk proves something only if its addresses are real.
            nothing_there = {"api:unknown", "verify", "set-up", "shared-record", "api:material-certificate"}
            nothing_there |= {"revision-cancel", "coordinator-remove", "api:coordinator", "participant-remove"}
            assert {name for (_, name), rule in RULES.items() if rule in walk.lets_in(role)} - reached <= nothing_there


@pytest.mark.parametrize("stage", ["open", "evaluated", "published"])
def test_a_participant_learns_no_identity_and_nothing_unreleased(world, stage):
    walk = Walk(world, stage)
    rival = world.rival.code
    queries = ["", f"?participant={rival}", "?version=1", "?format=csv", f"?format=csv&version=1&participant={rival}"]
    secrets = IDENTITY if stage == "published" else (*IDENTITY, *UNRELEASED)
    for name, method, response, content, _ in walk.responses(world.own.user, queries, ["GET"]):
        everything = content + str(response.headers).lower().encode()
        assert not [secret for secret in secrets if secret in everything], f"{method} {name}"

    # The secrets are really there to be found.
    unseen = {*IDENTITY, *UNRELEASED}
    for _, _, _, content, _ in walk.responses(world.coordinator, queries[:2], ["GET"]):
        if not (unseen := {secret for secret in unseen if secret not in content}):
            break
    assert not unseen


def test_options_points_to_the_schema_on_every_rest_route(world, coordinator_api):
    values = Walk(world, "open").values
    for name, pattern, _ in own_routes():
        if name.startswith("api:") and name not in ("api:unknown", "api:docs", "api:schema"):
            answer = coordinator_api.send("OPTIONS", address(pattern, values), {})
            assert answer.json() == {"schema": "http://testserver/api/v1/schema/"}, name


def test_another_code_and_an_unused_one_are_refused_alike(world, participant_api):
    path = "rounds/R1/submission/?participant="
    assert participant_api.get(path + world.rival.code).content == participant_api.get(path + "Z999").content

    def answer(code):
        rows = [{"participant": code, "measurand": "Fe", "value": 1}]
        return (
            participant_api.send("PUT", "rounds/R1/submission/", {"results": rows}).json()["detail"].replace(code, "")
        )

    assert answer(world.rival.code) == answer("Z999")


def test_a_draft_is_hidden_from_its_enrolled_laboratories(world, participant, participant_api):
    world.own.join(world.draft("SECRET"), world.coordinator)
    assert participant.get("/rounds/SECRET/").status_code == 404
    assert b"SECRET" not in participant.get("/").content + participant_api.get("rounds/").content


def test_the_admin_is_closed_to_coordinators(coordinator):
    assert coordinator.get("/admin/accounts/user/", follow=True).status_code == 403
