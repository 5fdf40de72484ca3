"""The REST routes of a round: its life cycle, its definition and its participants."""

from ptportal.rounds.api import definition, enrolment, lifecycle

urlpatterns = [pattern for part in (lifecycle, definition, enrolment) for pattern in part.routes.patterns()]
