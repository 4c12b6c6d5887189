"""The two sides of any comparison of results."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from capcode.comparison.measures import main_measure
from capcode.comparison.pairing import Pairing
from capcode.comparison.record_changes import from_and_to
from capcode.errors import Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result, made_by
from capcode.evaluation.tables import TableInfo
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.accounting.unread import Unread
from capcode.language.types import Type
from capcode.rulebook.ruleset import RuleSet

_UNDER = ("under the earlier rules", "under the later rules")
_BARS_ONE_SIDE = "The other side reads it. A check under these rules alone cannot pass."


class Comparison(Result):
    """Two checks of the same files. A `row` of a comparison is a position in its `Pairing`."""

    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        self.before, self.after = before, after
        self.ends = (before, after)
        self.account = _account_of(before.account, after.account)
        self.case = after.evaluation.case
        kinds = dict.fromkeys([*after.by_kind, *before.by_kind])
        self.pairings = {kind: Pairing.of(before, after, kind) for kind in kinds}
        self.measure = main_measure(after, before)

    def rows_of(self, kind: str, row: int) -> tuple[int | None, int | None]:
        old, new = self.pairings[kind].rows
        return old[row], new[row]

    def place(self, kind: str, row: int) -> tuple[CheckResult, int]:
        """Return the later side that has a record, and the record's row there."""
        old, new = self.rows_of(kind, row)
        return (self.after, new) if new is not None else (self.before, old or 0)

    @cached_property
    def other_units(self) -> dict[str, tuple[Type, Type]]:
        """The figures whose unit differs between the sides, with the earlier and the later."""
        found = {}
        for kind in self.after.by_kind.keys() & self.before.by_kind.keys():
            old_types = self.before.by_kind[kind].types
            for name, new in self.after.by_kind[kind].types.items():
                if (old := old_types.get(name)) and old.factor_to(new) != 1:
                    found[name] = old, new
        return dict(sorted(found.items()))

    @property
    def incomparable(self) -> list[str]:
        """The figures whose earlier unit cannot be converted to the later."""
        return [name for name, (old, new) in self.other_units.items() if old.factor_to(new) is None]

    @property
    def remarks(self) -> Sequence[Notice]:
        found = list(dict.fromkeys([*self.before.remarks, *self.after.remarks]))
        for name, (old, new) in self.other_units.items():
            said = f"{name} is {old} before and {new} after"
            if name in self.incomparable:
                found.append(Notice(f"{said}, so its values do not compare", level="warning"))
            else:
                found.append(Notice(f"{said}, so its earlier values are converted"))
        # A note that both sides make on one cell is given once, in the later side's words.
        later_places = {note.location for note in self.after.notes}
        only_earlier = [note for note in self.before.notes if note.location not in later_places]
        changed = [note for note in self.after.notes if note not in self.before.notes]
        for under, notes in zip(_UNDER, (only_earlier, changed), strict=True):
            found += (replace(note, message=f"{under}, {note.message}") for note in notes)
        return found

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys([*self.before.tables, *self.after.tables]))

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.before.rules, self.after.rules]

    def provenance(self) -> dict[str, Any]:
        sides = [side_dict(side, "tables", "references") for side in (self.before, self.after)]
        return made_by() | from_and_to(sides) | self.account_dict("inputs", "notices", "unread")


def side_dict(side: CheckResult, *keys: str) -> dict[str, Any]:
    """A side's rules, with these keys of its own JSON heading."""
    heading = side.provenance()
    return side.rules.to_dict() | {key: heading[key] for key in keys}


def _account_of(before: ClosedAccount, after: ClosedAccount) -> ClosedAccount:
    """Join the two accounts, and say which side it was if only one left something unread."""
    joined = before.joined_with(after)
    accounts, unread = (before, after), []
    for entry in joined.unread:
        side = 0 if entry in before.unread else 1
        other = accounts[1 - side]
        if entry in other.unread:
            unread.append(entry)
            continue
        labelled = replace(entry, reason=f"{_UNDER[side]}, {entry.reason}")
        if not _is_read_by(other, entry):
            unread.append(labelled)
        elif entry.blocks:  # the comparison misses nothing, so this is only a difference
            unread.append(replace(labelled, blocks=False, level="warning", remedy=_BARS_ONE_SIDE))
    return replace(joined, unread=unread)


def _is_read_by(account: ClosedAccount, entry: Unread) -> bool:
    """Say whether a side read what the other set aside, as it does the fields that it adds."""
    same_file = [other for other in account.unread if other.location.file == entry.location.file]
    if entry.names:
        return all(set(entry.names).isdisjoint(other.names) for other in same_file)
    return all(other.location.sheet != entry.location.sheet or other.names for other in same_file)
