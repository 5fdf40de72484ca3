"""The REST routes for sending results, and for the files and requests that go with them."""

from ptportal.results.api import files, submission

urlpatterns = [*submission.urlpatterns, *files.routes.patterns()]
