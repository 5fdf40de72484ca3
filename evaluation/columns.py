"""The columns of the result tables, in order."""

LEVELS = (0.5, 1.0, 1.5)


def by_level(score: str) -> tuple[str, ...]:
    return tuple(f"{score}_k{level}" for level in LEVELS)


SCORE_NAMES = ("z", "z_prime", "zeta", "en", "ratio", "d_percent", "pa", "z_u")
LEVEL_SCORES = (*by_level("z"), *by_level("u"))
ESTIMATE_COLUMNS = ("consensus", "consensus_sd", "consensus_u")

COLUMNS: dict[str, tuple[str, ...]] = {
    "measurands": (
        *("sample", "measurand", "unit", "results", "used", "blunders", "outliers", *ESTIMATE_COLUMNS),
        *("repeatability_sd", "assigned", "assigned_u", "assigned_from", "sigma_pt", "k_lower", "k_upper"),
        *("expanded_u", "certified", "certified_u", "note", "score", "warning", "sigma_from", "theta0", "theta1"),
    ),
    "scores": (
        *("sample", "measurand", "participant", "technique", "value", "uncertainty", "flag"),
        *(
            *SCORE_NAMES,
            "signal",
            *LEVEL_SCORES,
            "u_class",
            "reported",
            "reported_uncertainty",
            "replicates",
            "hint",
            "hint_detail",
        ),
    ),
    "participants": (
        *("participant", "results", "scored"),
        *(f"{score}_{count}" for score in ("z", "z_prime", "zeta") for count in ("below_3", "3_or_more")),
        *(*by_level("rsz"), *by_level("ssz"), "ssz_critical", "acceptable", "warning", "action"),
    ),
    "groups": ("sample", "measurand", "group", *ESTIMATE_COLUMNS, "used"),
    "tests": ("sample", "measurand", "run", "test", "alpha", "flagged", "statistic", "limit", "verdict"),
    "usage": ("kind", "name", "participants", "results", "blunders", "outliers"),
}

TEXT_COLUMNS = frozenset(
    {"sample", "measurand", "participant", "technique", "group", "unit", "assigned_from", "note", "score"}
    | {"flag", "signal", "reported", "reported_uncertainty", "u_class", "sigma_from", "test", "flagged", "verdict"}
    | {"hint", "hint_detail", "kind", "name"}
)


def is_text(table: str, column: str) -> bool:
    return column in TEXT_COLUMNS or (table, column) == ("measurands", "warning")
