"""The decisions that close open matters."""

import re
from collections.abc import Iterator
from typing import get_args

from capcode.evaluation.round_facts import Matter, What
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.decisions import (
    EVERY_RECORD,
    Decision,
    DecisionState,
    not_an_acceptance,
)
from capcode.inputs.settings.senders import sender_key
from capcode.rounds.intake import Intake
from capcode.rulebook.ruleset import RuleSet


class Closings:
    def __init__(self, intake: Intake, rules: RuleSet) -> None:
        self._intake = intake
        matters = set(get_args(What)) - rules.rules.keys() - {"query"}  # its own check answers that
        self.own = [made for made in intake.decisions if made.rule in matters]
        for made in self.own:
            if made.expires or made.values:
                raise not_an_acceptance(made)
        self.others = [made for made in intake.decisions if made.rule not in matters]
        """The decisions on records."""
        self.states: dict[Decision, DecisionState] = {}
        """The state of each of its own that has matched a matter so far."""

    def closing(self, matter: Matter) -> Decision | None:
        """Return the acceptance that closes a matter. A later rejection opens it again."""
        found = [made for made in self.own if _is_about(made, matter)]
        for made in [made for made in found if self._has_lapsed(made, matter)]:
            self.states.setdefault(made, "lapsed")
            found.remove(made)
        if not any(made.decision == "accept" for made in found):
            return None
        *earlier, last = sorted(found, key=lambda made: (made.decided_on, made.decision))
        for made in earlier:
            self.states.setdefault(made, "superseded")
        self.states[last] = "applied"
        return last if last.decision == "accept" else None

    def _has_lapsed(self, made: Decision, matter: Matter) -> bool:
        """Return whether a later submission may have raised what the decision would close."""
        intake = self._intake
        scope = intake.scope_named(matter.sender) if matter.sender else None
        if scope is None or not (made.record == EVERY_RECORD or matter.what == "amended"):
            return False
        sender, seen = intake.senders[scope], intake.folder_number(made.submission)
        if seen is None:  # it takes two submissions to drop or amend a record
            return matter.what in ("dropped", "amended") and len(sender.submissions) > 2
        return seen < sender.latest

    def unread_senders(self) -> set[int]:
        """Find the senders who may have records that neither capcode nor the operator has seen."""
        intake = self._intake
        # A column that was not read hides values, but no record.
        entries = (entry for entry in intake.log.blocking if entry.what != "column")
        matters = (unread_matter(intake, entry) for entry in entries)
        names = {m.sender for m in matters if m.sender and self.closing(m) is None}
        return {scope for scope, sender in enumerate(intake.senders) if sender.name in names}


def unread_matter(intake: Intake, entry: Unread) -> Matter:
    sender = intake.owner(entry.location.file)
    name = sender.name if sender else None
    touches = frozenset([name]) if name else None
    return Matter(
        "unread", None, name, f"{entry.location}: {as_keys(entry.message)}", entry.location, touches
    )


def _is_about(made: Decision, matter: Matter) -> bool:
    if made.rule != matter.what:
        return False
    senders = [matter.sender] if matter.sender else matter.touches
    if made.sender and senders and sender_key(made.sender) not in map(sender_key, senders):
        return False
    if made.record == EVERY_RECORD:
        return bool(senders) or not made.sender
    return made.record in _names_of(matter)


def _names_of(matter: Matter) -> Iterator[str | None]:
    """A matter that is about no record goes by its sender or its file."""
    yield matter.record
    if matter.record is None:
        yield matter.sender
        yield matter.location.file if matter.location else None


def as_keys(said: str) -> str:
    """Reword a message's options as keys, since the round file takes the place of options."""
    said = re.sub(r'--skip ("[^"]*")', r"`skip: [\1]` in the round file", said)
    said = re.sub(
        r'--column "([^"]*)=([^"=]*)"', r'`columns: {"\1": "\2"}` in the round file', said
    )
    return re.sub("with --column( HEADER=FIELD)?", "under `columns:` in the round file", said)
