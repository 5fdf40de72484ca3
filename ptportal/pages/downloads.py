from collections.abc import Iterable, Sequence

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

from evaluation.tables.workbooks.writing import MEDIA_TYPE, Sheet, workbook_bytes
from evaluation.tables.writing import rows_csv
from ptportal.refusals import NotFound


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    """Always an attachment, so that no upload is ever shown as a page of the portal."""
    return HttpResponse(content, content_type, headers=_attachment(name))


def csv_download(lines: Iterable[str], name: str) -> StreamingHttpResponse:
    return StreamingHttpResponse(lines, "text/csv; charset=utf-8", headers=_attachment(name))


def table_download(name: str, ending: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> HttpResponseBase:
    if ending == "csv":
        return csv_download(rows_csv(header, rows), f"{name}.csv")
    if ending != "xlsx":
        raise NotFound
    return download(workbook_bytes([Sheet(name, header, rows)]), f"{name}.xlsx", MEDIA_TYPE)


def _attachment(name: str) -> dict[str, str]:
    printable = "".join(char for char in name if char.isprintable()) or "file"
    return {"Content-Disposition": str(content_disposition_header(True, printable))}
