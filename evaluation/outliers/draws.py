"""The tabled statistics on simulated normal samples, and their quantiles."""

import math
from collections.abc import Iterator

import numpy as np

from evaluation.estimators.estimate import Floats
from evaluation.outliers.limits import dixon_form
from evaluation.outliers.normality import distance_from_normal


class GrowingSamples:
    """Many samples that gain one value at a time.

    The statistics need only four power sums and three values at each end, so a step costs the same at any n.
    Those that look at one end are given for both, which by symmetry doubles the draws.
    """

    def __init__(self, count: int) -> None:
        self.n = 0
        self.sums = np.zeros((4, count))
        # The three highest values, and the three highest of the negated values, each from the outermost inwards.
        self.ends = np.full((3, 2, count), -np.inf)

    def add(self, values: Floats) -> None:
        self.n += 1
        squares = values * values
        self.sums += (values, squares, squares * values, squares * squares)
        rising = np.stack([values, -values])
        for rank in self.ends[: self.n]:
            displaced = np.minimum(rank, rising)
            np.maximum(rank, rising, out=rank)
            rising = displaced

    def squares(self) -> Floats:
        return self.sums[1] - self.sums[0] ** 2 / self.n

    def kurtosis(self) -> Floats:
        first, second, third, fourth = self.sums
        mean = first / self.n
        return self.n * (fourth - mean * (4 * third - mean * (6 * second - 3 * mean * first))) / self.squares() ** 2

    def skewness(self) -> Floats:
        first, second, third, _ = self.sums
        mean, squares = first / self.n, self.squares()
        skewness = (third - mean * (3 * second - 2 * mean * first)) / (squares * np.sqrt(squares / self.n))
        return np.stack([skewness, -skewness])

    def range(self) -> Floats:
        return self.ends[0].sum(axis=0) / np.sqrt(self.squares() / (self.n - 1))

    def dixon(self) -> Floats:
        spanned, omitted = dixon_form(self.n)
        return (self.ends[0] - self.ends[spanned]) / (self.ends[0] + self.ends[omitted, ::-1])

    def pair(self) -> Floats:
        outer, inner, _ = self.ends
        total = np.stack([self.sums[0], -self.sums[0]]) - outer - inner
        return (self.sums[1] - outer**2 - inner**2 - total**2 / (self.n - 2)) / self.squares()


def lilliefors_distances(random: np.random.Generator, n: int, count: int) -> Iterator[Floats]:
    """The distances of `count` samples of n values, in batches that fit the processor's cache."""
    batch = max(2**16 // n, 1)
    for done in range(0, count, batch):
        values = np.sort(random.standard_normal((min(batch, count - done), n)))
        values -= values.mean(axis=1, keepdims=True)
        values /= np.sqrt(np.einsum("ij,ij->i", values, values) / (n - 1))[:, None]
        yield distance_from_normal(values)


class Tally:
    """A histogram with bins 0.2 % wide, from which positive quantiles are interpolated without keeping the draws."""

    LEAST, MOST, WIDTH = 1e-6, 20.0, 0.002
    BINS = math.ceil(math.log(MOST / LEAST) / WIDTH)

    def __init__(self) -> None:
        self.counts = np.zeros(self.BINS, dtype=np.int64)

    def add(self, draws: Floats) -> None:
        bins = np.log(np.clip(draws.ravel(), self.LEAST, self.MOST) / self.LEAST) / self.WIDTH
        self.counts += np.bincount(bins.astype(np.intp), minlength=self.BINS)

    def quantile(self, probability: float) -> float:
        below = np.append(0, np.cumsum(self.counts)) / self.counts.sum()
        return self.LEAST * math.exp(self.WIDTH * np.interp(probability, below, np.arange(self.BINS + 1)))

    def relative_error(self, probability: float) -> float:
        """The quantile's standard error, from the binomial error of the share of draws below it."""
        step = math.sqrt(probability * (1 - probability) / self.counts.sum())
        return math.log(self.quantile(probability + step) / self.quantile(probability - step)) / 2
