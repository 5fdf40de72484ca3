"""Whether the test items are alike, and stay so."""

# Items may differ, or change, by this share of σ.
ALLOWED_SHARE = 0.3
