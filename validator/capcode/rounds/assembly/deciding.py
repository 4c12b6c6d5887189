"""Which record each decision is for. In doubt it is for none: it would show in the wrong letter."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from capcode.errors import CapcodeError, nearest, some
from capcode.evaluation.case import Case
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.cells import fold, loose_keys, tidy
from capcode.files.paths.clutter import is_lock
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import open_source
from capcode.inputs.settings.decisions import Decision
from capcode.rounds.plan import Sender
from capcode.rulebook.ruleset import RuleSet

NO_RECORD = "no such record was submitted"
_SAY_WHOSE = "so say whose in a column `sender`"
KindAndRow = tuple[str, int]


def place_decisions(
    decisions: Sequence[Decision], case: Case, senders: Sequence[Sender], contested: set[KindAndRow]
) -> dict[Decision, str]:
    """Put the decisions in `case`, and return the reason for each that has no place."""
    families: dict[str, list[KindAndRow]] = defaultdict(list)
    if decisions:
        for kind in case.reported():
            for row in range(case.size(kind)):
                families[_family(case.id(kind, row))].append((kind, row))
    similar = {_loosest_keys(name)[0]: places for name, places in families.items()}
    withdrawn = cache(lambda sender: {t for path in sender.replaced for t in _texts(path)})

    def whose(at: KindAndRow) -> Sender:
        return senders[case.scope(*at)]

    def doubt(made: Decision, near: list[KindAndRow], found: list[KindAndRow]) -> str | None:
        if not found:
            near = near or [at for key in _loosest_keys(made.record) for at in similar.get(key, ())]
            names = some(dict.fromkeys(f"{case.id(*at)} of {whose(at).name}" for at in near))
            return f"did you mean {names}?" if near else NO_RECORD
        if made.sender:
            return None
        if contested.intersection(found) or len(set(map(whose, found))) > 1:
            return f"two senders use that ID, {_SAY_WHOSE}"
        for other in senders:
            if other is not whose(found[0]) and _family(made.record) in withdrawn(other):
                return f"{other.name} used that ID before it resubmitted, {_SAY_WHOSE}"
        return None

    unplaced = {}
    for made in decisions:
        near, named = families[_family(made.record)], (made.sender or "").casefold()
        own = (at for at in near if named in ("", whose(at).name.casefold()))
        found = [at for at in own if case.id(*at) == made.record]
        if reason := doubt(made, near, found):
            unplaced[made] = reason
            continue
        for at in found:
            earlier = case.decisions.setdefault(at, [])
            for first in earlier:
                if first.rule == made.rule and first is not made:
                    raise made.repeats(first)
            earlier.append(made)
        if made.decision == "accept" and whose(found[0]).replaced:
            said = f"{made.record} was resubmitted; see that this acceptance is of what now stands"
            case.log.warn(said, made.location)
    return unplaced


def applied_decisions(by_kind: Mapping[str, JudgedKind]) -> set[Decision]:
    return {made for judged in by_kind.values() for made in judged.decided.values()}


def why_it_has_no_effect(made: Decision, rules: RuleSet) -> str:
    """The reason that a decision which found its record changes nothing about it."""
    rule = rules.rules.get(made.rule)
    if rule is None or rule.role != "check":
        match = nearest(made.rule, [check.id for check in rules.ordered if check.role == "check"])
        return "no check has that name" + (f"; did you mean {match}?" if match else "")
    if rule.is_judgement:
        return "that judgement does not apply to the record"
    if made.decision == "reject":
        return "only a judgement can be rejected on"
    return "the record does not fail that check"


def _family(record: str) -> str:
    """What a unit's tranches, and its other spellings, share."""
    return loose_keys([record.partition("/")[0]])[0]


def _loosest_keys(record: str) -> list[str]:
    """An ID without its punctuation and leading zeros, and then the same of each ID in a list."""
    names = [record, *re.split(r"[,;&\s]+", record)]
    return [fold(re.sub(r"(?<![0-9])0+(?=[0-9])", "", name.partition("/")[0])) for name in names]


def _texts(top: Path) -> Iterator[str]:
    """Yield all the values in a submission that was replaced, as far as it can be read."""
    for path in (top, *top.rglob("*")):
        if path.is_file() and (not is_lock(path)):
            with suppress(CapcodeError):
                source = open_source(path, Account())
                sheets = () if source.tree is not None else source.sheets()
                rows = [rows.cells for sheet in sheets for rows in sheet.batches]
                yield from (_family(tidy(text)) for text in _leaves(source.tree or rows))


def _leaves(node: object) -> Iterator[str]:
    if isinstance(node, dict | list | tuple):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _leaves(child)
    else:
        yield str(node)
