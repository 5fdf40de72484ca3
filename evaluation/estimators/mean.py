"""The arithmetic mean."""

import math

from evaluation.estimators.estimate import Estimate, Values, ascending, middle


def mean(values: Values) -> Estimate:
    """The mean, the standard deviation s with p − 1 degrees of freedom, and the uncertainty s/√p.

    >>> mean([0.1, 0.1, 0.1])
    Estimate(location=0.1, scale=0.0, uncertainty=None, count=3)
    """
    ordered = ascending(values)
    centre, count = middle(ordered), len(ordered)
    # About the median, equal values leave no binary noise that could pass for a spread.
    centred = ordered - centre
    location = centre + math.fsum(centred.tolist()) / count
    if count < 2:
        return Estimate(location, None, None, count)
    scale = float(centred.std(ddof=1))
    return Estimate(location, scale, scale / math.sqrt(count) or None, count)
