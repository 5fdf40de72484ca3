from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ptportal.accounts import actions, queries
from ptportal.accounts.actors import PageRequest
from ptportal.accounts.forms import TokenForm
from ptportal.pages.forms import bound


def tokens(request: PageRequest) -> HttpResponse:
    form, secret = TokenForm(*bound(request)), None
    if form.is_valid():
        # Shown in this response, as a redirect would have to park the secret in a cookie.
        secret = actions.issue_token(request.user, **form.cleaned_data, actor=request.user)
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": queries.live_tokens(request.user)}
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: PageRequest, token_id: int) -> HttpResponse:
    actions.revoke_token(token_id, actor=request.user)
    messages.success(request, _("The token no longer works."))
    return redirect("tokens")
