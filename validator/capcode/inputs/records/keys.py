"""Keys that are nearly the same. Taken as different, they would split what belongs together."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from string import punctuation
from typing import Any
from unicodedata import combining, normalize

from capcode.errors import quoted
from capcode.files.cells import loose_keys, stay_apart
from capcode.inputs.recognition.rows import says_not_meant
from capcode.inputs.records.store import Records, Remark
from capcode.language.values import Gap, display
from capcode.rulebook.models import Kind

ALIKE, SIMILAR, PLACEHOLDER = "distinct-keys", "similar-keys", "placeholder-id"
_NO_PUNCTUATION = str.maketrans("", "", punctuation + " ’–")
_PUNCTUATION = re.compile(r"(?<![0-9])[\W_]+|[\W_]+(?![0-9])")  # 1.11 is not 11.1
_PLACEHOLDER = re.compile(
    r"(?i)[\W_]+|0|yes|no|none|nil|na|tb[acd]|unknown|do\.?|ditt?o|(?:same )?(?:as )?above|same"
)
_SPARE_ZEROS = re.compile(r"(?m)(?<![0-9.])0+(?=[0-9])|\.0$")
# EXAMPLE alone is left out, since it is the ID in the counterexamples that `prove` saves.
_COPY = re.compile(
    r"(?i)e\.?g\.? .+|\w+_example\d*|#\D.*"
    r"|(.+?)[ _](?:- )?(?:\(.*\)|old|new|copy|revised|v[0-9]+)"
)
_O_FOR_ZERO = re.compile(r"o(?<=[0-9]o)o*(?=[0-9]|$)", re.MULTILINE)
_YEAR = re.compile(r"(?<![0-9])(?:19|20)([0-9]{2})(?![0-9])")
_SPAN_OF_YEARS = re.compile(r"(?<![0-9])(?:19|20)?([0-9]{2})[-/–](?:19|20)?([0-9]{2})(?![0-9])")
Key = tuple[str, ...]


def mark_keys(
    records: Records, kind: str, kinds: Mapping[str, Kind], scopes: Sequence[int] | None
) -> None:
    own, groups = kinds[kind], [other for other in kinds.values() if other.group == kind]
    within = [name for name, field in own.fields.items() if field.required and field.type == "text"]
    keys = {tuple(dict.fromkeys([*own.key, *within])): False}
    for key, grouping in (keys | {tuple(group.key): True for group in groups}).items():
        _mark_alike(records, key, scopes, grouping=grouping)
        _query_similar(records, key, scopes)
    for name in own.key[:1]:
        _query_copies(records, name, scopes)
    for name in dict.fromkeys(group.key[0] for group in groups if group.key):
        if name not in own.key:
            _query_placeholders(records, name)


def _query_placeholders(records: Records, name: str) -> None:
    """Query words such as TBC or ditto, which would make a group of records that have none."""
    column = records.columns[name]
    texts = _texts(column)
    are_answers = records.size > 1 and texts <= {"Y", "N", "y", "n"}
    if found := texts if are_answers else set(filter(_PLACEHOLDER.fullmatch, texts)):
        for row, text in enumerate(column):
            if type(text) is str and text in found:
                message = (
                    f"{name} is {quoted(text)}, which is taken as an ID that joins all such rows. "
                    "Write the ID in full, or leave the cell blank."
                )
                records.remark(row, Remark(PLACEHOLDER, "query", message, name, acceptable=True))


def _query_copies(records: Records, name: str, scopes: Sequence[int] | None) -> None:
    """Query an ID such as "GU_1 (2)" beside "GU_1", a form's example, or a row marked withdrawn."""
    column = records.columns[name]
    # Most IDs are one word that ends in a long number, and need no closer look.
    texts = [t for t in _texts(column) if not t[-3:].isdigit() or " " in t or "#" in t]
    originals = {found[0]: found[1] for found in map(_COPY.fullmatch, texts) if found}
    originals |= dict.fromkeys(filter(says_not_meant, texts))
    if not originals:
        return
    ids = list(zip(scopes or repeat(0), _written(column), strict=False))
    present = set(ids)
    for row, (scope, text) in enumerate(ids):
        if text in originals and (originals[text] is None or (scope, originals[text]) in present):
            message = f"{name} is {quoted(text)}. If the row is not meant, delete it."
            records.remark(row, Remark(SIMILAR, "query", message, name, acceptable=True))


def _query_similar(records: Records, key: Sequence[str], scopes: Sequence[int] | None) -> None:
    """Query keys that differ only in punctuation, accents, zeros or the form of a year.

    They do not fail, since the GB register has both WILL-C and WILL_C.
    """
    columns = [records.columns[name] for name in key]
    likeness = [_alike(_texts(column), is_id=at == 0) for at, column in enumerate(columns)]
    if not any(likeness):
        return
    texts = list(map(_written, columns))
    shared = (map(alike.get, each, each) for alike, each in zip(likeness, texts, strict=True))
    family_of = list(zip(scopes or repeat(0), *shared, strict=False))
    sizes = Counter(family_of)
    families: dict[object, dict[Key, list[int]]] = {}
    for row, spelling in enumerate(zip(*map(loose_keys, texts), strict=True)):
        if sizes[family := family_of[row]] > 1 and type(columns[0][row]) is str:
            families.setdefault(family, {}).setdefault(spelling, []).append(row)
    for spellings in (found for found in families.values() if len(found) > 1):
        for own, rows in spellings.items():
            other = next(spelling for spelling in spellings if spelling != own)
            at, there = next(n for n in range(len(key)) if own[n] != other[n]), spellings[other][0]
            here, theirs = (quoted(display(columns[at][row])) for row in (rows[0], there))
            message = (
                f"{key[at]} is {here} here, and {theirs} at {records.locate(there, key[at])}. "
                "If they are the same, write them alike."
            )
            _mark(records, rows, Remark(SIMILAR, "query", message, key[at], acceptable=True))


def _alike(texts: set[str], *, is_id: bool) -> dict[str, str]:
    """Return the likeness of each text, or nothing if no two of them share one."""
    bare = _plainly("\n".join(texts).casefold()).translate(_NO_PUNCTUATION).split("\n")
    if len(texts) < 2 or (is_id and len(set(bare)) == len(texts)):
        return {}
    pairs = zip(texts, loose_keys(texts), strict=True)
    found = {text: _likeness(loose, is_id=is_id) for text, loose in pairs}
    return found if len(set(found.values())) < len(found) else {}


def _likeness(text: str, *, is_id: bool) -> str:
    """Return what similar values share. In a name such as DY 2017/18, only the digits count."""
    span = None if is_id else _SPAN_OF_YEARS.search(text) or _YEAR.search(text)
    if span and (span.re is _YEAR or (int(span[1]) + 1) % 100 == int(span[2])):
        return f"{span[1]}/{''.join(filter(str.isdigit, text.replace(span[0], '')))}"
    return re.sub(r"[\W_]", ".", _PUNCTUATION.sub("", _plainly(text)))


def _plainly(text: str) -> str:
    """Return text without its accents, and without the zeros that spreadsheets add and drop."""
    if not text.isascii():
        text = "".join(c for c in normalize("NFKD", text) if not combining(c))
    text = _O_FOR_ZERO.sub(lambda letters: "0" * len(letters[0]), text)
    return _SPARE_ZEROS.sub("", text)


def _mark_alike(
    records: Records, key: Sequence[str], scopes: Iterable[int] | None, *, grouping: bool
) -> None:
    """Mark keys that look alike.

    With `grouping`, a key that is partly blank is in doubt beside a whole one.
    """
    columns = [records.columns[name] for name in key]
    if all(stay_apart(column) for column in columns):
        return
    spelt = [_texts(column) for column in columns]
    alike = any(
        not stay_apart(list(texts)) and len(set(loose_keys(texts))) < len(texts) for texts in spelt
    )
    partial = grouping and any(
        texts and Gap in set(map(type, column))
        for texts, column in zip(spelt[1:], columns[1:], strict=True)
    )
    if not (alike or partial) or not spelt[0]:
        return
    texts = list(map(_written, columns))
    exact = list(zip(*texts, strict=True))
    loose = list(zip(*map(loose_keys, texts), strict=True))
    if not partial and len(set(loose)) == len(set(exact)):
        return
    families: dict[tuple[int, str], dict[Key, dict[Key, list[int]]]] = {}
    for row, (scope, parts) in enumerate(zip(scopes or repeat(0), loose, strict=False)):
        if exact[row][0]:
            family = families.setdefault((scope, parts[0]), {})
            family.setdefault(parts, {}).setdefault(exact[row], []).append(row)
    for family in families.values():
        for spellings in family.values():
            if len(spellings) > 1:
                _mark_spellings(records, key, spellings)
        if partial and len(family) > 1:
            for at in range(1, len(key)):
                _mark_blanks(
                    records, key, at, [s for forms in family.values() for s in forms.items()]
                )


def _written(column: Sequence[Any]) -> list[str]:
    return [v if type(v) is str else "" if type(v) is Gap else display(v) for v in column]


def _texts(column: Sequence[Any]) -> set[str]:
    types = set(map(type, column))
    if types == {str}:
        return set(column)
    return {value for value in column if type(value) is str} if str in types else set()


def _mark_spellings(records: Records, key: Sequence[str], spellings: dict[Key, list[int]]) -> None:
    for own, rows in spellings.items():
        other = next(spelling for spelling in spellings if spelling != own)
        at = next(at for at in range(len(key)) if own[at] != other[at])
        message = (
            f"{key[at]} is {quoted(own[at])} here, and {quoted(other[at])} at "
            f"{records.locate(spellings[other][0], key[at])}. If they are the same, write them "
            "alike; if not, give them names that differ by more than case or spacing."
        )
        _mark(records, rows, Remark(ALIKE, "fail", message, key[at]))


def _mark_blanks(
    records: Records, key: Sequence[str], at: int, family: list[tuple[Key, list[int]]]
) -> None:
    blank = [row for spelling, rows in family if not spelling[at] for row in rows]
    whole = [row for spelling, rows in family if spelling[at] for row in rows]
    if blank and whole:
        message = (
            f"{key[at]} is blank at {records.locate(blank[0], key[at])}, and filled in on other "
            f"rows of {key[0]} {quoted(family[0][0][0])}, so it is not known which belong "
            "together. Fill it in."
        )
        _mark(records, [*blank, *whole], Remark(ALIKE, "missing_input", message, key[at]))


def _mark(records: Records, rows: Iterable[int], remark: Remark) -> None:
    for row in rows:
        remarks = records.remarks.setdefault(row, [])
        if all(
            (old.rule, old.outcome, old.field) != (remark.rule, remark.outcome, remark.field)
            for old in remarks
        ):
            remarks.append(remark)
