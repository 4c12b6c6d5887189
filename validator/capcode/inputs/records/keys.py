"""Keys that are nearly the same. Taken as different, they would split what belongs together."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from capcode.errors import quoted
from capcode.files.cells import loose_keys, stay_apart
from capcode.inputs.records.store import Records, Remark
from capcode.language.values import Gap, display
from capcode.rulebook.models import Kind

ALIKE = "distinct-keys"
Key = tuple[str, ...]


def mark_keys(
    records: Records, kind: str, kinds: Mapping[str, Kind], scopes: Sequence[int] | None
) -> None:
    own, groups = kinds[kind], [other for other in kinds.values() if other.group == kind]
    within = [name for name, field in own.fields.items() if field.required and field.type == "text"]
    keys = {tuple(dict.fromkeys([*own.key, *within])): False}
    for key, grouping in (keys | {tuple(group.key): True for group in groups}).items():
        _mark_alike(records, key, scopes, grouping=grouping)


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
    texts = [
        [v if type(v) is str else "" if type(v) is Gap else display(v) for v in c] for c in columns
    ]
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
            (old.rule, old.outcome, old.field) != (ALIKE, remark.outcome, remark.field)
            for old in remarks
        ):
            remarks.append(remark)
