"""A map of one record's MW over two of its inputs, with the revenue at a price."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any, cast

from capcode.api.sweeps import sweep
from capcode.errors import CapcodeError, quoted
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.numbers import Marks
from capcode.language.values import Gap
from capcode.numeric.exact import ONE, Fraction, decimal_text, round_half_up
from capcode.reports.documents import sweep_map
from capcode.reports.documents.blocks import Document, Notes
from capcode.reports.documents.common import heading
from capcode.reports.documents.heat_map import HeatMap
from capcode.rulebook.fields import Field, Style
from capcode.sweeps.maps import SweepMap
from capcode.web.choices import Axis, ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session
from capcode.web.views import results

_MOST_STEPS, _RECORDS_LISTED = 10, 500
_CURRENCIES = {"€": "EUR", "£": "GBP", "$": "USD"}
_ROUND_STEPS = (Fraction(1), Fraction(2), Fraction(5, 2), Fraction(5))


def sizing(session: Session, request: ViewRequest) -> Reply:
    choices, files = request.choices, session.files(request.choices)
    if not files:
        return results.welcome(session, choices)
    judged = _sized_kind(session.checked(choices).sections)
    rules, kind = judged.evaluation.rules, judged.kind
    ids = [judged.id(row) for row in range(min(len(judged.verdicts), _RECORDS_LISTED))]
    name = request.name if request.name in ids else ids[0]
    fields = {n: f for n, f in rules.fields(kind).items() if f.type == "number" and not f.suggest}
    figures = _measures(judged) or [rule.name for rule in judged.figures]
    figure = request.figure if request.figure in figures else figures[0]
    axes = request.axes or list(islice(_first_axes(judged, ids.index(name), fields), 2))
    shown: dict[str, Any] = {"document": None, "command": None, "problem": None}
    try:
        over = [_range(axis, fields) for axis in axes if axis.field in fields]
        before, after = session.sides(choices)
        sides = before != after and request.part == "change"
        if sides:
            result = sweep(
                files, over, before, after, record=name, show=figure, **choices.options()
            )
        else:
            spec, options = choices.spec, choices.options()
            result = sweep(files, over, rules=spec, record=name, show=figure, **options)
        more = [word for span in over for word in ("--over", span)]
        more += ["--record", name, "--show", figure]
        more += ["--from", before, "--to", after] if sides else choices.rules_option()
        shown["document"] = session.wording(choices).document(_document(result, request.price))
        shown["command"] = choices.command("sweep", files, *more)
    except CapcodeError as error:  # the form must stay, so that it can be put right
        shown["problem"] = error
    return fragment(
        "sizing.html",
        ids=ids,
        name=name,
        label=rules.label(kind, rules.declared[kind].key[0]),
        fields={field: heading(rules, kind, field) for field in fields},
        figures={each: heading(rules, kind, each) for each in figures},
        figure=figure,
        axes=[*axes, Axis(), Axis()][:2],
        request=request,
        can_compare=len({*session.sides(choices)}) > 1,
        said=session.wording(choices).text,
        strays=not session.auction.is_kept_by(choices),
        **shown,
    )


def _measures(judged: JudgedKind) -> list[str]:
    measures = judged.evaluation.rules.declared[judged.kind].measures
    return [name for name in measures if name in judged.types]


def _sized_kind(sections: Sequence[JudgedKind]) -> JudgedKind:
    """Find the first kind of record that has inputs in MW and a figure to show."""
    for judged in sections:
        fields = judged.evaluation.rules.fields(judged.kind).values()
        sizes = any(field.unit == "MW" and not field.suggest for field in fields)
        if sizes and judged.verdicts and judged.figures:
            return judged
    raise CapcodeError("these records have no size to vary", "Go back to the results.")


def _first_axes(judged: JudgedKind, row: int, fields: dict[str, Field]) -> Iterator[Axis]:
    """Offer the record's first input in each unit, up to twice its value."""
    units = set()
    for name, field in fields.items():
        value = judged.evaluation.values(judged.kind, name)[row]
        if isinstance(value, Fraction) and value > 0 and field.unit not in units:
            units.add(field.unit)
            step = _step(2 * value, field)
            stop = max(2 * value // step, 1) * step
            yield Axis(field=name, start=decimal_text(step), stop=decimal_text(stop))


def _step(span: Fraction, field: Field) -> Fraction:
    """Return the smallest round step that crosses the span in few enough."""
    steps = (each * Fraction(10) ** power for power in count(-3) for each in _ROUND_STEPS)
    fitting = (step for step in steps if span <= step * _MOST_STEPS)
    return next(step for step in fitting if step.denominator == 1 or not field.whole)


def _range(axis: Axis, fields: dict[str, Field]) -> str:
    field = fields[axis.field]
    label = field.label or axis.field
    start, stop = (field.require_number(label, end, None) for end in (axis.start, axis.stop))
    if stop < start:
        raise CapcodeError(f"{label} ends below where it starts", "Swap the two.")
    step = _step_to_the_end(stop - start or ONE, field)
    if axis.step.strip():
        step = Field(unit=field.unit).require_number(f"The step of {label}", axis.step, None)
    parts = map(_exactly, (start, stop, step), (axis.start, axis.stop, axis.step))
    return f"{axis.field}={':'.join(parts)}"


def _exactly(value: Fraction, typed: str) -> str:
    """Write a part of a range. No decimal is exactly 20 minutes, so that stays as it was typed."""
    if Fraction(decimal_text(value)) == value:
        return decimal_text(value)
    if ":" in typed:
        raise CapcodeError(f"{quoted(typed)} cannot be used in a range", "Write it as in 20 min.")
    return typed.strip()


def _step_to_the_end(span: Fraction, field: Field) -> Fraction:
    """Prefer a round step that lands on the end, since the user asked for that end."""
    counts = (*range(_MOST_STEPS, 3, -1), *range(_MOST_STEPS + 1, 2 * _MOST_STEPS))
    even = (span / parts for parts in counts)
    round_ = (step for step in even if step == _step(step * _MOST_STEPS, field))
    return next(round_, None) or _step(span, field)


def _document(result: SweepMap, price: str) -> Document:
    document = sweep_map.build(result)
    charts = [block for block in document.blocks if isinstance(block, HeatMap)]
    notes = [block for block in document.blocks if isinstance(block, Notes)]
    for block in notes:
        block.items = [note for note in block.items if not note.startswith("* marks")]
    if price.strip():
        if result.shown[0].unit != "MW":
            raise CapcodeError("a price needs a figure in MW", "Show another figure, or clear it.")
        if re.search("(?i)kw", price):
            raise CapcodeError(
                "the price is for each kW", "Give it for each MW: 1,000 times as much."
            )
        currency = next((sign for sign in _CURRENCIES if sign in price), "")
        money = Field(minimum="0", unit=_CURRENCIES.get(currency, ""))
        # A price has no three places of cents, so 140.000 may well mean thousands.
        rate = money.read_or_gap("the price", price, Style(Marks("", ",")))
        if not isinstance(rate, Fraction):
            raise CapcodeError(cast(Gap, rate).reason, "Give the price as a number.")
        for chart in charts[:1]:
            chart.notes = dict(_revenues(result, rate, currency))
            chart.title += f", and the revenue at {price.strip()} for each MW"
    document.blocks = [*notes, *charts] if result.failures else [*charts, *notes]
    return document


def _revenues(
    result: SweepMap, price: Fraction, currency: str
) -> Iterator[tuple[tuple[int, int], str]]:
    figure = result.shown[0]
    height = len(result.axes[1].values) if len(result.axes) == 2 else 1
    index = result.indexes(figure)[0]
    for place, point in enumerate(result.points):
        mw = (
            point.change(index, figure)
            if result.compared
            else point.after[index].figures[figure.name]
        )
        if mw is not None:
            revenue = int(round_half_up(mw * price, 0))
            sign = "-" if revenue < 0 else ""
            yield divmod(place, height), f"{sign}{currency}{abs(revenue):,}"
