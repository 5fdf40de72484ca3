"""Statistics and file reading for proficiency tests. Nothing here needs Django.

round = evaluation.read_round("my-round")
evaluation.evaluate(round).scores
"""

from evaluation.comparison import changed_signals
from evaluation.engine import Evaluation, evaluate
from evaluation.errors import InputError, Problem
from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.density import kernel_density
from evaluation.estimators.estimate import Estimate
from evaluation.estimators.hampel import hampel
from evaluation.estimators.medians import made, niqr
from evaluation.estimators.q_method import q_method
from evaluation.estimators.qn import qn
from evaluation.folder.reading import read_round
from evaluation.folder.writing import write_round
from evaluation.outliers.screen import seven_test_screen
from evaluation.quality_limits import quality_limits
from evaluation.rounds import Decision, Measurand, Round, Technique
from evaluation.schemes.sigma import horwitz
from evaluation.schemes.variance_function import variance_function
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
    "changed_signals",
    "evaluate",
    "hampel",
    "horwitz",
    "kernel_density",
    "made",
    "niqr",
    "q_method",
    "qn",
    "quality_limits",
    "read_round",
    "seven_test_screen",
    "variance_function",
    "write_round",
]
