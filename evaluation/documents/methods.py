"""The methods that an evaluation actually used, with their formulas."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from evaluation.documents.document import Document
from evaluation.outcome import Subject
from evaluation.schemes.groups import OUTLIER_DISTANCE, RESULTS_FOR_OUTLIERS

Passage = tuple[str, str]  # Its text, and a formula in Typst's notation.
_ROBUST = " Its standard uncertainty is 1.25 s/√p for p results."
_CONSENSUS: dict[str, Passage] = {
    "algorithm-a": (
        "The consensus is found by Algorithm A of ISO 13528. From the median and the scaled median absolute "
        "deviation, the "
        "results are clipped to x* ± 1.5 s* again and again, and x* and s* are renewed from the clipped values c."
        + _ROBUST,
        "x^* = 1/p sum c_i, quad s^* = 1.134 sqrt((sum (c_i - x^*)^2)/(p - 1))",
    ),
    "q-hampel": (
        "The standard deviation s is found by the Q method of ISO/TS 20612, from the distribution G of the differences "
        "between laboratories, of which the share H(0) are ties. The consensus μ is Hampel's estimate: ψ rises to 1.5, "
        "stays there to 3 and falls to 0 at 4.5." + _ROBUST,
        "s = (G^(-1)(q))/(sqrt(2) Phi^(-1)(0.5 + 0.5 q)), quad q = 0.25 + 0.75 H(0), quad sum psi((x_i - mu)/s) = 0",
    ),
    "median-made": (
        "The consensus is the median, with the scaled median absolute deviation." + _ROBUST,
        's = 1.483 "med" abs(x - "med" x)',
    ),
    "median-niqr": (
        "The consensus is the median, with the normalised interquartile range." + _ROBUST,
        "s = 0.7413 (Q_3 - Q_1)",
    ),
    "median-qn": (
        "The consensus is the median. Its standard deviation is Rousseeuw and Croux's Qn, from the first quartile d of "
        "the distances between results and a small-sample factor b." + _ROBUST,
        "s = 2.2191 b d",
    ),
    "mean": (
        "The consensus is the arithmetic mean of the p valid results.",
        "overline(x) = 1/p sum x_i, quad u = s/sqrt(p)",
    ),
    "screened-mean": (
        "The consensus is the mean of the p results that none of seven outlier tests rejects: kurtosis, "
        "skewness, Veglia, "
        "Dixon, range, B4 and the Grubbs ratio. Together these flag something in a sixth to a half of "
        "faultless sets, so a "
        "flag alone proves no fault. The rest get a Kolmogorov-Smirnov test for normality.",
        "overline(x) = 1/p sum x_i, quad u = s/sqrt(p)",
    ),
}
_CENSORED: dict[str, Passage] = {
    "leave-out": (
        "A result given only as a limit is not scored. It is an action signal if the limit is over 3σ on "
        "the wrong side.",
        "",
    ),
    "half-limit": ("A result below a limit counts as half of that limit.", ""),
    "as-value": ("A result given only as a limit counts as that limit.", ""),
}
_ASSIGNED: dict[str, Passage] = {
    "reference": ("The assigned value X is a reference value, which does not depend on this round.", ""),
    "chosen": ("The assigned value X is one that the coordinator chose.", ""),
    "consensus": ("The assigned value X is the participants' consensus.", ""),
    "median": ("The assigned value X is the median of the results used.", ""),
}
_SIGMA: dict[str, Passage] = {
    "horwitz": (
        "σ follows Thompson's form of the Horwitz function, with the assigned value as a mass fraction c.",
        'sigma = cases(0.22 c &"if" c < 1.2 dot 10^(-7), 0.02 c^0.8495 quad &"up to" c = 0.138, 0.01 sqrt(c) &"above")',
    ),
    "consensus": ("σ is the standard deviation of the consensus.", ""),
    "fixed": ("σ is a value fixed by the coordinator.", ""),
    "percent": ("σ is a share of the assigned value, fixed by the coordinator.", ""),
    "precision": (
        "σ follows from the method's stated precision, for m replicates.",
        "sigma = sqrt(sigma_R^2 - sigma_r^2 (1 - 1/m))",
    ),
    "variance-function": (
        "σ is read off a function that is fitted across the samples (ISO/TS 20612).",
        "ln sigma = theta_0 + theta_1 ln X",
    ),
    "sigma_min": ("σ is raised to a lower bound.", ""),
    "sigma_max": ("σ is lowered to an upper bound.", ""),
}
_SIGNALS = " A score is acceptable up to 2 either way, an action signal from 3, and a warning between."
_SCORES: dict[str, Passage] = {
    "z": ("A result x is judged by its z-score." + _SIGNALS, "z = (x - X)/sigma"),
    "z_prime": (
        "A result x is judged by z′, which allows for the uncertainty of the assigned value." + _SIGNALS,
        "z' = (x - X)/sqrt(sigma^2 + u(X)^2)",
    ),
    "z_u": (
        "A result x is judged by zU, whose limits k₁ below and k₂ above allow for results that cannot be "
        "negative. It is "
        "acceptable up to the quality limit g either way, and an action signal beyond.",
        'z_U = g/k dot (x - X)/sigma, quad k = k_1 "below" X, quad k = k_2 "above"',
    ),
}
_BESIDE: dict[bool, Passage] = {
    False: (
        "ζ sets the same difference against the uncertainties, where both are known.",
        "zeta = (x - X)/sqrt(u^2 + u(X)^2)",
    ),
    True: (
        "z- and u-scores are given at three levels of fitness for purpose, k = 0.5, 1.0 and 1.5. The "
        "classes of u end at "
        "1.64 (agrees), 1.95 (probably agrees), 2.58 (unclear) and 3.29 (probably differs). A "
        "participant's L scores are "
        "summed, and SSZ is held against the 0.975 quantile of χ².",
        'z = (x - X)/(k sigma), quad u = abs(x - X)/sqrt((k sigma)^2 + u_x^2), quad "RSZ" = (sum z)/sqrt(L), '
        'quad "SSZ" = sum z^2',
    ),
}


def add_methods(document: Document, subjects: Sequence[Subject]) -> None:
    document.heading("Screening and consensus", 2)
    _passages(document, subjects, _screening)
    _passages(document, subjects, lambda subject: [_CONSENSUS[subject.options.consensus]] * (subject.row["used"] > 0))
    document.heading("Assigned values", 2)
    _passages(document, subjects, _assignment)
    if scored := [subject for subject in subjects if subject.row["sigma_pt"]]:
        document.heading("Standard deviation for proficiency assessment", 2)
        _passages(document, scored, lambda subject: [_SIGMA[subject.row["sigma_from"]]])
        document.heading("Scores", 2)
        _passages(document, scored, lambda subject: [_SCORES[subject.row["score"]]])
        _passages(document, scored, lambda subject: [_BESIDE[subject.scheme.levels]])


def _screening(subject: Subject) -> Iterable[Passage]:
    options = subject.options
    yield _CENSORED[options.censored]
    if options.blunder_factor:
        yield (
            f"A result more than {options.blunder_factor:g} times above or below the median is a blunder. It is "
            "left out of the statistics, but scored.",
            "",
        )
    if options.min_results > 1:
        yield f"A consensus needs {options.min_results} valid results.", ""
    if options.consensus == "algorithm-a" and options.stop_rule == "three-figures":
        yield "The iteration stops once three significant figures repeat.", ""


def _assignment(subject: Subject) -> Iterable[Passage]:
    if source := subject.row["assigned_from"]:
        yield _ASSIGNED[source]
    if subject.options.item_uncertainty == "add":
        yield (
            "Its uncertainty includes terms for the test items, as the budget shows.",
            'u(X) = sqrt(u_"char"^2 + u_"hom"^2 + u_"trans"^2 + u_"stab"^2)',
        )
    if spread := subject.options.max_spread:
        yield f"No consensus is assigned if its standard deviation is {100 * spread:g} % of it or more.", ""
    if subject.scheme.outliers_and_groups and source:
        yield _outlier_rule(subject), ""


def _outlier_rule(subject: Subject) -> str:
    if subject.row["assigned_from"] == "chosen":
        return "No result is marked as an outlier against a chosen value."
    of_reference = subject.row["assigned_from"] == "reference"
    if of_reference and not float(subject.definition.reference_sd or 0):
        return "No result is marked as an outlier against a reference value that has no standard deviation."
    whose = "the reference value's" if of_reference else "the participants'"
    return (
        f"Among {RESULTS_FOR_OUTLIERS} or more valid results, one that lies more than {OUTLIER_DISTANCE} times {whose} "
        "standard deviation from the assigned value is marked as an outlier. It stays in the statistics."
    )


def _passages(document: Document, subjects: Sequence[Subject], find: Callable[[Subject], Iterable[Passage]]) -> None:
    """Each passage once. Where they differ between measurands, each says which it is about."""
    about = defaultdict(list)
    for subject in subjects:
        for passage in find(subject):
            about[passage].append(subject.definition.label)
    for (text, formula), labels in about.items():
        some = len(about) > 1 and len(labels) < len(subjects)
        listed = ", ".join(labels) if len(labels) <= 60 else f"{len(labels)} measurands"
        document.text(text + f" This applies to {listed}." * some, with_next=bool(formula))
        if formula:
            document.formula(formula, f"Formula: {formula}")
