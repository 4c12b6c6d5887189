"""The page's views. Each takes the session and a request, and gives a fragment or a download."""

from collections.abc import Callable

from capcode.web.choices import ViewRequest
from capcode.web.pages import Reply
from capcode.web.session import Session
from capcode.web.views import book, comparing, downloads, edits, grid, results, side, sizing

View = Callable[[Session, ViewRequest], Reply]

_SHOWN: list[View] = [
    *(side.choose, side.adopt, side.table),
    *(results.check, results.records, results.record),
    *(grid.grid, sizing.sizing, comparing.compare, book.book),
    *(downloads.report, downloads.comparison, downloads.template, downloads.whole_book),
    *(downloads.application, downloads.auction_files),
]
_EDITS: list[Callable[[Session, ViewRequest], ViewRequest]] = [
    *(edits.begin, edits.put, edits.paste, edits.add, edits.remove),
    *(edits.fill, edits.correct, edits.undo),
]


def _then_shown(edit: Callable[[Session, ViewRequest], ViewRequest]) -> View:
    def view(session: Session, request: ViewRequest) -> Reply:
        after = edit(session, request)
        session.look()
        return (results.record if after.then == "record" else grid.grid)(session, after)

    return view


VIEWS = {view.__name__: view for view in _SHOWN} | {e.__name__: _then_shown(e) for e in _EDITS}
