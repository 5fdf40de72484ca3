"""Who is acting: a signed-in user, or the operator at the command line."""

from typing import cast

from django.http import HttpRequest
from rest_framework.request import Request

from ptportal.accounts.models import User


class Operator:
    """Whoever runs commands on the server. They hold the database, so nothing is withheld from them."""

    def __init__(self, label: str) -> None:
        self.label = label

    def __str__(self) -> str:
        return self.label


OPERATOR, SCHEDULER = Operator("operator"), Operator("scheduler")
Actor = User | Operator


class PageRequest(HttpRequest):
    """A request that has passed the sign-in."""

    user: User


def caller(request: Request) -> User:
    return cast(User, request.user)


def user_of(actor: Actor) -> User | None:
    return actor if isinstance(actor, User) else None
