"""What pages and documents call the names in the result tables."""

WORDS = {
    "kurtosis": "Kurtosis",
    "skewness": "Skewness",
    "veglia": "Veglia",
    "dixon": "Dixon",
    "range": "Range",
    "b4": "B4",
    "grubbs-ratio": "Grubbs ratio",
    "grubbs-pair": "Grubbs, for a pair",
    "scheffe": "Scheffé",
    "bartlett": "Bartlett (variances)",
    "pooling": "Pooling (F test)",
    "cross-check": "Held-out results (En)",
    "held-out": "Held out",
    "normality": "Normality (Kolmogorov-Smirnov)",
    "variance-fit": "Fit of the variance function (PG1)",
    "variance-slope": "Its slope against 1 (PG0 − PG1)",
    "horwitz": "Horwitz function",
    "precision": "The method's precision",
    "percent": "Share of the assigned value",
    "variance-function": "Variance function",
    "sigma_min": "Lower bound",
    "sigma_max": "Upper bound",
    "without-outliers": "All but outliers",
}


ESTIMATORS = {
    "algorithm-a": "robust mean by Algorithm A",
    "q-hampel": "robust mean by the Q method and Hampel's estimator",
    "median-made": "median",
    "median-niqr": "median",
    "median-qn": "median",
    "mean": "mean",
    "screened-mean": "mean, after seven outlier tests,",
}


def word(name: str) -> str:
    return WORDS.get(name) or name.replace("-", " ").capitalize()
