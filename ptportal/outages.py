"""Failures of the machine that pass: a full disk, or a database that cannot be reached."""

import errno
import logging

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

from ptportal.refusals import Unavailable

logger = logging.getLogger(__name__)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def as_refusal(error: Exception) -> Exception:
    """Any other error comes back as it is."""
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        cause = _("The server's disk is full, so nothing was stored.")
    elif isinstance(error, OperationalError | InterfaceError):
        cause = _("The database cannot be used just now, or its disk is full, so nothing was stored.")
    else:
        return error
    logger.error("%s (%s)", cause, error)
    return Unavailable(f"{cause} {_('What was there before is safe. Try again later, and tell the operator.')}")
