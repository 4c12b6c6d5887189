"""The claims that a pack and its modifications make of themselves."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from capcode.authoring.examples import suites
from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, Location
from capcode.evaluation.tables import Tables
from capcode.files.cells import Stored
from capcode.inputs.accounting.account import Account
from capcode.proof.claims import Subject
from capcode.proof.results import Proof
from capcode.rulebook.models import ClaimEntry
from capcode.rulebook.rules import Place
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import assemble, with_modification

CLAIM_SECONDS = 60.0


@dataclass(frozen=True)
class ClaimTrial:
    entry: ClaimEntry
    location: Location
    got: str
    proof: Proof | None = None

    @property
    def expected(self) -> str:
        return "proved" if self.entry.refuted_by is None else "refuted"

    @property
    def passed(self) -> bool:
        return self.got == self.expected


def try_claims(rules: RuleSet, seconds: float = CLAIM_SECONDS) -> Iterator[ClaimTrial]:
    """Try the claims of the pack, and of each modification that `rules test` would test."""
    pack = rules.pack
    base = assemble(pack, rules.version, {}, {})
    for number, entry in enumerate(pack.entry.claims):
        yield _try(entry, pack.place.under("claims", number), base, base, seconds)
    for tested, name, _ in suites(rules):
        if not name:  # the pack itself makes no claims
            continue
        modification = tested.modifications[name]
        others = {n: m for n, m in tested.modifications.items() if n != name}
        for number, entry in enumerate(modification.entry.claims):
            before = assemble(pack, rules.version, others, {})
            before = with_modification(base, entry.against) if entry.against else before
            yield _try(entry, modification.place.under("claims", number), before, tested, seconds)


def _try(
    entry: ClaimEntry, place: Place, before: RuleSet, after: RuleSet, seconds: float
) -> ClaimTrial:
    log, at = Account(), place.at()
    texts = [entry.formula, *entry.assume]
    two = before is not after and bool(re.search(r"\b(before|after)\s*\(", " ".join(texts)))
    for name in entry.tables:
        if name not in after.pack.entry.tables:
            raise CapcodeError(
                f"pack {after.pack.id} has no table {name}", "Name a bundled one.", at
            )
    tables = Tables.load(after.pack, entry.tables, log)
    subject = Subject(*(Side(rules, tables) for rules in ([before, after] if two else [after])))
    try:
        if entry.refuted_by is None:
            proof = Proof(subject, entry.formula, entry.assume, log.close(), seconds, at)
            return ClaimTrial(entry, at, proof.outcome, proof)
        if unknown := entry.refuted_by.keys() - subject.fields:
            raise CapcodeError(f"a {subject.kind} has no field {min(unknown)}", "Check its name.")
        example = {
            n: subject.fields[n].require(n, Stored(t), at) for n, t in entry.refuted_by.items()
        }
        truth, *assumed = subject.truths(
            [subject.claim(entry.formula, at), *(subject.statement(a, at) for a in entry.assume)],
            subject.named(example),
        )
    except CapcodeError as error:
        raise error.at(at) from None
    return ClaimTrial(
        entry, at, "refuted" if truth is False and all(assumed) else "not refuted by its example"
    )
