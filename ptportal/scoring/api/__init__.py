"""The REST routes for closing, reviewing and publishing a round, and its result tables."""

from ptportal.scoring.api import review, tables, versions

urlpatterns = [*versions.routes.patterns(), *review.routes.patterns(), *tables.urlpatterns]
