"""What a submitted record's links say about it, before any rule does."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from capcode.errors import quoted
from capcode.evaluation.case import NOWHERE, Case, Key
from capcode.files.cells import loose_keys
from capcode.inputs.records.keys import ALIKE
from capcode.inputs.records.store import Remark
from capcode.language.values import display

LINKED = "linked-record"
Found = Iterator[tuple[int, Remark]]


def link_remarks(case: Case, kind: str, verdicts_of: Callable[[str], Sequence[str]]) -> Found:
    """`verdicts_of` gives those of a kind that this one links to."""
    declared = case.kinds[kind]
    if not declared.submitted or (case.method and case.tables):  # a study makes its own records
        return
    if kind != case.main or any(
        kind in other.links for other in case.kinds.values() if other.submitted
    ):
        yield from _repeats(case, kind)
    for parent in declared.links:
        if case.is_reference(parent):
            yield from _near_misses(case, kind, parent, case.kinds[parent].key)
        else:
            yield from _submitted(case, kind, parent, verdicts_of)
    for child, other in case.kinds.items():
        if other.part_of == kind:
            yield from _of_parts(case, kind, child, verdicts_of(child))
        if other.reference:
            for parent in other.links:
                if case.root(parent) == kind:
                    yield from _near_misses(case, kind, child, case.kinds[parent].key)


def describe(key: Sequence[str], values: Key) -> str:
    pairs = zip(key, values, strict=False)
    return " and ".join(f"{n} {quoted(display(v))}" for n, v in pairs if v is not None)


def _repeats(case: Case, kind: str) -> Found:
    key = case.kinds[kind].key
    keys = case.keys(kind, key)
    if len(set(keys)) < len(keys):
        counts = Counter(keys)
        for row, values in enumerate(keys):
            if values[0] is not None and counts[values] > 1:
                message = f"{counts[values]} rows have {describe(key, values)}. Keep one."
                yield row, Remark(ALIKE, "fail", message, key[-1])


def _submitted(
    case: Case, kind: str, parent: str, verdicts_of: Callable[[str], Sequence[str]]
) -> Found:
    declared, key = case.kinds[kind], case.kinds[parent].key
    owners = case.owners(kind, parent)
    is_part = declared.part_of == parent
    verdicts = ["pass"] * case.size(parent) if is_part else _worst(case, parent, verdicts_of)
    keys = case.keys(kind, key) if NOWHERE in owners else []
    noun = case.root(parent).replace("_", " ")
    for row, owner in enumerate(owners):
        if owner == NOWHERE and keys[row][0] is not None and None in keys[row]:
            blank = key[keys[row].index(None)]
            yield (
                row,
                Remark(LINKED, "fail", f"It names no {noun} in full. Fill in {blank}.", blank),
            )
        elif owner == NOWHERE and keys[row][0] is not None:
            message = (
                f"No {noun} with {describe(key, keys[row])} is submitted. Add it, or mend the ID."
            )
            yield row, Remark(LINKED, "fail", message, key[0])
        elif owner == NOWHERE and key[0] in declared.key:
            yield row, Remark(LINKED, "fail", f"It names no {noun}. Fill in {key[0]}.", key[0])
        elif owner != NOWHERE and verdicts[owner] != "pass":
            failed = verdicts[owner] == "fail"
            state = "fails" if failed else "is incomplete"
            message = f"Its {noun}, {case.id(parent, owner)}, {state}. Mend that first."
            yield row, Remark(LINKED, "fail" if failed else "missing_input", message, key[0])


def _of_parts(case: Case, kind: str, part_kind: str, verdicts: Sequence[str]) -> Found:
    noun = part_kind.replace("_", " ")
    for row, parts in enumerate(case.members(kind, part_kind)):
        for part in parts:
            if verdicts[part] != "pass":
                name = case.id(part_kind, part)
                if verdicts[part] == "fail":
                    yield row, Remark(LINKED, "fail", f"It fails because its {noun} {name} does.")
                else:
                    yield row, Remark(LINKED, "missing_input", f"Its {noun} {name} is incomplete.")


def _worst(case: Case, kind: str, verdicts_of: Callable[[str], Sequence[str]]) -> Sequence[str]:
    """A group stands or falls with its members too."""
    if (member_kind := case.kinds[kind].group) is None:
        return verdicts_of(kind)
    below = _worst(case, member_kind, verdicts_of)
    pairs = zip(verdicts_of(kind), case.members(kind), strict=True)
    return [min([own, *(below[row] for row in rows)]) for own, rows in pairs]  # fail sorts first


def _near_misses(case: Case, kind: str, reference: str, key: Sequence[str]) -> Found:
    """A record that misses its row by case alone would be treated as having none."""
    if not case.size(reference):
        return
    theirs, ours = (case.keys(name, key, scoped=False) for name in (reference, kind))
    known = set(theirs)
    alike = dict(zip(_loose(theirs), range(len(theirs)), strict=False))
    missed = [row for row, values in enumerate(ours) if values not in known]
    for row, loose in zip(missed, _loose([ours[row] for row in missed]), strict=False):
        if loose in alike and ours[row][0] is not None:
            other = alike[loose]
            message = (
                f"It has {describe(key, ours[row])}, and {case.locate(reference, other, key[0])} "
                f"has {describe(key, theirs[other])}. Write them alike."
            )
            guarded = (
                f"It has {describe(key, ours[row])}, which the operator's records write with "
                "other capitals or spaces. Write them alike."
            )
            yield row, Remark(ALIKE, "fail", message, key[0], guarded=guarded)


def _loose(keys: Sequence[Key]) -> Iterator[tuple[str, ...]]:
    return zip(
        *(loose_keys(map(display, column)) for column in zip(*keys, strict=True)), strict=True
    )
