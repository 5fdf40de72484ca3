"""Read documents back."""

import io
import re

from pypdf import PdfReader
from pypdfium2 import PdfDocument


def pdf_text(data):
    """With all white space as single spaces."""
    with PdfDocument(data) as document:
        return " ".join(" ".join(page.get_textpage().get_text_range() for page in document).split())


def pdf_metadata(data):
    reader = PdfReader(io.BytesIO(data))
    return f"{reader.metadata} {reader.trailer['/Root']['/Metadata'].get_data().decode()} {reader.outline}"


def figure_numbers(text):
    return sorted({int(number) for number in re.findall(r"Figure (\d+):", text)})
