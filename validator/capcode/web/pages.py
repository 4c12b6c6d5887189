"""The page's templates and static files. The templates are laid over the report's."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader

from capcode.errors import CapcodeError
from capcode.reports.formats.templating import asset, environment, showing
from capcode.web.auction import Auction

POLICY = (
    # A report's cards and charts carry their own `style`.
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'"
)
_SCRIPTS = ("requests.js", "views.js", "files.js", "choices.js", "edits.js", "start.js")


class Reply(NamedTuple):
    body: bytes
    status: int = 200
    filename: str = ""
    """The name of the file, if the reply is a download."""


@cache
def page_environment() -> Environment:
    reports = environment()
    assert reports.loader
    made = reports.overlay(loader=ChoiceLoader([PackageLoader("capcode.web"), reports.loader]))
    own = {"draws": False, "where_all_are": "Download the report for them all."}
    made.globals = {**reports.globals, **own}
    return made


def fragment(template: str, **values: Any) -> Reply:
    found = page_environment().get_template(template)
    text = found.render(shown=showing(everything=False), **values)
    return Reply(text.encode(errors="backslashreplace"))


def refusal(
    error: CapcodeError,
    status: int = 422,
    *,
    said: Callable[[str], str] = str,
    offers_to_replace: bool = False,
) -> Reply:
    reply = fragment("error.html", error=error, said=said, offers_to_replace=offers_to_replace)
    return reply._replace(status=status)


def static(name: str) -> str:
    return (files("capcode.web") / "static" / name).read_text("utf-8")


def shell(auction: Auction, transport: str) -> dict[str, bytes]:
    """Return the files that a browser loads first. `transport` is `server` or `browser`."""
    page = fragment("page.html", auction=auction, policy=POLICY, is_site=transport == "browser")
    return {
        "index.html": page.body,
        "page.css": (asset("report.css") + static("page.css")).encode(),
        "page.js": "\n".join(map(static, (f"to-{transport}.js", *_SCRIPTS))).encode(),
    }
