from django.urls import path

from ptportal.records.views import laboratory, programme

urlpatterns = [
    path("laboratories/<int:laboratory_id>/history/", laboratory.history, name="history"),
    path("laboratories/<int:laboratory_id>/shares/", laboratory.shares, name="shares"),
    path("laboratories/<int:laboratory_id>/shares/<uuid:share_key>/revoke/", laboratory.revoke, name="share-revoke"),
    path("record/<slug:secret>/", laboratory.shared, name="shared-record"),
    path("programmes/<int:programme_id>/trends/", programme.trends, name="trends"),
    path("programmes/<int:programme_id>/search/", programme.search, name="search"),
    path("programmes/<int:programme_id>/audit/", programme.audit, name="audit"),
]
