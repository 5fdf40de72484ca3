"""All that an evaluation depends on, as plain data from which the engine's round can be built again."""

import hashlib
import json
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

import evaluation
from evaluation.rounds import RESULT_KEY, REVISED
from ptportal.results.queries import results_frame, submissions_in_force
from ptportal.rounds.models import RevisionRequest, Round
from ptportal.rounds.queries import measurands_of, samples_by_label, techniques_of
from ptportal.studies.queries import budget_of, current_studies, readings_of

Inputs = dict[str, Any]


def current_inputs(round: Round) -> Inputs:
    """Submissions never change, so their ids stand for their results. Hold the round's lock for a consistent view."""
    revised = RevisionRequest.objects.filter(participation__round=round).exclude(answered_at=None)
    return {
        "scheme": round.scheme,
        "options": round.options,
        "measurands": [vars(measurand) for measurand in measurands_of(round)],
        "techniques": [asdict(technique) for technique in techniques_of(round)],
        "preparations": round.preparations,
        "labels": samples_by_label(round),
        "calibrations": round.calibrations,
        "measurand_ids": list(round.measurands.values_list("pk", flat=True)),
        "studies": list(current_studies(round).values_list("pk", flat=True)),
        "budget": budget_of(round),
        "revised": list(revised.values_list("participation__code", "sample", "measurand", "technique")),
        "decisions": [asdict(decision.definition()) for decision in round.decisions.all()],
        "submissions": dict(submissions_in_force(round).values_list("participation__code", "pk")),
    }


def digest_of(inputs: Inputs) -> str:
    return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()


def engine_round(round: Round, inputs: Inputs) -> evaluation.Round:
    """The same object that `read_round` makes of a round folder."""
    results = results_frame(inputs["submissions"])
    for code, sample, name, technique in inputs["revised"]:
        marked = (results[list(RESULT_KEY)] == [sample, name, code, technique]).all(axis=1)
        results.loc[marked, "remark"] = REVISED
    if inputs["labels"]:
        results["sample"] = results["sample"].map(inputs["labels"]).astype(object)
    for column in ("preparation", "calibration"):
        listed = {name.casefold(): name for name in inputs[f"{column}s"]} | {"": ""}
        named = {typed: listed.get(typed.casefold(), "Other") for typed in set(results[column])}
        results[column] = pd.Series([named[typed] for typed in results[column].tolist()], dtype=object)
    decisions = [evaluation.Decision(**fields) for fields in inputs["decisions"]]
    if decisions:
        # A later revision may have dropped the result that a decision was about.
        theirs = results[results["participant"].isin({decision.participant for decision in decisions})]
        reported = set(zip(*(theirs[column] for column in RESULT_KEY), strict=True))
        reported |= {(*key[:3], "") for key in reported}
        decisions = [
            item for item in decisions if (item.sample, item.measurand, item.participant, item.technique) in reported
        ]
    return replace(defined_round(round, inputs), results=results, decisions=tuple(decisions))


def defined_round(round: Round, inputs: Inputs) -> evaluation.Round:
    """With no results."""
    measurands = tuple(evaluation.Measurand(**fields) for fields in inputs["measurands"])
    by_id = dict(zip(inputs["measurand_ids"], measurands, strict=True))
    return evaluation.Round(
        round.code,
        round.title,
        round.material,
        inputs["scheme"],
        measurands,
        homogeneity=tuple(readings_of(inputs["studies"], "homogeneity", by_id)),
        stability=tuple(readings_of(inputs["studies"], "stability", by_id)),
        budget=tuple(map(evaluation.Term._make, inputs["budget"])),
        techniques=tuple(evaluation.Technique(**fields) for fields in inputs["techniques"]),
        decisions=tuple(evaluation.Decision(**fields) for fields in inputs["decisions"]),
        options=inputs["options"],
        source=round.source,
        date=round.day if round.deadline else None,
    )
