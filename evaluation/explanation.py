"""One result's scores worked out with its own numbers, and the reasons behind what it was held against."""

from dataclasses import dataclass

from evaluation.outcome import Subject
from evaluation.presentation import SCORE_SYMBOLS, Row, shown_score, shown_statistic
from evaluation.scores import NEGLIGIBLE_UNCERTAINTY
from evaluation.units import display_unit
from evaluation.words import ESTIMATORS, word

_FLAGS = {
    "blunder": "It is a blunder, and so was left out of the statistics. It is scored all the same.",
    "excluded": "The coordinator left it out of the statistics. It is scored all the same.",
    "held-out": "The coordinator held it out of the statistics, to compare it with their outcome.",
    "outlier": "It is marked as an outlier. That has no effect on how it is scored.",
    "censored": "It is only a limit, so it has no score. A limit more than 3σ on the wrong side is an action signal.",
}


@dataclass(frozen=True)
class Working:
    symbol: str
    formula: str
    numbers: str
    result: str


def _figure(value: float | None) -> str:
    text = shown_statistic(value, 5)
    text = text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
    return f"({text.replace('-', '−')})" if text.startswith("-") else text


def workings(result: Row, subject: Subject) -> list[Working]:
    """The score behind the signal comes first."""
    row = subject.row
    x, u = _figure(result["value"]), _figure(result["uncertainty"])
    assigned, sigma, assigned_u = (_figure(row[name]) for name in ("assigned", "sigma_pt", "assigned_u"))
    d, k = f"({x} − {assigned})", "k_lower" if (result["z_u"] or 0) < 0 else "k_upper"
    steps = {
        "z_u": ("g · (x − X) / (k · σ)", f"{subject.options.quality_limit:g} · {d} / ({_figure(row[k])} · {sigma})"),
        "z_prime": ("(x − X) / √(σ² + u(X)²)", f"{d} / √({sigma}² + {assigned_u}²)"),
        "z": ("(x − X) / σ", f"{d} / {sigma}"),
        "zeta": ("(x − X) / √(u² + u(X)²)", f"{d} / √({u}² + {assigned_u}²)"),
        "en": ("(x − X) / √(U² + (2 u(X))²)", f"{d} / √(U² + (2 · {assigned_u})²), U being your expanded uncertainty"),
        "ratio": ("x / X", f"{x} / {assigned}"),
        "d_percent": ("100 (x − X) / X", f"100 · {d} / {assigned}"),
        "pa": ("100 (x − X) / 3σ", f"100 · {d} / (3 · {sigma})"),
    }
    for level in (0.5, 1.0, 1.5):
        steps[f"z_k{level}"] = "(x − X) / kσ", f"{d} / ({level} · {sigma})"
        steps[f"u_k{level}"] = "|x − X| / √((kσ)² + u²)", f"|{d[1:-1]}| / √(({level} · {sigma})² + {u}²)"
    return [
        Working(SCORE_SYMBOLS[name], *step, shown_score(name, result[name]))
        for name, step in steps.items()
        if result[name] is not None
    ]


def reasons(result: Row, subject: Subject) -> list[tuple[str, str]]:
    """Questions with their answers."""
    row = subject.row
    answers = {
        "Why this assigned value?": _why_assigned(subject) if row["assigned"] is not None else row["note"],
        "What reason did the coordinator give?": subject.definition.assigned_reason,
        "Why this σ?": _why_sigma(subject) if row["sigma_pt"] else "",
        "Why this score?": _why_score(subject) if row["sigma_pt"] else "",
        "Why is the result flagged?": _FLAGS.get(result["flag"], ""),
        "Is there anything else to know?": row["note"] if row["assigned"] is not None else "",
    }
    return [(question, answer) for question, answer in answers.items() if answer]


def _why_assigned(subject: Subject) -> str:
    row, defined = subject.row, subject.definition
    if row["assigned_from"] == "reference":
        return (
            f"It is the {defined.reference_status or 'stated'} reference value, which does not depend on this "
            "round's results."
        )
    if row["assigned_from"] == "chosen":
        instead = f", in place of the reference value, {defined.reference_value}" * bool(defined.reference_value)
        return f"The coordinator chose it{instead}."
    why = "There is no reference value."
    if subject.scheme.certifies:
        why = "A certification takes the accepted data sets, each with the same weight."
    elif subject.options.assigned_from:
        why = "The coordinator chose that."
    elif defined.reference_value:
        why = f"The reference value, {defined.reference_value}, is only {defined.reference_status}."
    how = "median" if row["assigned_from"] == "median" else ESTIMATORS[subject.options.consensus]
    return f"It is the {how} of {row['used']} of the {row['results']} results. {why}"


def _why_sigma(subject: Subject) -> str:
    row, options = subject.row, subject.options
    share = (
        f", which is {shown_statistic(100 * row['sigma_pt'] / abs(row['assigned']), 3)} % of it"
        if row["assigned"]
        else ""
    )
    rules = {
        "horwitz": (
            f"The Horwitz function gives the spread that laboratories usually reach at this assigned value{share}."
        ),
        "consensus": f"It is the standard deviation of the {row['used']} results in the consensus.",
        "fixed": "The coordinator fixed it.",
        "percent": f"The coordinator set it at {options.sigma_value or 0:g} % of the assigned value.",
        "precision": "It follows from the stated reproducibility and repeatability of the method.",
        "variance-function": "It is read off a curve fitted to the spread of all samples of this measurand.",
    }
    return rules.get(row["sigma_from"]) or f"It is the {word(row['sigma_from']).lower()} that the coordinator set."


def _why_score(subject: Subject) -> str:
    row, options = subject.row, subject.options
    if row["score"] == "z_u":
        return f"The round is judged by zU, which is acceptable up to {options.quality_limit:g} either way."
    limits = "Up to 2 either way is acceptable, from 3 is an action signal, and between is a warning."
    symbol, unit = SCORE_SYMBOLS[row["score"]], display_unit(row["unit"])
    if row["assigned_u"] is None:
        return f"z is used, as the assigned value has no stated uncertainty. {limits}"
    if options.score != "auto":
        return f"The coordinator chose {symbol}. {limits}"
    side = "above" if row["score"] == "z_prime" else "not above"
    bound = shown_statistic(NEGLIGIBLE_UNCERTAINTY * row["sigma_pt"], 3)
    uncertainty = f"{shown_statistic(row['assigned_u'], 3)} {unit}".strip()
    return f"{symbol} is used, as the assigned value's uncertainty, {uncertainty}, is {side} 0.3σ = {bound}. {limits}"
