"""Each participant's record over the whole round."""

import numpy as np
import pandas as pd
from scipy.special import chdtri

from evaluation.columns import LEVELS
from evaluation.ordering import natural_key
from evaluation.scores import ACTION_LIMIT, SIGNALS

# Two-sided at 95 %, as in the published reports: not the 0.95 quantile that their text names.
SSZ_TAIL = 0.025


def summarise_participants(scores: pd.DataFrame) -> pd.DataFrame:
    """One row for each participant. Blunders and outliers count like any other scored result."""
    index, codes = pd.factorize(scores["participant"].to_numpy(dtype=object))

    def count(chosen: pd.Series) -> np.ndarray:
        return np.bincount(index[chosen.to_numpy()], minlength=len(codes))

    scored = count(scores["z"].notna() | scores["z_prime"].notna())
    table = {"participant": codes, "results": np.bincount(index, minlength=len(codes)), "scored": scored}
    for name in ("z", "z_prime", "zeta"):
        size = scores[name].abs()
        table[f"{name}_below_3"] = count(size < ACTION_LIMIT)
        table[f"{name}_3_or_more"] = count(size >= ACTION_LIMIT)
    freedom = np.where(scored > 0, scored, np.nan)
    for level in LEVELS:
        z = scores[f"z_k{level}"].to_numpy()
        if (given := ~np.isnan(z)).any():
            table[f"rsz_k{level}"] = np.bincount(index[given], z[given], len(codes)) / np.sqrt(freedom)
            table[f"ssz_k{level}"] = np.where(scored, np.bincount(index[given], z[given] ** 2, len(codes)), np.nan)
    table["ssz_critical"] = chdtri(freedom, SSZ_TAIL)
    table |= {signal: count(scores["signal"] == signal) for signal in SIGNALS}
    order = sorted(range(len(codes)), key=lambda at: natural_key(codes[at]))
    return pd.DataFrame(table).iloc[order].reset_index(drop=True)
