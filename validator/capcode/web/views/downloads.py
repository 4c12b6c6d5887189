"""The files that the page hands over."""

import codecs
import io
import zipfile

from capcode.api.comparisons import diff
from capcode.authoring import forms
from capcode.authoring.sources.book import Book
from capcode.errors import CapcodeError
from capcode.evaluation.result import Result
from capcode.reports.formats import SUFFIXES
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from capcode.web.choices import ViewRequest
from capcode.web.pages import Reply
from capcode.web.session import Session
from capcode.web.uploads import AUCTION
from capcode.web.views.grid import application_of


def report(session: Session, request: ViewRequest) -> Reply:
    return _download(session.checked(request.choices), "report", request.format)


def comparison(session: Session, request: ViewRequest) -> Reply:
    choices = request.choices
    result = diff(session.files(choices) or None, *session.sides(choices), **choices.options())
    return _download(result, "comparison", request.format)


def whole_book(session: Session, request: ViewRequest) -> Reply:
    return _download(Book(session.rules(request.choices)), "rule-book", "html")


def template(session: Session, request: ViewRequest) -> Reply:
    rules = session.rules(request.choices)
    data = forms.as_workbook(forms.lists_of(rules))
    return Reply(data, filename=f"{rules.pack.id}-template.xlsx")


def application(session: Session, request: ViewRequest) -> Reply:
    if (found := application_of(session, request.choices)) is None:
        raise CapcodeError("there is no application here", "Load the page again.")
    data = found.workbook()
    session.uploads.note_kept(session.files(request.choices)[0])
    return Reply(data, filename="application.xlsx")


def auction_files(session: Session, request: ViewRequest) -> Reply:
    """Pack the rules and tables that the page opened with, which its commands name."""
    folder, packed = session.uploads.folder, io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted((folder / AUCTION).rglob("*")):
            if path.is_file():
                archive.writestr(path.relative_to(folder).as_posix(), path.read_bytes())
    return Reply(packed.getvalue(), filename="auction.zip")


def _download(result: Result, name: str, ending: str) -> Reply:
    if (form := SUFFIXES.get(f".{ending}")) is None:
        raise CapcodeError(f"there is no format {ending}", "Choose one from the list.")
    data = b"".join(render(result, form, Style()))
    mark = codecs.BOM_UTF8 if form == "csv" and not data.isascii() else b""
    return Reply(mark + data, filename=f"{name}.{ending}")
