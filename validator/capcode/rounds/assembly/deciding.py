"""Which record each decision is for. None may show its reason in the wrong sender's letter."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise

from capcode.errors import some
from capcode.files.cells import fold
from capcode.inputs.settings.decisions import EVERY_RECORD, Decision
from capcode.rounds.assembly.ownership import loose
from capcode.rounds.intake import Intake
from capcode.rounds.standing import Placement, Target, Unplaced
from capcode.rulebook.ruleset import RuleSet

_SAY_WHOSE = "so say whose in a column `sender`"
_GRAVEST_FIRST = ("withdraw", "reject", "accept")


@dataclass(frozen=True)
class Candidates:
    """All that a decision may be about."""

    current: Sequence[Target]
    """The records and groups that are to be checked. An ID that repeats is here each time."""
    members: Mapping[Target, Sequence[Target]]
    absent: Collection[Target]
    """The records that a resubmission left out, and the held rows that nobody sent."""
    changed: Collection[Target]
    """The records that differ between their sender's submissions."""
    arrived: Mapping[Target, int]
    """The place, in the round's list, of the first folder that had each record that was sent."""


@dataclass(frozen=True)
class Placer:
    intake: Intake
    rules: RuleSet
    candidates: Candidates

    def place(self, decisions: Sequence[Decision], unread: Collection[int]) -> Placement:
        """`unread` has the scopes of the senders who may have records that nobody has seen."""
        placement = Placement()
        points: dict[tuple[Target, str], list[Decision]] = defaultdict(list)
        for made in decisions:
            found = self._targets(made, unread)
            if isinstance(found, Unplaced):
                placement.unplaced[made] = found
                continue
            others = frozenset(unread) - {target.scope for target in found}
            if others and not made.sender and made.record != EVERY_RECORD:
                placement.in_doubt[made] = others
            for target in found:
                points[target, made.rule].append(made)
        for (target, rule), rivals in points.items():
            self._settle(placement, target, rule, rivals)
        placed = (made for made in decisions if made not in placement.unplaced)
        on_senders = (made for made in placed if made.record == EVERY_RECORD and not made.rule)
        latest = {
            self.intake.scope_named(made.sender or "") or 0: made
            for made in sorted(on_senders, key=lambda made: made.decided_on)
        }
        placement.whole_withdrawals = {
            scope: made for scope, made in latest.items() if made.decision == "withdraw"
        }
        return placement

    def _settle(
        self, placement: Placement, target: Target, rule: str, on_point: list[Decision]
    ) -> None:
        """Let the weightiest decision on a point stand, unless it has lapsed or is too broad."""
        on_point.sort(key=lambda made: self._weight(made, target), reverse=True)
        for first, second in pairwise(on_point):
            if self._weight(first, target) == self._weight(second, target):
                raise second.repeats(first)
        while on_point and self._has_lapsed(on_point[0], target):
            placement.lapsed.setdefault(target, []).append(on_point.pop(0))
        if not on_point:
            return
        live = [made for made in on_point if not self._has_lapsed(made, target)]
        if rule:
            in_force = [next(made for made in live if not _is_reversed(made, live))]
        else:
            in_force = _in_force_on_whole(live, target)
            placement.also_in_force.setdefault(target, []).extend(in_force[1:])
        placement.standing.setdefault(target, {})[rule] = in_force[0]
        replaced = (made for made in on_point if made not in in_force)
        placement.superseded.setdefault(target, []).extend(replaced)

    def _weight(self, made: Decision, target: Target) -> tuple[bool, date, bool, bool, bool]:
        """The later decision is the weightier, and then the one that names the record itself."""
        only_if_undecided = made.record == EVERY_RECORD and self._accepts_an_open_point(made)
        named = (made.record == target.id, made.record != EVERY_RECORD)
        to_all = made.record == EVERY_RECORD and not made.sender
        return not only_if_undecided, made.decided_on, *named, not to_all

    def _has_lapsed(self, made: Decision, target: Target) -> bool:
        """Say whether an acceptance may have been made without sight of what now stands."""
        if made.decision != "accept":
            return False
        sender, seen = self.intake.senders[target.scope], self.intake.folder_number(made.submission)
        if target in self.candidates.changed:
            return seen is None or seen < sender.latest
        if seen is None and made.record == EVERY_RECORD:
            seen = min(sender.submissions, default=0)
        return seen is not None and seen < self.candidates.arrived.get(target, 0)

    def _accepts_an_open_point(self, made: Decision) -> bool:
        rule = self.rules.rules.get(made.rule)
        return made.decision == "accept" and rule is not None and rule.awaits_decision

    def _targets(self, made: Decision, unread: Collection[int]) -> list[Target] | Unplaced:
        scope = self.intake.scope_named(made.sender) if made.sender else None
        if made.sender and scope is None:
            return Unplaced(f"no sender is called {made.sender}")
        meant = None if scope is None else frozenset([scope])
        names_a_folder = made.decision == "accept" and made.submission
        if names_a_folder and self.intake.folder_number(made.submission) is None:
            return Unplaced(f"the round has no folder {made.submission}", meant)
        if made.record == EVERY_RECORD and made.submission and not names_a_folder:
            # It may be meant to refuse only a late reply, and would refuse the whole sender.
            reason = "a rejection or withdrawal covers every folder, so leave its submission blank"
            return Unplaced(f"{reason}, or name each record", meant)
        if made.record == EVERY_RECORD:
            return self._every(made, scope)
        found = self._named(made, scope)
        if not found:
            return self._missed(made, meant)
        if scope is None and (doubt := self._doubt_of_sender(made, unread)):
            return doubt
        if made.decision == "accept" and any(self._repeats[target] > 1 for target in found):
            why = "that ID is on more than one row, and no decision can make it count twice"
            return Unplaced(why, frozenset([found[0].scope]))
        if made.rule:
            return found
        return [each for target in found for each in self.candidates.members.get(target, [target])]

    def _every(self, made: Decision, scope: int | None) -> list[Target] | Unplaced:
        if scope is None and not self._accepts_an_open_point(made):
            return Unplaced(f"{EVERY_RECORD} means all of one sender's records, {_SAY_WHOSE}")
        rule, main = self.rules.rules.get(made.rule), self.rules.subject(None)[0]
        absent = () if made.rule else self.candidates.absent
        return [
            target
            for target in (*self._repeats, *absent)
            if target.kind == (rule.kind if rule else main) and scope in (None, target.scope)
            if made.decision != "accept" or self._repeats[target] <= 1
        ]

    def _named(self, made: Decision, scope: int | None) -> list[Target]:
        """Find the record. A decision on the whole of a unit takes in all its tranches."""
        own = [t for t in self._families[_family(made.record)] if scope in (None, t.scope)]
        return [
            target
            for target in own
            if target.id == made.record
            or (not made.rule and target.id.startswith(f"{made.record}/"))
        ]

    def _doubt_of_sender(self, made: Decision, unread: Collection[int]) -> Unplaced | None:
        senders, family = self.intake.senders, self._families[_family(made.record)]
        scopes = frozenset(target.scope for target in family)
        present = {target.scope for target in family if target in self._repeats}
        if len(present) == 1 and len(scopes) > 1:
            other = senders[min(scopes - present)]
            if other.earlier:
                return Unplaced(
                    f"{other.name} used that ID before it resubmitted, {_SAY_WHOSE}", scopes
                )
        if len(scopes) > 1:
            return Unplaced(f"two senders use that ID, {_SAY_WHOSE}", scopes)
        # A rejection or withdrawal must not wait. Its letter keeps back the reason meanwhile.
        if made.decision == "accept" and (others := sorted(set(unread) - scopes)):
            names = some(senders[scope].name for scope in others)
            why = f"what {names} sent was not all read, and may have that ID too, {_SAY_WHOSE}"
            return Unplaced(why, scopes.union(others))
        return None

    def _missed(self, made: Decision, meant: frozenset[int] | None) -> Unplaced:
        near = self._families[_family(made.record)] or [
            target for key in _loosest_keys(made.record) for target in self._similar[key]
        ]
        names = (f"{target.id} of {self.intake.senders[target.scope].name}" for target in near)
        why = f"did you mean {some(names)}?" if near else "no such record was submitted"
        return Unplaced(why, meant and meant.union(target.scope for target in near))

    @cached_property
    def _repeats(self) -> Counter[Target]:
        return Counter(self.candidates.current)

    @cached_property
    def _families(self) -> Mapping[str, list[Target]]:
        found = defaultdict(list)
        for target in dict.fromkeys([*self._repeats, *self.candidates.absent]):
            found[_family(target.id)].append(target)
        return found

    @cached_property
    def _similar(self) -> Mapping[str, list[Target]]:
        found = defaultdict(list)
        for target in self._repeats:
            found[_loosest_keys(target.id)[0]].append(target)
        return found


def _is_reversed(made: Decision, on_point: Sequence[Decision]) -> bool:
    """An acceptance of all a sender's records yields to any other decision, but its own mirror."""
    return made.record == EVERY_RECORD and any(
        (other.record, fold(other.sender or "")) == (made.record, fold(made.sender or ""))
        and other.decided_on > made.decided_on
        for other in on_point
    )


def _in_force_on_whole(latest_first: Sequence[Decision], target: Target) -> list[Decision]:
    """List the decisions on a whole record that no later one replaces, the gravest first.

    Reversing the rejection of a whole sender must not revive a unit that was withdrawn by itself.
    """

    def replaces(later: Decision, earlier: Decision) -> bool:
        if later.record == earlier.record or earlier.decision == "accept":
            return True
        return _breadth(later, target) < _breadth(earlier, target)

    in_force = [
        made
        for place, made in enumerate(latest_first)
        if not any(replaces(later, made) for later in latest_first[:place])
    ]
    return sorted(in_force, key=lambda made: _GRAVEST_FIRST.index(made.decision))


def _breadth(made: Decision, target: Target) -> int:
    """Rank what a decision names: the record, its unit, a group that it is in, or its sender."""
    if made.record == target.id:
        return 0
    if target.id.startswith(f"{made.record}/"):
        return 1
    return 3 if made.record == EVERY_RECORD else 2


def _family(record: str) -> str:
    """What a unit's tranches, and its other spellings, share."""
    return loose(record.partition("/")[0])


def _loosest_keys(record: str) -> list[str]:
    """An ID without its punctuation and leading zeros, and then the same of each ID in a list."""
    names = [record, *re.split(r"[,;&\s]+", record)]
    return [fold(re.sub(r"(?<![0-9])0+(?=[0-9])", "", name.partition("/")[0])) for name in names]
