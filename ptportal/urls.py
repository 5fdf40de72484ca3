from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from ptportal.rest.problems import unknown_route

admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *(path("", include(f"ptportal.{app}.api")) for app in ("rounds", "results", "scoring", "reports")),
    re_path("", unknown_route, name="unknown"),
]
subjects = (
    "dashboards",
    "reports",
    "scoring",
    "results",
    "rounds",
    "laboratories",
    "techniques",
    "programmes",
    "accounts",
    "records",
    "appeals",
    "announcements",
    "dispatch",
)

urlpatterns = [
    *(path("", include(f"ptportal.{app}.urls")) for app in subjects),
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include((api, "api"))),
    path("admin/", admin.site.urls),
]
handler500 = "ptportal.rest.problems.server_error"
