"""Simulated rounds in which some laboratories have a known fault."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from evaluation import Measurand, Round, evaluate, horwitz
from evaluation.rounds import RESULT_COLUMNS

FAULTS = ("unit", "factor", "swap")
ELEMENTS = ("Na", "Mg", "Al", "K", "Ca", "Ti", "Mn", "Fe", "V", "Cr", "Co", "Ni", "Cu", "Zn", "As", "Rb", "Sr", "Pb")
LABORATORIES = 40


@dataclass(frozen=True)
class Tally:
    """For each fault and for "none": how many laboratories had it, and how many of them were told of one."""

    planted: dict[str, int]
    hinted: dict[str, int]

    def rate(self, fault: str) -> float:
        return self.hinted[fault] / self.planted[fault]


def planted_round(seed: int) -> tuple[Round, dict[str, str]]:
    """Two samples. Sound results scatter by σ, half of its variance being a bias of the laboratory; 2 % are wild.

    Each fault goes to four laboratories. A unit slip is of 10, 1,000 or 10,000 either way, in one measurand or in
    many. A factor is from 1.5 to 5 either way. Half of the measurands are assigned by consensus.
    """
    random = np.random.default_rng(seed)
    first = 10 ** random.uniform(0.5, 4.5, len(ELEMENTS))
    levels = np.stack((first, first * 2 ** random.uniform(-2, 2, len(ELEMENTS))))
    relative = np.vectorize(horwitz)(levels / 1e6) * 1e6 / levels
    units = np.where(first > 3000, "%", "mg/kg")
    levels = levels / np.where(units == "%", 1e4, 1)
    faults, rows = {}, []
    for number in range(LABORATORIES):
        fault = faults[str(number)] = FAULTS[number // 4] if number < 4 * len(FAULTS) else "none"
        reported = random.permutation(len(ELEMENTS))[: random.integers(5, len(ELEMENTS) + 1)]
        values = levels * (1 + relative * (random.normal() + random.normal(size=levels.shape)) / 2**0.5)
        values *= np.where(random.random(levels.shape) < 0.02, 3 ** random.uniform(-1, 1, levels.shape), 1)
        if fault == "unit":
            for at in reported[: random.choice([1, 3, len(reported)])]:
                values[:, at] *= random.choice([1e4, 10] if units[at] == "%" else [1e-4, 1e-3, 1e3])
        elif fault == "factor":
            values *= random.uniform(1.5, 5) ** random.choice([-1, 1])
        elif fault == "swap":
            values = values[::-1]
        rows += [
            {"participant": str(number), "sample": sample, "measurand": ELEMENTS[at], "value": f"{values[row, at]:.4g}"}
            for row, sample in enumerate("AB")
            for at in reported
        ]
    measurands = tuple(
        Measurand(name, str(units[at]), sample, reference_value=f"{levels[row, at]:.4g}" * (at % 2))
        for row, sample in enumerate("AB")
        for at, name in enumerate(ELEMENTS)
    )
    results = pd.DataFrame([dict.fromkeys(RESULT_COLUMNS, "") | row for row in rows], dtype=object)
    return Round(f"PLANTED-{seed}", "Planted faults", "None", "iso13528", measurands, results), faults


def tally(seeds: range) -> Tally:
    counts = Tally(dict.fromkeys((*FAULTS, "none"), 0), dict.fromkeys((*FAULTS, "none"), 0))
    for seed in seeds:
        round, faults = planted_round(seed)
        hints = evaluate(round).scores.groupby("participant")["hint"].agg(set)
        for code, fault in faults.items():
            counts.planted[fault] += 1
            counts.hinted[fault] += not hints[code].isdisjoint(FAULTS if fault == "none" else [fault])
    return counts
