"""Published rounds, as round folders. README.md gives their sources."""

from pathlib import Path

EXAMPLES_DIR = Path(__file__).parent
SANDY_SOIL = EXAMPLES_DIR / "ptnatiaea18"
PRACTICE_RESULTS = EXAMPLES_DIR / "practice-172.csv"


def example_folders() -> list[Path]:
    return sorted(settings.parent for settings in EXAMPLES_DIR.glob("*/round.toml"))
