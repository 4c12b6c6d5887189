"""`rules test`: the examples of a pack or a modification, and optionally its mutants."""

from collections.abc import Sequence
from typing import Any

from capcode.authoring.examples import Trial, run_examples, suites
from capcode.authoring.mutation import Mutant, mutants
from capcode.authoring.sources.pins import new_clauses, pin_states
from capcode.authoring.sources.texts import NO_TEXTS, Texts
from capcode.errors import Notice
from capcode.evaluation.result import FORMAT, Result
from capcode.evaluation.tables import Tables
from capcode.proof.bundled_claims import CLAIM_SECONDS, ClaimTrial, try_claims
from capcode.proof.cases import CaseFinding, gaps_and_overlaps
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet


class RuleTests(Result):
    def __init__(
        self,
        rules: RuleSet,
        *,
        mutate: bool = False,
        prove: bool = False,
        seconds: float = CLAIM_SECONDS,
        min_caught: float = 0,
        strict: bool = False,
        texts: Texts = NO_TEXTS,
    ) -> None:
        self.min_caught, self.strict = min_caught, strict
        self.rules, self.account = rules, texts.account
        self.pins = pin_states(rules, texts)
        self._new_clauses = new_clauses(rules.pack, texts) if self.pins else []
        self.trials: list[Trial] = []
        self.untested: list[Rule] = []
        self.mutants: list[Mutant] = []
        self.rule_count = 0
        found = list(suites(rules))
        for tested, _, own in found:
            Tables(tested.pack).consulted(tested)  # reads the reference data that it ships
            for rule in own:
                self.rule_count += 1
                self.trials += run_examples(tested, rule)
                self.untested += [] if rule.entry.examples or rule.is_judgement else [rule]
        self.failures = [trial for trial in self.trials if not trial.passed]
        self.claims: list[ClaimTrial] = list(try_claims(rules, seconds)) if prove else []
        self.case_findings: list[CaseFinding] = []
        """The gaps and overlaps among cases, and whatever about them was not settled."""
        self.rules_with_cases = 0
        if prove:
            for tested, _, own in found:
                for rule in (rule for rule in own if rule.formula.cases):
                    self.rules_with_cases += 1
                    self.case_findings += gaps_and_overlaps(tested, rule, seconds)
        self.broken = [trial for trial in self.claims if not trial.passed]
        # An example that already fails would seem to catch every mutant.
        self.mutated = mutate and not self.failures
        if self.mutated:
            for suite in found:
                # The pack's own mutants would drown those of a modification that was named.
                if suite.origin or not rules.modifications:
                    self.mutants += mutants(suite)
        self.survivors = [mutant for mutant in self.mutants if not mutant.caught]

    @property
    def remarks(self) -> Sequence[Notice]:
        return self._new_clauses

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.rules]

    @property
    def percent_caught(self) -> float:
        return 100 * (1 - len(self.survivors) / len(self.mutants)) if self.mutants else 100.0

    @property
    def passed(self) -> bool:
        too_few = self.percent_caught < self.min_caught or (self.strict and self.untested)
        unsound = any(finding.fails for finding in self.case_findings)
        stale = any(state.fails for state in self.pins)
        return not (self.failures or self.broken or too_few or unsound or stale)

    def to_dict(self) -> dict[str, Any]:
        report: dict[str, Any] = {
            "format": FORMAT,
            "rules": self.rules.to_dict(),
            "examples": len(self.trials),
            "failures": [
                {
                    "rule": t.rule.id,
                    "location": t.location.to_dict(),
                    "expected": t.expected,
                    "got": t.got,
                }
                for t in self.failures
            ],
            "untested": [rule.id for rule in self.untested],
        }
        if self.claims:
            report["claims"] = [
                {
                    "says": t.entry.says,
                    "location": t.location.to_dict(),
                    "expected": t.expected,
                    "got": t.got,
                    "covers": t.proof.covers if t.proof else None,
                    "unreached": t.proof.unreached if t.proof else [],
                }
                for t in self.claims
            ]
        report["passed"] = self.passed
        if self.rules_with_cases:
            report["cases"] = [finding.to_dict() for finding in self.case_findings]
        if self.pins:
            report["clauses"] = [state.to_dict() for state in self.pins]
        if self.mutated:
            survivors = [
                {"name": m.name, "location": m.location.to_dict(), "change": m.change}
                for m in self.survivors
            ]
            caught = len(self.mutants) - len(survivors)
            report["mutants"] = {
                "total": len(self.mutants),
                "caught": caught,
                "survivors": survivors,
            }
        return report
