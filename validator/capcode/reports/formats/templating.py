"""What every page shares: the templates, the style sheet, and how blocks are shown."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from itertools import islice
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache, PackageLoader, StrictUndefined
from markupsafe import Markup

from capcode.files.writing.escaping import visible
from capcode.reports.documents.blocks import Cards, Chart, Mark, Notes, Number, Table
from capcode.reports.formats.plain_charts import heat_rows
from capcode.version import __version__

_SHOWN = 200
COMPILED: str | None = None
"""A folder of compiled templates. A site has one, so that a browser need not compile them."""


@cache
def environment() -> Environment:
    made = Environment(
        loader=PackageLoader("capcode.reports.formats"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        bytecode_cache=FileSystemBytecodeCache(COMPILED) if COMPILED else None,
        finalize=lambda value: value if isinstance(value, Markup) else visible(str(value)),
    )
    made.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    made.filters["heading"] = _heading
    kinds = (Cards, Table, Notes, Chart, Number, Mark)
    made.tests |= {kind.__name__: lambda v, kind=kind: isinstance(v, kind) for kind in kinds}
    made.globals |= {"svg": _svg, "version": __version__, "css": Markup(asset("report.css"))}
    made.globals |= {
        "draws": find_spec("matplotlib") is not None,
        "heat_rows": heat_rows,
        "where_all_are": "A report made with --all lists every one.",
    }
    return made


def asset(name: str) -> str:
    return (files("capcode.reports.formats") / "templates" / name).read_text("utf-8")


def page(template: str, *, everything: bool, **values: Any) -> str:
    return (
        environment().get_template(template).render(shown=showing(everything=everything), **values)
    )


def showing(*, everything: bool) -> Callable[[Cards | Table], list[Any]]:
    return lambda block: list(islice(block.items, None if block.whole or everything else _SHOWN))


def _heading(name: str) -> str:
    """A figure's name in words, with its unit in brackets."""
    if not (name.isidentifier() and name.islower()):
        return name  # it may hold a user's ID
    stem, _, unit = name.rpartition("_")
    units = {"mw": "MW", "mwh": "MWh", "h": "h"}
    return (f"{stem} ({units[unit]})" if stem and unit in units else name).replace("_", " ")


def _svg(chart: Chart) -> Markup:
    from capcode.reports.formats.charts import image  # matplotlib is slow to import

    text = image([chart], "svg", titled=False).decode()
    return Markup(text[text.index("<svg") :])
