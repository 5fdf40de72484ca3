"""A document's bytes, from what was stored at publication."""

from collections.abc import Callable
from dataclasses import replace
from zoneinfo import ZoneInfo

from django.utils import timezone

from evaluation.columns import COLUMNS
from evaluation.documents.certification import material_certificate
from evaluation.documents.choosing import report_on
from evaluation.documents.document import Issue
from evaluation.documents.participant_report import participant_report, participation_certificate, worth_a_chart
from evaluation.documents.pdf import to_pdf
from evaluation.documents.round_report import MOST_RESULTS_LISTED
from evaluation.folder.writing import anonymous, round_files, zipped
from evaluation.outcome import Outcome
from ptportal.reports.models import Document
from ptportal.rounds.models import Item
from ptportal.scoring.inputs import engine_round
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of, score_rows, scores_for
from ptportal.scoring.queries import changes_in, issue_of, table_csv


def make(document: Document, progress: Callable[[float], None]) -> bytes:
    version, kind = document.evaluation, document.kind
    said = version.issue or issue_of(version.round)
    stored, issue = outcome_of(version), _issue(version, said)
    round = replace(stored.round, title=said["title"], material=said["material"])
    if kind == Document.Kind.CERTIFICATE:
        address = document.verification_address
        return to_pdf(
            participation_certificate(
                round, replace(issue, standing=""), document.laboratory_name, document.serial, address
            )
        )
    if kind == Document.Kind.MATERIAL:
        return to_pdf(material_certificate(Outcome(round, stored.tables), issue), lenient=True)
    if kind == Document.Kind.PARTICIPANT:
        scores = score_rows(version, participant=document.participant)
        others = {key: scores_for(version, stored.subjects[key]) for key in worth_a_chart(scores)}
        own = Item.objects.filter(participation__round=version.round, participation__code=document.participant)
        items = dict(own.exclude(label="").values_list("label", "sample__name"))
        outcome = Outcome(round, {**stored.tables, "scores": scores})
        return to_pdf(participant_report(outcome, issue, document.participant, document.laboratory_name, others, items))
    # Only decisions that met a result are in the engine's round.
    whole = replace(engine_round(version.round, version.inputs), title=round.title, material=round.material)
    if kind == Document.Kind.ARCHIVE:
        tables = {f"tables/{name}.csv": "".join(table_csv(version, name)) for name in COLUMNS}
        return zipped(round_files(anonymous(whole)) | tables)
    scores = score_rows(version) if stored.result_count <= MOST_RESULTS_LISTED or stored.certifies else []
    report = report_on(
        Outcome(whole, {**stored.tables, "scores": scores}), issue, lambda share: progress(10 + 30 * share)
    )
    progress(50)
    return to_pdf(report, lenient=True)


def _issue(version: Evaluation, said: dict) -> Issue:
    standing = "" if version.published_at else "Draft: not published, and not to be passed on."
    if version.reason:
        earlier = version.round.evaluations.filter(version__lt=version.version).exclude(published_at=None).first()
        standing = f"Amendment: it supersedes version {earlier.version}. {version.reason}" if earlier else ""
    day = (version.published_at or timezone.now()).astimezone(ZoneInfo(version.round.time_zone)).date()
    named = said["laboratories"]
    return Issue(
        day,
        version.version,
        said["provider"],
        said.get("authorised_by", ""),
        standing,
        said["texts"],
        named,
        changes_in(version),
    )
