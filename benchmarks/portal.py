"""The portal on PostgreSQL, Redis and real workers. Name some of load, scores, pages and reports to run only those."""

import sys
from importlib import import_module

from benchmarks.hosting import hosted
from benchmarks.measuring import report

if __name__ == "__main__":
    with hosted() as installation:
        installation.seed(500, 60).serve()
        # It imports the models, which need the settings that `hosted` has just made.
        works = import_module("benchmarks.portal_works")
        chosen = sys.argv[1:] or ("load", "scores", "pages", "reports")
        met = report(row for name in chosen for row in getattr(works, name)(installation))
    sys.exit(not met)
