"""Made-up rounds of any size."""

import numpy as np
import pandas as pd

from evaluation import Measurand, Round, Technique
from evaluation.rounds import RESULT_COLUMNS


def synthetic_round(participants: int, measurands: int, scheme: str = "iso13528", seed: int = 1) -> Round:
    """Every participant reports every measurand with an uncertainty. 3 % are far off, and 1 % are censored."""
    random, size = np.random.default_rng(seed), participants * measurands
    levels = 10 ** random.uniform(0, 3, measurands)
    values = np.repeat(levels, participants) * random.normal(1, 0.08, size)
    values *= np.where(random.random(size) < 0.03, 10 ** random.uniform(-2, 2, size), 1)
    censored = random.random(size) < 0.01
    columns = {
        "participant": np.tile([f"P{code}" for code in range(participants)], measurands),
        "measurand": np.repeat([f"M{number}" for number in range(measurands)], participants),
        "technique": np.tile([f"T{code % 4}" for code in range(participants)], measurands),
        "value": [f"{'<' * below}{value:.4f}" for value, below in zip(values, censored.tolist(), strict=True)],
        "uncertainty": [f"{value / 20:.4f}" for value in values],
    }
    results = pd.DataFrame(dict.fromkeys(RESULT_COLUMNS, "") | {"unit": "mg/kg"} | columns).astype(object)
    defined = tuple(
        Measurand(f"M{number}", "mg/kg", reference_value=f"{level:.3f}", reference_u=f"{level / 100:.3f}")
        if number % 2
        else Measurand(f"M{number}", "mg/kg", options={"assigned_from": "consensus"})
        for number, level in enumerate(levels)
    )
    techniques = tuple(Technique(f"T{code}", f"Technique {code}", group=f"G{code % 2}") for code in range(4))
    return Round(f"BENCH-{size}", "Benchmark", "None", scheme, defined, results, techniques)
