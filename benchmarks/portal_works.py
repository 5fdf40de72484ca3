"""What `benchmarks.portal` measures."""

import io
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from functools import cache
from pathlib import Path
from statistics import median, quantiles

import requests
from django.db import connection, transaction
from django.db.models import QuerySet
from django.test import Client
from django.utils import timezone

from benchmarks.measuring import Row, duration
from benchmarks.rounds import synthetic_round
from evaluation import read_round
from ptportal.accounts.actions import issue_token
from ptportal.accounts.actors import OPERATOR
from ptportal.archives.actions import evaluate_now, import_round
from ptportal.examples import SANDY_SOIL
from ptportal.jobs.models import Job
from ptportal.jobs.running import run_here
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.models import Programme
from ptportal.reports.actions import request_document
from ptportal.reports.models import Document
from ptportal.results.models import Result
from ptportal.rounds.models import Round
from ptportal.rounds.queries import access_to
from ptportal.scoring.actions import close_round, publish
from ptportal.scoring.models import Score
from ptportal.scoring.queries import DASHBOARDS_JOB
from tests.system.installation import Installation

REPEATS = 5


def _seconds_until_none(waiting: QuerySet) -> float:
    start = time.perf_counter()
    while waiting.all().exists():
        time.sleep(0.02)
    return time.perf_counter() - start


def load(installation: Installation) -> Iterator[Row]:
    start = time.perf_counter()
    with ThreadPoolExecutor(20) as pool:
        statuses = Counter(pool.map(lambda lab: lab.submit(measurands=60)[0], installation.laboratories.values()))
    took, stored = (
        time.perf_counter() - start,
        Result.objects.filter(submission__participation__round__code="R1").count(),
    )
    measured = f"{500 - statuses[200]} errors; {stored:,} of 30,000 results stored; {duration(took)}"
    yield Row(
        "500 laboratories submit 60 results each, 20 at a time",
        measured,
        "no errors, none lost",
        (statuses[200], stored) == (500, 30_000),
    )
    Job.objects.all().delete()


def _open_round(code: str, participants: int) -> Round:
    source = replace(synthetic_round(participants, 100), code=code)
    laboratories = dict(zip(dict.fromkeys(source.results["participant"]), Laboratory.objects.all(), strict=False))
    deadline = timezone.now() + timedelta(days=30)
    return import_round(Programme.objects.get(), source, laboratories=laboratories, open_until=deadline, actor=OPERATOR)


def _evaluated_in(round: Round) -> float:
    Round.objects.filter(pk=round.pk).update(status=Round.Status.OPEN)
    start = time.perf_counter()
    close_round(round, actor=OPERATOR)
    _seconds_until_none(Round.objects.filter(pk=round.pk, status=Round.Status.CLOSED))
    return time.perf_counter() - start


def _copied_in(round: Round) -> float:
    """The newest version's rows, ready as text, into the same table as a further version."""
    version, text = round.evaluations.first(), io.BytesIO()
    columns = [str(field.column) for field in Score._meta.concrete_fields if field.column != "evaluation_id"]
    source, version.pk, version.version = version.pk, None, version.version + 1
    version.save()
    with connection.cursor() as cursor:
        cursor.copy_expert(
            f"COPY (SELECT {version.pk}, {', '.join(columns)} FROM scoring_score WHERE evaluation_id = "
            f"{source}) TO STDOUT",
            text,
        )
        text.seek(0)
        start = time.perf_counter()
        cursor.copy_expert(f"COPY scoring_score (evaluation_id, {', '.join(columns)}) FROM STDIN", text)
    return time.perf_counter() - start


@cache
def _scored(installation: Installation) -> tuple[float, float, float, int]:
    """Medians for 10,000 results, for 100,000 and for the COPY, and the worker's peak. It leaves a million scores."""
    small, large, worker = _open_round("SMALL", 100), _open_round("LARGE", 1000), installation.worker()
    _evaluated_in(small)
    times = [(_evaluated_in(small), _evaluated_in(large), _copied_in(large)) for _ in range(REPEATS)]
    children = Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()
    peak = sum(
        int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) for pid in (worker.pid, *children)
    )
    _evaluated_in(large)
    installation.kill(worker)
    return *map(median, zip(*times, strict=True)), 1024 * peak


def scores(installation: Installation) -> Iterator[Row]:
    small, large, copy, peak = _scored(installation)
    work = "From closing to stored scores, 100,000 results"
    yield Row(
        work,
        f"{large / copy:.1f} × a bare COPY ({duration(large)} against {duration(copy)})",
        "at most 4 ×",
        large <= 4 * copy,
    )
    yield Row(
        "The same against 10,000 results",
        f"{large / small:.1f} × ({duration(small)})",
        "at most 12 ×",
        large <= 12 * small,
    )
    yield Row("The worker's memory", f"{peak / 1e6:.0f} MB", "under 2 GB", peak < 2e9)


def pages(installation: Installation) -> Iterator[Row]:
    """Each of 300 laboratories asks for each page once, so none is served anything that it has seen before."""
    _scored(installation)
    version = publish(Round.objects.get(code="LARGE"), announce=False, actor=OPERATOR)
    run_here(DASHBOARDS_JOB, version.pk, evaluation_id=version.pk)
    connection.cursor().execute("VACUUM ANALYZE")
    times = defaultdict(list)
    with requests.Session() as session:
        session.trust_env = False
        for number, laboratory in enumerate(Laboratory.objects.all()[:310]):
            user, client = laboratory.members.get(), Client()
            client.force_login(user)
            signed_in = {"Cookie": f"sessionid={client.cookies['sessionid'].value}"}
            asked = {
                "Sign-in": ("/accounts/login/", {}),
                "Dashboard with 100 results": ("/rounds/LARGE/dashboard/", signed_in),
                "Round page": ("/rounds/LARGE/", signed_in),
                "A page of 100 scores": (
                    f"/api/v1/rounds/LARGE/scores/?page={3 * number + 1}",
                    {"Authorization": f"Bearer {issue_token(user, name='x', actor=user)}"},
                ),
            }
            for name, (path, headers) in asked.items():
                start = time.perf_counter()
                response = session.get(installation.url + path, headers=headers, allow_redirects=False)
                times[name].append(time.perf_counter() - start)
                assert response.status_code == 200, path
    slow = {name: quantiles(taken[10:], n=20)[-1] for name, taken in times.items()}
    base, stored = slow.pop("Sign-in"), Score.objects.count()
    for name, seconds in slow.items():
        measured = f"{seconds / base:.1f} × the sign-in page ({duration(seconds)} against {duration(base)})"
        yield Row(
            f"{name}, 95th percentile, {stored / 1e6:.1f} million scores stored",
            measured,
            "at most 5 ×",
            seconds <= 5 * base,
        )


def reports(installation: Installation) -> Iterator[Row]:
    round = import_round(Programme.objects.get(), read_round(SANDY_SOIL), actor=OPERATOR)
    evaluate_now(round)
    publish(round, announce=False, actor=OPERATOR)
    access, times = access_to(OPERATOR, round.code), []
    for count in (1, 2):
        workers = [installation.worker() for _ in range(count)]
        Document.objects.all().delete()
        with transaction.atomic():
            for participation in access.participations():
                request_document(access, Document.Kind.PARTICIPANT, participant=participation.code)
        times.append(_seconds_until_none(Document.objects.filter(digest="")))
        for worker in workers:
            installation.kill(worker)
    measured = f"{times[0] / times[1]:.2f} times as fast ({duration(times[1])} against {duration(times[0])})"
    yield Row(
        "70 participants' reports, two workers against one", measured, "at least 1.5 times", times[0] >= 1.5 * times[1]
    )
