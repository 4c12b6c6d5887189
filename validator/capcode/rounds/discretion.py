"""What a letter may repeat of the operator's own data.

A sender can name any ID, so a register's or a held row's values go only to the sender that the
operator's records show to be their owner. That holds for a figure worked out from them too.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import OPERATORS_RECORDS, OWN_RECORD, Finding, JudgedKind
from capcode.inputs.settings.senders import PARTICIPANT
from capcode.rounds.assembly.ownership import ANOTHERS
from capcode.rounds.standing import Claim, Standing, Target
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import Needs


class Discretion:
    def __init__(self, evaluation: Evaluation, standing: Standing) -> None:
        self._case, self._rules, self._standing = evaluation.case, evaluation.rules, standing
        about_someone = {self._case.kinds[self._case.main].key[0], PARTICIPANT}
        self._private = {
            name
            for name, reference in self._case.references.items()
            if reference.status == "supplied" and about_someone & reference.records.fields.keys()
        }
        self._message_needs: dict[Rule, Needs] = {}

    def private_notes(self) -> list[Rule]:
        notes = (rule for rule in self._rules.ordered if rule.is_note)
        return [
            rule
            for rule in notes
            if self._consults(self._rules.checked(rule).needs) or self._consults(self._said(rule))
        ]

    def may_show(self, kind: str, row: int, name: str) -> bool:
        """Say whether a letter may give this field or figure of a record."""
        claim, held = self._trust(kind, row)
        if claim == "owned":
            return True
        if (figure := self._rules.figure(kind, name)) is None:
            return name not in held
        needs = self._rules.checked(figure).needs
        return not (self._consults(needs) or _reads(needs, held))

    def findings(self, judged: JudgedKind, row: int) -> list[Finding]:
        """List a record's findings that need attention, in words that its sender may read."""
        claim, held = self._trust(judged.kind, row)
        found = (finding for finding in judged.problems(row) if not finding.follows)
        if claim == "owned":
            return list(found)
        guarded = (each for finding in found for each in self._guarded(finding, claim, held))
        return list({(each.message, each.outcome): each for each in guarded}.values())

    def _guarded(self, finding: Finding, claim: Claim, held: set[str]) -> Iterator[Finding]:
        rule = self._rules.rules.get(finding.rule)
        if rule is None:
            yield replace(finding, message=finding.guarded or finding.message)
            return
        needs, said = self._rules.checked(rule).needs, self._said(rule)
        quotes = self._consults(said) or (claim != "stated" and _reads(said, held))
        if claim == "false" and self._consults(needs):
            # Even which checks it fails would tell a claimant something of another's unit.
            if finding.outcome == "fail":
                yield Finding(OWN_RECORD, "fail", OPERATORS_RECORDS, "derived", ANOTHERS)
        elif quotes and claim == "unknown" and finding.outcome == "warn" and not finding.decision:
            return  # it decides nothing, so the sender need not learn even this much
        elif quotes and finding.outcome != "missing_input":
            message = f"By the operator's records, the check “{rule.title}” is not met."
            ending = f" {finding.decision}" if finding.decision else ""
            yield replace(finding, message=message + ending)
        else:
            yield finding

    def _trust(self, kind: str, row: int) -> tuple[Claim, set[str]]:
        """Return the weakest claim among a record's members, and the fields held for any."""
        case = self._case
        root, rows = case.root(kind), case.rows_within(kind, row)
        if root != case.main and case.main in case.kinds[root].links:
            owners = (case.owners(root, case.main)[each] for each in rows)
            root, rows = case.main, [owner for owner in owners if owner >= 0]
        targets = [Target.at(case, root, each) for each in rows]
        claims = (self._standing.claims.get(target, "unknown") for target in targets)
        held = {name for target in targets for name in self._standing.from_held.get(target, ())}
        weakest: Claim = min(claims, key=get_args(Claim).index, default="unknown")
        return weakest, held

    def _said(self, rule: Rule) -> Needs:
        if rule not in self._message_needs:
            self._message_needs[rule] = self._rules.message_needs(rule)
        return self._message_needs[rule]

    def _consults(self, needs: Needs) -> bool:
        return any(self._rules.root(kind) in self._private for kind in needs.kinds)


def _reads(needs: Needs, fields: set[str]) -> bool:
    return any(name in fields for _, name in needs.fields)
