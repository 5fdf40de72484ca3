from django.db import transaction

import evaluation
from ptportal.rounds.queries import Access, locked
from ptportal.scoring.inputs import current_inputs, engine_round


def current_round(access: Access) -> evaluation.Round:
    """The round as it stands, by code only."""
    with transaction.atomic():
        round = locked(access.require_coordinator().round)
        inputs = current_inputs(round)
    return engine_round(round, inputs)
