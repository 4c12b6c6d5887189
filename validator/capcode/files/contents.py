"""What a file is, by its bytes. A renamed workbook is still a workbook."""

import io
import re
import zipfile
from contextlib import suppress
from typing import Literal

from capcode import limits
from capcode.errors import CapcodeError
from capcode.files.reading import File

Form = Literal["xlsx", "xls", "xlsb", "ods", "archive", "word", "pdf", "picture", "other"]

_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyphei", re.S
)
_PACKED = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!", b"BZh9", b"\xfd7zXZ")
_PAGES = 50
_GAPS = re.compile(r"\s*[,;|\t]\s*|\s{2,}")


def form_of(file: File) -> Form:
    data = file.data
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if data.startswith(b"PK\x03\x04"):
        return _zipped(file)
    if data.startswith(b"%PDF"):
        return "pdf"
    if data.startswith(_PACKED):
        return "archive"
    return "picture" if _PICTURE.match(data) else "other"


def _zipped(file: File) -> Form:
    try:
        names = zipfile.ZipFile(io.BytesIO(file.data)).namelist()
    except Exception:  # the reader of workbooks says that it is damaged
        return "xlsx"
    signs: dict[str, Form] = {
        "xl/workbook.bin": "xlsb",
        "word/document.xml": "word",
        "[Content_Types].xml": "xlsx",
    }
    if b"opendocument.spreadsheet" in file.data[:200]:
        return "ods"
    named: Form = "xlsx" if file.name.lower().endswith((".xlsx", ".xlsm")) else "archive"
    return next((form for name, form in signs.items() if name in names), named)


def loose_rows(file: File) -> list[list[str]] | None:
    """The lines of a document, cut where cells might end; None if it cannot be seen into."""
    form, text = form_of(file), None
    if form == "picture":
        return []
    if form in ("pdf", "word"):
        with suppress(Exception):  # a damaged document can raise almost anything
            text = _pdf_text(file) if form == "pdf" else _word_text(file)
    elif form == "other":
        with suppress(CapcodeError):
            text = file.data.decode(file.encoding(quiet=True))
            text = _untagged(text) if text.lstrip()[:1] == "<" else text
    if text is None:
        return None
    lines = (line.strip(' "|') for line in text.splitlines())
    return [[cell.strip("\"' ") for cell in _cells(line)] for line in lines]


def _cells(line: str) -> list[str]:
    """Text from a printed table has only spaces between its cells, and many are figures."""
    cells = _GAPS.split(line[:10_000])
    words = line[:10_000].split()
    figures = sum(word[0].isdigit() for word in words)
    return words if len(cells) == 1 and 2 <= figures >= len(words) / 3 else cells


def _pdf_text(file: File) -> str:
    import logging

    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    pages = pypdf.PdfReader(io.BytesIO(file.data)).pages[:_PAGES]
    return "\n".join(page.extract_text() for page in pages)


def _word_text(file: File) -> str:
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    limits.TREE_BYTES.enforce(archive.getinfo("word/document.xml").file_size)
    xml = archive.read("word/document.xml").decode()
    return _untagged(xml.replace("</w:p></w:tc>", "</w:tc>"))


def _untagged(markup: str) -> str:
    flat = re.sub(r"(?i)</(w:tc|td|th|cell)>", "\t", " ".join(markup.split()))
    return re.sub(r"<[^<>]*>", "", re.sub(r"(?i)</(w:tr|w:p|tr|row|p|li|h\d)>", "\n", flat))
