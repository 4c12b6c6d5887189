"""Pins: a hash of each cited clause's words, kept in the pack so that an amendment is noticed."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field as Key

from capcode.authoring.examples import suites
from capcode.authoring.sources.citing import Citing, citing
from capcode.authoring.sources.texts import Texts
from capcode.errors import Notice, some
from capcode.evaluation.result import FORMAT, Result
from capcode.files.models import Model, Version, validate
from capcode.files.reading import Log, read_rule_file
from capcode.files.trees import read_tree
from capcode.rulebook.clauses import Clause, order_of
from capcode.rulebook.packs import Pack
from capcode.rulebook.ruleset import RuleSet

PINS = "pins.json"
State = Literal["same", "changed", "not pinned", "gone", "not found"]
"""A clause is `gone` if it is pinned and not in the text, and `not found` if in neither."""
_LAYOUT = re.compile(r"[\s#*_\u00ad]+")


class PinsFile(Model):
    format: Version = 1
    sha256: dict[str, dict[str, str]] = Key(
        default={}, description="By document, and then by clause."
    )
    clauses: dict[str, str] = Key(default={}, description="All that each document had.")


@dataclass(frozen=True)
class PinState:
    clause: Clause
    state: State
    citing: Citing
    sha256: str | None

    @property
    def fails(self) -> bool:
        return self.state in ("changed", "not pinned", "gone")

    def to_dict(self) -> dict[str, Any]:
        return {
            "document": self.clause.document,
            "clause": self.clause.name,
            "state": self.state,
            # A report of what is stale names only the rules that must be looked at.
            "rules": list(self.citing.rules) if self.state != "same" else [],
            "parameters": list(self.citing.parameters) if self.state != "same" else [],
        }


def fingerprint(words: str) -> str:
    """Line breaks, spaces and Markdown's marks are no part of a clause's words."""
    bare = _LAYOUT.sub("", unicodedata.normalize("NFKC", words))
    return hashlib.sha256(bare.encode(errors="replace")).hexdigest()


def read_pins(pack: Pack) -> PinsFile:
    if not (path := pack.path(PINS)).is_file():
        return PinsFile()
    label = f"{pack.label}/{PINS}"
    return validate(PinsFile, read_tree(read_rule_file(path, Log(), label)), label)


def new_clauses(pack: Pack, texts: Texts) -> list[Notice]:
    """An amendment may add a clause, and no pin would notice that."""
    pinned, found = read_pins(pack).clauses, []
    for document in texts.by_document.keys() & pinned.keys():
        known = pinned[document].split("; ")
        if new := [name for name in texts.by_document[document] if name not in known]:
            said = (
                f"{document} has clauses that it did not have when it was pinned: {some(new, 20)}"
            )
            found.append(Notice(said, level="warning"))
    return sorted(found, key=str)


def tested_rule_sets(rules: RuleSet) -> list[RuleSet]:
    """A bare pack is pinned and tested with its earlier versions and its modifications."""
    return [rules, *(suite.rules for suite in suites(rules))]


def pin_states(rules: RuleSet, texts: Texts) -> list[PinState]:
    if not texts.by_document:
        return []
    return states_of(rules.pack, citing(*tested_rule_sets(rules)), texts)


def states_of(pack: Pack, cited: dict[Clause, Citing], texts: Texts) -> list[PinState]:
    pins, found = read_pins(pack).sha256, []
    for clause in sorted(cited, key=lambda clause: (clause.document, order_of(clause.name))):
        if clause.name and clause.document in texts.by_document:
            words, pinned = texts.words(clause), pins.get(clause.document, {}).get(clause.name)
            now = None if words is None else fingerprint(words)
            state: State = "same" if now == pinned else "changed"
            if now is None:
                state = "gone" if pinned else "not found"
            elif pinned is None:
                state = "not pinned"
            found.append(PinState(clause, state, cited[clause], now))
    return found


@dataclass
class Pinning(Result):
    """What `rules pin` stored. Each state is as it was before."""

    rules: RuleSet
    states: Sequence[PinState]
    texts: Texts

    def __post_init__(self) -> None:
        self.account = self.texts.account

    def content(self) -> bytes:
        """Write the pack's pins afresh. Those of other clauses and documents are kept."""
        earlier = read_pins(self.rules.pack)
        pins = {document: dict(found) for document, found in earlier.sha256.items()}
        listed = {name: "; ".join(found) for name, found in self.texts.by_document.items()}
        for state in self.states:
            if state.sha256:
                pins.setdefault(state.clause.document, {})[state.clause.name] = state.sha256
        in_order = {
            document: {name: found[name] for name in sorted(found, key=order_of)}
            for document, found in sorted(pins.items())
        }
        content = {"format": FORMAT, "sha256": in_order, "clauses": earlier.clauses | listed}
        text = json.dumps(content, indent=2, ensure_ascii=False)
        return f"{text}\n".encode()

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "rules": self.rules.to_dict(),
            **self.account_dict("inputs", "notices"),
            "clauses": [state.to_dict() for state in self.states],
        }
