"""The page's templates, which are laid over the report's."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader

from capcode.errors import CapcodeError
from capcode.reports.formats.templating import environment, showing
from capcode.web.worker import Reply


@cache
def _environment() -> Environment:
    reports = environment()
    assert reports.loader
    return reports.overlay(loader=ChoiceLoader([PackageLoader("capcode.web"), reports.loader]))


def fragment(template: str, **values: Any) -> Reply:
    text = _environment().get_template(template).render(shown=showing(everything=False), **values)
    return Reply(text.encode(errors="backslashreplace"))


def refusal(error: CapcodeError, status: int = 422) -> Reply:
    return fragment("error.html", error=error)._replace(status=status)
