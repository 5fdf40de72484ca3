"""The seven-test screen as the method is worded, in exact fractions, to hold the real one against."""

from fractions import Fraction

from evaluation.outliers import limits


def mean(xs):
    return sum(xs) / len(xs)


def power_sum(xs, power=2):
    centre = mean(xs)
    return sum((x - centre) ** power for x in xs)


def far(xs):
    centre = mean(xs)
    return max(xs, key=lambda x: (abs(x - centre), x))


def others(xs):
    return xs[:-1] if far(xs) == xs[-1] else xs[1:]


def farther_than(x, xs, squared_limit):
    return (x - mean(xs)) ** 2 * (len(xs) - 1) > squared_limit * power_sum(xs)


def squared(limit):
    return Fraction(str(limit)) ** 2


def kurtosis(xs, _):
    return {far(xs)} if len(xs) * power_sum(xs, 4) / power_sum(xs) ** 2 > limits.kurtosis_limit(len(xs)) else set()


def skewness(xs, full):
    sign = -1 if power_sum(full, 3) < 0 else 1
    statistic = sign * len(xs) ** 0.5 * power_sum(xs, 3) / power_sum(xs) ** 1.5
    return {xs[-1] if sign > 0 else xs[0]} if statistic > limits.skewness_limit(len(xs)) else set()


def veglia(xs, _):
    def rejects(ys):
        return farther_than(far(ys), others(ys), Fraction(10 * len(ys), len(ys) - 1))

    if rejects(xs):
        return {far(xs)}
    return {far(xs), far(others(xs))} if len(xs) > 4 and rejects(others(xs)) else set()


def dixon(xs, _):
    n, ys = len(xs), xs if far(xs) == xs[0] else xs[::-1]
    gap, span = ys[1 if n < 11 else 2] - ys[0], ys[-1 if n < 8 else -2 if n < 14 else -3] - ys[0]
    return {ys[0]} if gap and gap / span > Fraction(str(limits.dixon_limit(n, 0.975))) else set()


def studentised_range(xs, _):
    if (xs[-1] - xs[0]) ** 2 * (len(xs) - 1) <= squared(limits.range_limit(len(xs))) * power_sum(xs):
        return set()
    opposite = xs[0] + xs[-1] - far(xs)
    both = xs[0] + xs[-1] == 2 * mean(xs) or farther_than(opposite, others(xs), squared(limits.G2(len(xs) - 1)))
    return {far(xs), opposite} if both else {far(xs)}


def b4(xs, _):
    return {far(xs)} if farther_than(far(xs), xs, squared(limits.G2(len(xs)))) else set()


def grubbs_ratio(xs, _):
    n = len(xs)
    below = power_sum(others(xs)) / power_sum(xs) < 1 - n * limits.G(n, 0.025) ** 2 / (n - 1) ** 2
    return {far(xs)} if below else set()


TESTS = {
    "kurtosis": (kurtosis, range(5, 101)),
    "skewness": (skewness, range(5, 61)),
    "veglia": (veglia, range(4, 10**9)),
    "dixon": (dixon, range(3, 26)),
    "range": (studentised_range, range(4, 101)),
    "b4": (b4, range(3, 10**9)),
    "grubbs-ratio": (grubbs_ratio, range(3, 101)),
}


def rejected_by_each(values):
    exact = [Fraction(str(value)) for value in values]
    full, masks = sorted(exact), {}
    for name, (step, sizes) in TESTS.items():
        left = full
        while len(left) in sizes and left[0] != left[-1] and (rejects := step(left, full)):
            left = [x for x in left if x not in rejects]
        masks[name] = [x not in left for x in exact]
    return masks
