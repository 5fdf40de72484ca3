"""Run as a script in an installation: opens the round R1 with many laboratories, and prints their tokens as JSON."""

import gc
import json
import os
import sys
from datetime import timedelta

import django


def seed(laboratories, measurands):
    from django.db import transaction
    from django.utils import timezone

    from evaluation import Measurand
    from ptportal.accounts.actions import issue_token
    from ptportal.accounts.actors import OPERATOR
    from ptportal.database import migrate
    from ptportal.jobs.models import Job
    from ptportal.laboratories.actions import register_laboratory
    from ptportal.programmes.actions import add_coordinator, create_programme
    from ptportal.rounds.actions.definition import save_measurands
    from ptportal.rounds.actions.enrolment import enrol
    from ptportal.rounds.actions.lifecycle import create_round, open_round

    def token(user):
        return issue_token(user, name="seed", actor=OPERATOR)

    migrate()
    with transaction.atomic():
        programme = create_programme(name="Soils", actor=OPERATOR)
        quietly = {"announce": False, "actor": OPERATOR}
        staff = [add_coordinator(programme, f"coordinator{number}@example.org", **quietly) for number in range(2)]
        deadline = timezone.now() + timedelta(days=30)
        round = create_round(programme, code="R1", title="Metals", material="Soil", deadline=deadline, actor=OPERATOR)
        defined = [
            Measurand(f"M{number}", "mg/kg", reference_value="100", reference_u="1") for number in range(measurands)
        ]
        save_measurands(round, defined, actor=OPERATOR)
        open_round(round, actor=OPERATOR)
        labs = [
            register_laboratory(programme, name=f"Lab {n}", email=f"lab{n}@example.org", **quietly)
            for n in range(laboratories)
        ]
        taking_part = enrol(round, labs, actor=OPERATOR)
        Job.objects.all().delete()
        return {
            "coordinators": list(map(token, staff)),
            "laboratories": {item.code: token(item.laboratory.members.get()) for item in taking_part},
        }


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "ptportal.settings"
    os.environ.pop("CELERY_BROKER_URL", None)
    django.setup()
    print(json.dumps(seed(*map(int, sys.argv[1:]))))
    gc.freeze()  # It exits a second sooner.
