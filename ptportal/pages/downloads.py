from collections.abc import Iterable

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    """Always an attachment, so that no upload is ever shown as a page of the portal."""
    return HttpResponse(content, content_type, headers=_attachment(name))


def csv_download(lines: Iterable[str], name: str) -> StreamingHttpResponse:
    return StreamingHttpResponse(lines, "text/csv; charset=utf-8", headers=_attachment(name))


def _attachment(name: str) -> dict[str, str]:
    printable = "".join(char for char in name if char.isprintable()) or "file"
    return {"Content-Disposition": str(content_disposition_header(True, printable))}
