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
        *("sd", "mandel_h", "mandel_k"),
    ),
    "participants": (
        *("participant", "results", "scored"),
        *(f"{score}_{count}" for score in ("z", "z_prime", "zeta") for count in ("below_3", "3_or_more")),
        *(*by_level("rsz"), *by_level("ssz"), "ssz_critical", "acceptable", "warning", "action"),
    ),
    "groups": ("sample", "measurand", "group", *ESTIMATE_COLUMNS, "used"),
    "tests": ("sample", "measurand", "run", "test", "alpha", "flagged", "statistic", "limit", "verdict", "detail"),
    "homogeneity": (
        *(
            "sample",
            "measurand",
            "study",
            "mean",
            "ms_between",
            "ms_within",
            "f",
            "effective_n",
            "s_within",
            "s_between",
        ),
        *(
            "u_bb_min",
            "u_bb",
            "u_bb_percent",
            "limit",
            "verdict",
            "expanded_limit",
            "expanded_verdict",
            "items",
            "readings",
        ),
        *("f_limit", "cochran", "cochran_limit", "flagged", "slope", "slope_u", "trend", "note"),
    ),
    "stability": (
        *(
            "sample",
            "measurand",
            "difference",
            "limit",
            "slope",
            "u_stab",
            "verdict",
            "study",
            "readings",
            "first_mean",
        ),
        *("later_mean", "slope_u", "trend", "shelf_life", "u_stab_percent", "note"),
    ),
    "precision": (
        *("sample", "measurand", "results", "s_repeatability", "s_between", "s_reproducibility", "s_robust"),
        *("h_limit_5", "h_limit_1", "k_limit_5", "k_limit_1"),
    ),
    "uncertainty": (
        *(
            "sample",
            "measurand",
            "term",
            "computed_percent",
            "entered_percent",
            "u_percent",
            "u",
            "share_percent",
            "source",
        ),
    ),
    "data-sets": (
        *("sample", "measurand", "participant", "technique", "sample_mass", "preparation", "calibration", "revised"),
        "single_values",
    ),
    "usage": ("kind", "name", "participants", "results", "blunders", "outliers"),
}

TEXT_COLUMNS = frozenset(
    {"sample", "measurand", "participant", "technique", "group", "unit", "assigned_from", "note", "score"}
    | {"flag", "signal", "reported", "reported_uncertainty", "u_class", "sigma_from", "test", "flagged", "verdict"}
    | {"hint", "hint_detail", "kind", "name", "detail", "study", "expanded_verdict", "trend", "term", "source"}
    | {"sample_mass", "preparation", "calibration", "revised", "single_values"}
)


def is_text(table: str, column: str) -> bool:
    return column in TEXT_COLUMNS or (table, column) == ("measurands", "warning")
