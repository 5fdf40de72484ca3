from django.urls import path

from ptportal.reports import views

urlpatterns = [
    path("rounds/<str:code>/documents/", views.documents, name="documents"),
    path("rounds/<str:code>/documents/make/", views.make_missing, name="documents-make"),
    path("rounds/<str:code>/documents/<slug:document_kind>/", views.document, name="document"),
    path("verify/<uuid:certificate_key>/", views.verify, name="verify"),
]
