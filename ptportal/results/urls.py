from django.urls import include, path

from ptportal.results.views import entry, previews, submissions

in_round = [
    path("results/", submissions.submission, name="submission"),
    path("results/enter/", entry.enter, name="results-enter"),
    path("results/template.<slug:ending>", entry.template, name="results-template"),
    path("results/upload/", previews.upload, name="results-upload"),
    path("results/preview/<uuid:key>/", previews.preview, name="results-preview"),
    path("results/original/", submissions.original, name="results-original"),
    path("results/attachments/<uuid:attachment_key>/", submissions.attachment, name="attachment"),
    path("results/attachments/<uuid:attachment_key>/remove/", submissions.remove_attachment, name="attachment-remove"),
    path("participants/import/", previews.import_all, name="results-import"),
]
urlpatterns = [path("rounds/<str:code>/", include(in_round))]
