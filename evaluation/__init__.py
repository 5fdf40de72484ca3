"""Statistics and file reading for proficiency tests. Nothing here needs Django.

round = evaluation.read_round("my-round")
evaluation.evaluate(round).scores
"""

from evaluation.agreement import close_pairs
from evaluation.certification.rounding import certificate_rounding, value_for_item
from evaluation.comparison import changed_signals
from evaluation.engine import Evaluation, evaluate
from evaluation.errors import InputError, Problem
from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.algorithm_s import algorithm_s
from evaluation.estimators.anova import anova
from evaluation.estimators.density import kernel_density
from evaluation.estimators.estimate import Estimate
from evaluation.estimators.hampel import hampel
from evaluation.estimators.medians import made, niqr
from evaluation.estimators.q_method import q_method
from evaluation.estimators.qn import qn
from evaluation.folder.reading import read_round
from evaluation.folder.writing import write_round
from evaluation.items.homogeneity import homogeneity
from evaluation.items.stability import stability
from evaluation.outliers.screen import seven_test_screen
from evaluation.quality_limits import quality_limits
from evaluation.rounds import Decision, ItemReading, Measurand, Round, Technique, Term
from evaluation.schemes.sigma import horwitz
from evaluation.schemes.variance_function import variance_function
from evaluation.version import __version__

__all__ = [
    "Decision",
    "Estimate",
    "Evaluation",
    "InputError",
    "ItemReading",
    "Measurand",
    "Problem",
    "Round",
    "Technique",
    "Term",
    "__version__",
    "algorithm_a",
    "algorithm_s",
    "anova",
    "certificate_rounding",
    "changed_signals",
    "close_pairs",
    "evaluate",
    "hampel",
    "homogeneity",
    "horwitz",
    "kernel_density",
    "made",
    "niqr",
    "q_method",
    "qn",
    "quality_limits",
    "read_round",
    "seven_test_screen",
    "stability",
    "value_for_item",
    "variance_function",
    "write_round",
]
