"""The engine's tables into the database."""

import pandas as pd
from django.db.models import Max

import evaluation
from evaluation.comparison import SIGNAL_COLUMNS
from evaluation.outcome import cells, records
from evaluation.scores import SIGNALS
from ptportal.bulk import insert_columns
from ptportal.rounds.models import Round
from ptportal.scoring.inputs import Inputs, digest_of
from ptportal.scoring.models import Evaluation, Score, Table, score_field


def store_evaluation(round: Round, inputs: Inputs, evaluated: evaluation.Evaluation) -> Evaluation:
    """Add the next version. The caller holds the round's lock, in one transaction."""
    participants, scores = evaluated.participants, evaluated.scores
    counts = {name: int(participants[name].sum()) for name in ("results", "scored", *SIGNALS)}
    stored = Evaluation.objects.create(
        round=round,
        version=(round.evaluations.aggregate(last=Max("version"))["last"] or 0) + 1,
        engine_version=evaluation.__version__,
        scheme=inputs["scheme"],
        options=inputs["options"],
        inputs=inputs,
        digest=digest_of(inputs),
        counts=counts | {"participants": len(participants)},
    )
    whole = {name: table for name, table in evaluated.tables.items() if name != "scores"}
    if round.published_version:
        published = Score.objects.filter(evaluation__round=round, evaluation__version=round.published_version)
        before = pd.DataFrame(list(published.values_list(*SIGNAL_COLUMNS)), columns=list(SIGNAL_COLUMNS), dtype=object)
        whole["changes"] = evaluation.changed_signals(before, scores)
    Table.objects.bulk_create(Table(evaluation=stored, name=name, rows=records(table)) for name, table in whole.items())
    if len(scores):
        columns = {score_field(name): cells(scores[name]) for name in scores.columns if scores[name].notna().any()}
        insert_columns(Score, {"evaluation_id": [stored.pk] * len(scores), "position": range(len(scores)), **columns})
    return stored
