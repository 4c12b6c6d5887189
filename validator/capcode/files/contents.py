"""What a file is, by its bytes. A renamed workbook is still a workbook."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal

from capcode import limits
from capcode.errors import CapcodeError, some
from capcode.files.reading import File
from capcode.files.workbooks.package import Package, part_name

Form = Literal[
    "xlsx", "xls", "xlsb", "ods", "archive", "word", "pdf", "picture", "markup", "other"
]  # fmt: skip

_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyphei", re.S
)
_PACKED = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!", b"BZh9", b"\xfd7zXZ")
_MARKUP = re.compile(
    rb"\s*(<(\?xml|!doctype|html|head|body|table|meta|style|div)\b|mime-version:)", re.I
)
_LONGEST_LINE = 10_000  # a longer one is looked at in pieces
_FIRST_AES_VERSION = 4  # of a PDF's encryption
_WORD_TEXT = re.compile(r"word/(document|header|footer|footnotes|endnotes)[0-9]*\.xml")
_GAPS = re.compile(r"\s*[,;|\t]\s*|\s{2,}")
_OCR = "Run text recognition (OCR) on it, or ask its publisher for a copy with text."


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
    if _MARKUP.match(data[:400].lstrip(b"\xef\xbb\xbf\xfe\xff").replace(b"\0", b"")):
        return "markup"
    return "picture" if _PICTURE.match(data) else "other"


def _zipped(file: File) -> Form:
    try:
        names = set(map(part_name, zipfile.ZipFile(io.BytesIO(file.data)).namelist()))
    except Exception:  # the reader of workbooks says that it is damaged
        return "xlsx"
    signs: dict[str, Form] = {
        "xl/workbook.bin": "xlsb",
        "word/document.xml": "word",
        "[content_types].xml": "xlsx",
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
    elif form in ("markup", "other"):
        with suppress(CapcodeError):
            text = file.data.decode(file.encoding(quiet=True))
            text = _untagged(text) if text.lstrip()[:1] == "<" else text
    if text is None:
        return None
    rows = []
    for line in text.splitlines():
        for start in range(0, max(len(line), 1), _LONGEST_LINE):
            piece = line[start : start + _LONGEST_LINE].strip(' "|')
            rows.append([cell.strip("\"' ") for cell in loose_cells(piece)])
    return rows


def document_text(file: File) -> str:
    """Return the words of a document that must be read whole: plain text, PDF or Word."""
    form = form_of(file)
    if form == "picture":
        raise CapcodeError("this is a picture, and has no text", _OCR, file.location)
    if form not in ("pdf", "word"):
        return file.text()
    try:
        pages = _pdf_pages(file) if form == "pdf" else None
        text = _word_text(file) if form == "word" else pages and _without_margins(pages)
    except Exception:  # a damaged document can raise almost anything
        text = None
    if not isinstance(text, str):
        cause = "this document is damaged, protected or too long, or has attachments"
        raise CapcodeError(cause, "Save its text as a plain file.", file.location)
    if not text.strip():
        raise CapcodeError("this document has no text, and seems to be a scan", _OCR, file.location)
    if empty := [number for number, page in enumerate(pages or (), 1) if not page.strip()]:
        said = f"these pages have no text, so any words on them were not read: {some(empty, 20)}"
        file.log.warn(said, file.location)
    return text


def _without_margins(pages: Sequence[str]) -> str:
    """Join the pages, without the headers and footers that most of them repeat."""

    def shape(line: str) -> str:
        return re.sub("[0-9]+", "0", line.strip())

    split = [page.strip().splitlines() for page in pages]
    edges = Counter(
        found for lines in split for found in set(map(shape, [*lines[:2], *lines[-2:]])) if found
    )
    margins = {found for found, count in edges.items() if count >= max(3, 0.8 * len(pages))}
    return "\n".join(
        line
        for lines in split
        for at, line in enumerate(lines)
        if 2 <= at < len(lines) - 2 or shape(line) not in margins
    )


def loose_cells(line: str) -> list[str]:
    """Text from a printed table has only spaces between its cells, and many are figures."""
    cells = _GAPS.split(line)
    words = line.split()
    figures = sum(word[0].isdigit() for word in words)
    return words if len(cells) == 1 and 2 <= figures >= len(words) / 3 else cells


def _pdf_text(file: File) -> str | None:
    pages = _pdf_pages(file)
    return None if pages is None else "\n".join(pages)


def _pdf_pages(file: File) -> list[str] | None:
    """The text of every page, or None if the PDF holds more than can be seen."""
    import logging

    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    reader = pypdf.PdfReader(io.BytesIO(file.data))
    # pypdf opens AES only if some other package is installed, and a verdict must not rest on that.
    encryption: Any = reader.trailer.get("/Encrypt")
    if encryption and encryption.get_object().get("/V", 0) >= _FIRST_AES_VERSION:
        return None
    if len(reader.pages) > limits.DOCUMENT_PAGES.most or reader.attachments:
        return None
    return [page.extract_text() for page in reader.pages]


def _word_text(file: File) -> str | None:
    """The text of the body, headers and footnotes, or None if another file is embedded."""
    package = Package(file)
    if any(part.startswith("word/embeddings/") for part in package.entries):
        return None
    parts = [part for part in sorted(package.entries) if _WORD_TEXT.fullmatch(part)]
    limits.TREE_BYTES.enforce(sum(package.entries[part].file_size for part in parts))
    xml = "".join(package.read(part).decode() for part in parts)
    return _untagged(xml.replace("</w:p></w:tc>", "</w:tc>"))


def _untagged(markup: str) -> str:
    flat = re.sub(r"(?i)</(w:tc|td|th|cell)>", "\t", " ".join(markup.split()))
    return re.sub(r"<[^<>]*>", "", re.sub(r"(?i)</(w:tr|w:p|tr|row|p|li|h\d)>", "\n", flat))
