"""Serve the portal with waitress, which needs nothing but Python."""

import signal
import socket
import sys
from collections.abc import Callable
from importlib import import_module

import waitress
from django.conf import settings
from django.core.management.base import CommandParser

from ptportal import environment
from ptportal.refusals import Invalid

EVERY_ADDRESS = ("0.0.0.0", "::")
THREADS = 8


def add_address_arguments(parser: CommandParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")


def serve(host: str, port: int, prepare: Callable[[], None], announce: Callable[[str], None]) -> None:
    """Take the port first, so that a second start changes nothing before it fails."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Invalid(f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port.") from None
    name = socket.gethostname() if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    if not environment.text("PTPORTAL_URL"):
        settings.PORTAL_URL = f"http://{name}:{listener.getsockname()[1]}"
    settings.ALLOWED_HOSTS.append(name)
    prepare()
    server = waitress.create_server(
        import_module("ptportal.wsgi").application,
        sockets=[listener],
        threads=THREADS,
        ident="ptportal",
        # The settings decide whether a proxy's word on HTTPS is believed.
        clear_untrusted_proxy_headers=False,
        # Room for the portal itself to say that an upload is too large.
        max_request_body_size=10 * settings.MOST_UPLOAD_BYTES,
    )
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(0))
    announce(settings.PORTAL_URL)
    sys.stdout.flush()
    server.run()
