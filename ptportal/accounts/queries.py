import hashlib

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from ptportal.accounts.models import Token, User


def token_digest(secret: str) -> str:
    # A token is 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def live_tokens(user: User) -> QuerySet[Token]:
    return _live().filter(user=user).order_by("-created_at")


def find_token(secret: str) -> Token | None:
    return _live().select_related("user").filter(digest=token_digest(secret), user__is_active=True).first()


def _live() -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None, expires_at__gt=timezone.now())


def lacks_second_factor(user: User) -> bool:
    """Whether the installation requires one of this user, who has none yet."""
    if not settings.REQUIRE_SECOND_FACTOR or not (user.is_staff or user.programmes.exists()):
        return False
    return not is_mfa_enabled(user, ["totp"])
