"""The outcome of a pack's examples and mutants."""

from collections import Counter

from capcode.api.rule_tests import RuleTests
from capcode.errors import counted
from capcode.language.values import display
from capcode.proof.bundled_claims import ClaimTrial
from capcode.proof.cases import CaseFinding
from capcode.proof.results import as_record
from capcode.reports.documents.blocks import Card, Document, Line, Mark, cards, mark
from capcode.reports.documents.pins import pin_cards
from capcode.reports.documents.proof import gap_sentences, proved_mark


def build(result: RuleTests) -> Document:
    failures = (
        Card(
            mark("fail"),
            t.rule.id,
            str(t.location),
            [Line(f"Expected {t.expected}, and got {t.got}.")],
        )
        for t in result.failures
    )
    untested = (Card(Mark("no example", "warn"), r.id, str(r.place.at())) for r in result.untested)
    survivors = (
        Card(Mark("not caught", "warn"), m.name, str(m.location), [Line(m.change, "code")])
        for m in result.survivors
    )
    tally = (
        f"{counted(len(result.trials), 'example')} of {counted(result.rule_count, 'rule')}: "
        f"{len(result.trials) - len(result.failures):,} passed, {len(result.failures):,} failed"
    )
    if result.untested:
        tally += f"; {counted(len(result.untested), 'rule')} with none"
    if result.mutated:
        caught = len(result.mutants) - len(result.survivors)
        tally += f"; {caught:,} of {counted(len(result.mutants), 'mutant')} caught"
        if result.percent_caught < result.min_caught:
            tally += f", which is under {result.min_caught:g}%"
    if result.claims:
        met = len(result.claims) - len(result.broken)
        tally += f"; {met:,} of {counted(len(result.claims), 'claim')} as expected"
        if partly := sum(
            t.got == "proved" and bool(t.proof and t.proof.gaps) for t in result.claims
        ):
            tally += f", {partly:,} proved only in part"
    if result.rules_with_cases:
        kinds = Counter(f.what for f in result.case_findings if f.example is not None)
        tally += (
            f"; {counted(kinds['gap'], 'gap')} and {counted(kinds['overlap'], 'overlap')} in "
            f"{counted(result.rules_with_cases, 'rule')} with cases"
        )
        if unsettled := len(result.case_findings) - kinds.total():
            tally += f", and {unsettled:,} not settled"
    if result.pins:
        same = sum(state.state == "same" for state in result.pins)
        tally += f"; {same:,} of {counted(len(result.pins), 'cited clause')} as pinned"
    return Document(
        "Rule tests",
        f"rules {result.rules.id}",
        mark("pass" if result.passed else "fail"),
        tally,
        [
            cards("Examples that fail", failures, whole=True),
            cards("Clauses", pin_cards(result.pins), whole=True),
            cards("Gaps and overlaps", map(_of_cases, result.case_findings), whole=True),
            cards("Claims", map(_claim, result.claims), whole=True),
            cards("Rules with no example", untested, whole=True),
            cards("Mutants that no example catches", survivors, whole=True),
        ],
    )


def _of_cases(finding: CaseFinding) -> Card:
    rule, cases = finding.rule, finding.rule.formula.cases
    named = " and ".join(
        f"{number} ({cases[number - 1].citation})" if cases[number - 1].citation else str(number)
        for number in finding.cases
    )
    said = f"Cases {named} both hold, with different results" if named else "No case holds"
    if finding.example is None:
        label = Mark("not settled", "bad" if finding.fails else "warn")
        lines = [Line(f"It was not settled whether {said[0].lower()}{said[1:]}, for any record.")]
    else:
        label = Mark(finding.what, "bad" if finding.fails else "warn")
        values = (f"{name} is {display(value)}" for name, value in finding.example.items())
        lines = [Line(f"{said}, if {' and '.join(values) or 'every field is blank'}.")]
    if finding.example is not None and not finding.is_certain:
        said = "Values from tables or other records were tried freely, so this may never arise."
        lines.append(Line(said, "quiet"))
    if not finding.fails:
        lines.append(Line("The rule is ordered, so the first is taken.", "quiet"))
    return Card(label, f"{rule.id} ({rule.citation})", str(finding.location), lines)


def _claim(trial: ClaimTrial) -> Card:
    label = Mark("known to be false", "warn") if trial.got == "refuted" else Mark("proved", "good")
    lines = []
    if trial.proof and trial.got == "proved":
        label = proved_mark(trial.proof)
        lines += [Line(f"Not reached. {said}") for said in gap_sentences(trial.proof)]
        lines.append(Line(f"Covers: {trial.proof.covers}", "quiet"))
    if not trial.passed:
        label = mark("fail")
        reason = f": {trial.proof.reason}" if trial.proof and trial.proof.reason else ""
        lines.append(Line(f"It should be {trial.expected}, and is {trial.got}{reason}."))
    example = as_record(trial.proof.example) if trial.proof else trial.entry.refuted_by
    if example:
        lines.append(
            Line("; ".join(f"{name}: {value}" for name, value in example.items()), "quiet")
        )
    return Card(label, trial.entry.says, str(trial.location), lines)
