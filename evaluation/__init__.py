"""Statistics and file reading for proficiency tests. Nothing here needs Django.

round = evaluation.read_round("my-round")
evaluation.evaluate(round).scores
"""

from evaluation.engine import Evaluation, evaluate
from evaluation.errors import InputError, Problem
from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.estimate import Estimate
from evaluation.estimators.medians import made
from evaluation.folder.reading import read_round
from evaluation.folder.writing import write_round
from evaluation.rounds import Decision, Measurand, Round, Technique
from evaluation.schemes.sigma import horwitz
from evaluation.version import __version__

__all__ = [
    "Decision",
    "Estimate",
    "Evaluation",
    "InputError",
    "Measurand",
    "Problem",
    "Round",
    "Technique",
    "__version__",
    "algorithm_a",
    "evaluate",
    "horwitz",
    "made",
    "read_round",
    "write_round",
]
