"""Read documents back."""

import io
import re

from pypdf import PdfReader


def pdf_text(data):
    """With all white space as single spaces."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).split())


def pdf_metadata(data):
    reader = PdfReader(io.BytesIO(data))
    return f"{reader.metadata} {reader.trailer['/Root']['/Metadata'].get_data().decode()} {reader.outline}"


def figure_numbers(text):
    return sorted({int(number) for number in re.findall(r"Figure (\d+):", text)})
