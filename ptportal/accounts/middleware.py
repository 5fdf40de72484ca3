import re
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from ptportal.accounts.models import User
from ptportal.accounts.queries import lacks_second_factor

_STILL_OPEN = re.compile(r"account_logout|account_reset_password.*|account_.*reauthenticat.*|mfa_activate_totp")


class SecondFactorMiddleware(MiddlewareMixin):
    """Whoever must have a second factor can do nothing but set one up."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        route = request.resolver_match
        if not route or _STILL_OPEN.fullmatch(route.url_name or "") or route.namespace == "api":
            return None
        if isinstance(request.user, User) and lacks_second_factor(request.user):
            messages.warning(request, _("Coordinators need a second factor here. Set one up to go on."))
            return redirect("mfa_activate_totp")
        return None
