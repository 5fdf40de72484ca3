"""A small programme with something to leak, built through the portal's own actions."""

import json
from datetime import timedelta

from django.core import mail
from django.test import Client
from django.utils import timezone

from evaluation import Measurand, Technique
from evaluation.tables.results import RESULTS
from evaluation.tables.sources import records_table
from ptportal.accounts.actions import issue_token
from ptportal.accounts.actors import OPERATOR
from ptportal.jobs.running import run_due_jobs
from ptportal.laboratories.actions import register_laboratory
from ptportal.programmes.actions import add_coordinator, create_programme
from ptportal.results.actions.submitting import submit
from ptportal.results.entries import entry_of, read_for
from ptportal.rounds.actions.definition import save_measurands, set_techniques
from ptportal.rounds.actions.enrolment import enrol
from ptportal.rounds.actions.lifecycle import create_round, open_round
from ptportal.rounds.models import Participation
from ptportal.scoring.actions import close_round, publish

IRON = Measurand("Fe", "mg/kg", reference_value="731.942", reference_u="1.8365", reference_status="certified")
ZINC = Measurand("Zn", "mg/kg", options={"sigma_rule": "fixed", "sigma_value": 4.3917})
TECHNIQUES = (
    Technique("1.2", "X-ray fluorescence", "XRF", "X-ray"),
    Technique("5.1", "Neutron activation", "NAA", "Nuclear"),
)


def next_week():
    return timezone.now() + timedelta(days=7)


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def text(response):
    return body(response).decode()


def mail_to(address):
    """What has come for this address since it was last asked."""
    run_due_jobs()
    theirs = [message for message in mail.outbox if message.to == [address]]
    mail.outbox[:] = [message for message in mail.outbox if message not in theirs]
    return theirs


def browser_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


class Api(Client):
    """Paths are relative to /api/v1/, and bodies are JSON."""

    def __init__(self, user, **token):
        secret = issue_token(user, name="test", actor=OPERATOR, **token) if user else None
        super().__init__(headers={"Authorization": f"Bearer {secret}"} if secret else {})

    def generic(self, method, path, *args, **kwargs):
        return super().generic(method, path if path.startswith(("/", "http")) else f"/api/v1/{path}", *args, **kwargs)

    def send(self, method, path, data=None):
        return self.generic(method, path, "" if data is None else json.dumps(data), "application/json")


class Lab:
    def __init__(self, programme, name, coordinator):
        self.email = f"{name.split()[0].lower()}@example.org"
        self.laboratory = register_laboratory(programme, name=name, email=self.email, announce=False, actor=coordinator)
        self.user = self.laboratory.members.get()

    def join(self, round, coordinator):
        self.participation_id = enrol(round, [self.laboratory], actor=coordinator)[0].pk

    @property
    def participation(self):
        return Participation.objects.get(pk=self.participation_id)

    @property
    def code(self):
        return self.participation.code

    def entry(self, *rows):
        participation = self.participation
        return entry_of(read_for(participation, records_table(rows, "", RESULTS)), participation.round.layout_version)

    def submit(self, *rows, **more):
        return submit(self.participation, self.entry(*rows), way="api", actor=self.user, **more)


class World:
    """The round R1, open, with two laboratories enrolled: `own` and `rival`."""

    def __init__(self):
        self.programme = create_programme(name="Soils", actor=OPERATOR)
        self.coordinator = add_coordinator(self.programme, "coordinator@example.org", announce=False, actor=OPERATOR)
        self.round = self.draft("R1")
        self.own, self.rival = self.lab("Ownlab Institute"), self.lab("Rivalium Analytics")
        open_round(self.round, actor=self.coordinator)
        self.round.refresh_from_db()

    def draft(self, code, measurands=(IRON, ZINC), **details):
        details = {"title": "Metals in soil", "material": "Soil", "deadline": next_week()} | details
        round = create_round(self.programme, code=code, actor=self.coordinator, **details)
        save_measurands(round, measurands, actor=self.coordinator)
        set_techniques(round, TECHNIQUES, actor=self.coordinator)
        round.refresh_from_db()
        return round

    def lab(self, name):
        lab = Lab(self.programme, name, self.coordinator)
        lab.join(self.round, self.coordinator)
        return lab

    def fill(self):
        """Results from six laboratories: enough for a consensus on zinc."""
        self.own.submit(
            {"measurand": "Fe", "technique": "1.2", "value": "700.0", "uncertainty": "20"},
            {"measurand": "Zn", "value": "51"},
        )
        self.rival.submit(
            {"measurand": "Fe", "technique": "5.1", "value": "868.4417", "remark": "Checked at Rivalium"},
            {"measurand": "Zn", "value": "47"},
        )
        for number, value in enumerate(("49", "50", "52", "53")):
            self.lab(f"Filler{number}").submit({"measurand": "Zn", "value": value})
        return self

    def evaluate(self):
        close_round(self.round, actor=self.coordinator)
        run_due_jobs()
        self.round.refresh_from_db()
        return self

    def publish(self, announce=False):
        """Unless it is announced, no document is made until a test asks for it."""
        self.evaluate()
        publish(self.round, announce=announce, actor=self.coordinator)
        self.round.refresh_from_db()
        return self

    def stranger(self):
        """The coordinator of another programme."""
        other = create_programme(name="Waters", actor=OPERATOR)
        return add_coordinator(other, "stranger@example.org", announce=False, actor=OPERATOR)
