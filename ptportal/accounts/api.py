from typing import Any

from django.utils import timezone
from rest_framework.request import Request

from ptportal.accounts import actions, queries
from ptportal.accounts.actors import caller
from ptportal.accounts.forms import TokenForm
from ptportal.accounts.models import Token, User
from ptportal.refusals import Invalid
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes, shape, text

routes = Routes("Account")
Person = shape("Person", User, "id email")
TOKEN_FIELDS = "id name read_only created_at expires_at"


@routes.get("me/", "me", "Whose token this is", gives=Person)
def me(request: Request) -> User:
    return caller(request)


@routes.listing("tokens/", "tokens", "Your tokens that still work", of=shape("Token", Token, TOKEN_FIELDS))
def tokens(request: Request) -> Any:
    return queries.live_tokens(caller(request)).order_by("pk")


@routes.post(
    "tokens/",
    "tokens",
    "Make a token",
    body=TokenForm,
    example={"name": "LIMS", "days": 30, "read_only": True},
    gives=shape("NewToken", Token, TOKEN_FIELDS, secret=text(help_text="It is not shown again.")),
    status=201,
)
def make_token(request: Request) -> Any:
    """It cannot outlive the token that makes it, which would otherwise never expire."""
    left = (request.auth.expires_at - timezone.now()).days  # type: ignore[union-attr]
    data = cleaned(request, TokenForm(), {"days": max(left, 1)})
    if data["days"] > left:
        raise Invalid(f"Your token has {left} whole days left, and a new one cannot have more. Use the portal's pages.")
    secret = actions.issue_token(caller(request), **data, actor=caller(request))
    return vars(queries.find_token(secret)) | {"secret": secret}


@routes.delete("tokens/<int:token_id>/", "token", "Revoke a token")
def revoke(request: Request, token_id: int) -> None:
    actions.revoke_token(token_id, actor=caller(request))


urlpatterns = routes.patterns()
