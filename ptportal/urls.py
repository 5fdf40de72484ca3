from allauth.account.decorators import secure_admin_login
from csp.constants import SELF, UNSAFE_INLINE
from csp.decorators import csp_update
from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path, re_path
from drf_spectacular.views import SpectacularSwaggerSplitView

from ptportal.rest.problems import unknown_route
from ptportal.rest.schema_view import SchemaView
from ptportal.server import health

admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

SUBJECTS = (
    *("accounts", "programmes", "laboratories", "techniques", "rounds", "announcements", "dispatch", "results"),
    *("scoring", "reports", "appeals", "records", "dashboards", "privacy"),
)
# Swagger UI styles its own icons inline. Its page shows nothing that a user wrote.
reference = csp_update({"style-src": [SELF, UNSAFE_INLINE]})(SpectacularSwaggerSplitView.as_view(url_name="api:schema"))

api: list[URLPattern | URLResolver] = [
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", reference, name="docs"),
    *(path("", include(f"ptportal.{app}.api")) for app in (*SUBJECTS, "studies")),
    re_path("", unknown_route, name="unknown"),
]
urlpatterns = [
    *(path("", include(f"ptportal.{app}.urls")) for app in SUBJECTS),
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include((api, "api"))),
    path("admin/", admin.site.urls),
    path("health/", health.health, name="health"),
    path("ready/", health.ready, name="ready"),
]
handler500 = "ptportal.rest.problems.server_error"
