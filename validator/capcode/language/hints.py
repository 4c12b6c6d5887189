"""What an analyst is likely to type, from Excel or from the law, and the way to write it."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from capcode.errors import suggest
from capcode.language.types import Type
from capcode.language.units import currencies

if TYPE_CHECKING:
    from capcode.language.tree import Scope, Term

Match = re.Match[str]

_EXCEL = {
    "if": "a if test else b", "ifs": "a if test else b if other_test else c",
    "and": "a and b", "or": "a or b", "not": "not a",
    "isblank": "not given(x)", "isnumber": "given(x)", "iferror": "x if given(x) else 0",
    "edate": "add_months(d, n)", "eomonth": "add_days(add_months(first_day, 1), -1)",
    "date": "make_date(y, m, d), or date('2019-07-04')", "datevalue": "date('2019-07-04')",
    "datedif": "days_between(earlier, later)", "days": "days_between(earlier, later)",
    "today": "a parameter with `type: date`, so that the result never depends on the clock",
    "left": "first_year(capacity_year) for the year in 2029/30, or like(text, 'GU*')",
    "average": "mean(u.size_mw for u in members)", "avg": "mean(u.size_mw for u in members)",
    "sumif": "sum(u.size_mw for u in members if test)",
    "countif": "count(u for u in members if test)", "len": "count(members)",
    "vlookup": "cap.most, with `links: [cap]`, or only(r.rate for r in every(rate) if test)",
    "roundup": "ceil(x * 1000) / 1000", "rounddown": "floor(x * 1000) / 1000", "int": "floor(x)",
}  # fmt: skip
_EXCEL |= {
    name: _EXCEL[like]
    for like, names in {
        "sumif": "sumifs sumproduct",
        "countif": "countifs counta",
        "vlookup": "xlookup hlookup lookup index match",
        "today": "now",
        "isblank": "isnull isempty",
    }.items()
    for name in names.split()
}
_SIGNS = {
    "<>": "!=", "=>": ">=", "=<": "<=", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*", "÷": "/",
    "−": "-", "–": "-", "&&": "and", "||": "or", "&": "and", "|": "or", "!": "not", "=": "==",
    "‘": "'", "’": "'", "“": "'", "”": "'",
}  # fmt: skip
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")
_NUMBER = r"(?<![\w.])[0-9]+(?:\.[0-9]+)?"
_WORDS = "if|else|and|or|not|in|for|then|is"


class Hint(NamedTuple):
    span: tuple[int, int]
    cause: str
    remedy: str


def _percentage(match: Match) -> tuple[str, str]:

    return (
        "a share is written as a fraction",
        f"Write {Decimal(match[1]).scaleb(-2).normalize():f}.",
    )


def _day_first(match: Match) -> tuple[str, str]:
    day, month, year = match.groups()
    return (
        "a date cannot be written bare",
        f"Write date('{year}-{month:0>2}-{day:0>2}'), year first.",
    )


def _call(match: Match) -> tuple[str, str]:
    name = match[1]
    if name.lower() in _EXCEL:
        return f"formulas have no {name}()", f"Write {_EXCEL[name.lower()]}."
    return "functions are written in small letters", f"Write {name.lower()}(...)."


_LESSONS: list[tuple[str, Callable[[Match], tuple[str, str]]]] = [
    (r"^=", lambda m: ("a formula does not start with =", "Leave it out.")),
    (
        r"(?<![\w.])([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})\b",
        lambda m: ("a date cannot be written bare", f"Write date('{m[1]}-{m[2]:0>2}-{m[3]:0>2}')."),
    ),
    (r"(?<![\w.])([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})\b", _day_first),
    (r"(?:^|(?<=[(,=<>*/+-]) ?)(if)\(", _call),
    (r"\b([A-Z][A-Za-z]*) ?\(", _call),
    (rf"({_NUMBER}) ?%(?! ?[0-9(])", _percentage),
    (
        r"^if\b|\bthen\b|\?",
        lambda m: ("a choice is written with its value first", "Write a if test else b."),
    ),
    (
        r"<>|=>|=<|&&|\|\||[≠≤≥×÷−–&|‘’“”]|!(?!=)|(?<![=!<>])=(?!=)",
        lambda m: (f"{m[0]} is not part of the formula language", f"Write {_SIGNS[m[0]]}."),
    ),
    (
        r"\b(AND|OR|NOT|IF|ELSE|IN|TRUE|FALSE)\b",
        lambda m: ("the language's words are in small letters", f"Write {m[0].lower()}."),
    ),
    (r"\^|\*\*", lambda m: ("formulas have no powers", "Write x * x.")),
    (
        r"\bis (?:not )?(?:None|null|blank|empty)\b|[=!]= ?(?:None|null|blank)\b",
        lambda m: ("a blank cannot be compared", "Write given(x), or not given(x)."),
    ),
    (
        r"(?<![\w.])[0-9]{1,3}(?:,[0-9]{3})+\b",
        lambda m: ("a number has no commas", f"Write {m[0].replace(',', '')}."),
    ),
    (
        rf"{_NUMBER} ?(months?|days?|years?)\b",
        lambda m: (
            "a span of time is not written out",
            "Write add_months(d, 18) or add_days(d, 30).",
        ),
    ),
    (
        rf"[€£$] ?{_NUMBER}|{_NUMBER} ?(?!(?:{_WORDS})\b|e-?[0-9])[A-Za-z][A-Za-z/]*\b",
        lambda m: (
            "a number in a formula has no unit",
            "Write it bare, and it takes the unit of what it meets; or make it a parameter.",
        ),
    ),
]


def hint_for(text: str) -> Hint | None:
    """Find a hint for a formula that has been refused."""
    masked = _QUOTED.sub(lambda quote: "'" + "_" * (len(quote[0]) - 2) + "'", text)
    for pattern, advise in _LESSONS:
        if match := re.search(pattern, masked):
            return Hint(match.span(), *advise(match))
    return None


def excel_function(name: str) -> str | None:
    return f"Write {_EXCEL[name]}." if name in _EXCEL else None


def mismatch_remedy(wanted: Type, term: "Term") -> str:
    found = term.type
    if wanted.base == "date" and found.base == "text" and term.op == "constant":
        written = re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", term.detail)
        return f"Write date('{term.detail if written else '2019-07-04'}')."
    if "date" in (wanted.base, found.base):
        return "Write date('2019-07-04') for a date, and year(d) for the year of one."
    if {wanted.base, found.base} == {"number", "text"}:
        return "Write a number without quotes, or first_year(x) for the 2029 of 2029/30."
    ours, theirs = currencies(wanted.unit or ()), currencies(found.unit or ())
    if ours and theirs and ours != theirs:
        rate = f"{ours[0]}/{theirs[0]}"
        return f"Currencies never convert by themselves: multiply by a parameter in {rate}."
    return "Check the names and their units."


def dotted_remedy(scope: "Scope", kind: str, owner: str, name: str) -> str:
    if (found := scope.column(kind, owner)) and found.base == "date":
        return f"Write year({owner}) or month({owner})."
    if owner in scope.children(kind):
        return f"There may be several: write sum(x.{name} for x in linked({owner})), or the like."
    if owner in scope.kinds(kind) and owner != kind:
        return f"Give {kind} `links: [{owner}]`."
    return suggest(owner, scope.parents(kind))
