"""How often each technique and sample preparation was used."""

from typing import Any

import pandas as pd

from evaluation.ordering import natural_key
from evaluation.rounds import RESULT_KEY


def usage_rows(results: pd.DataFrame, scores: pd.DataFrame) -> list[dict[str, Any]]:
    """Results that name none are counted under an empty name, unless none at all names one."""
    used = {"technique": scores}
    if (results["preparation"] != "").any():
        named = results.sort_values("preparation").drop_duplicates(list(RESULT_KEY), keep="last")
        used["preparation"] = scores[[*RESULT_KEY, "flag"]].merge(named[[*RESULT_KEY, "preparation"]])
    rows = []
    for kind, frame in used.items():
        groups = {str(name): group for name, group in frame[["participant", "flag"]].groupby(frame[kind])}
        for name in sorted(groups, key=natural_key) if any(groups) else ():
            counts = {f"{flag}s": int((groups[name]["flag"] == flag).sum()) for flag in ("blunder", "outlier")}
            counts |= {"participants": int(groups[name]["participant"].nunique()), "results": len(groups[name])}
            rows.append({"kind": kind, "name": name} | counts)
    return rows
