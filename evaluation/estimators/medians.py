"""Scale estimates that go with the median (ISO 13528, Annex C)."""

import numpy as np

from evaluation.estimators.estimate import Values, ascending, middle

MADE_FACTOR = 1.483


def made(values: Values) -> float:
    """The scaled median absolute deviation, 1.483·median|x − median|.

    >>> made([1, 2, 3, 4, 100])
    1.483
    """
    ordered = ascending(values)
    return MADE_FACTOR * middle(np.sort(np.abs(ordered - middle(ordered))))
