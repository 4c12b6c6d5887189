"""The evaluator. It works a rule at a time over all records, and only when asked."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import isqrt
from typing import TYPE_CHECKING, Any, Literal

from capcode import limits
from capcode.columns.bulk import is_worth_it, mapped
from capcode.evaluation.acceptances import Acceptances
from capcode.evaluation.case import NOWHERE, Case, Pins
from capcode.evaluation.links import describe
from capcode.evaluation.messages import Message
from capcode.evaluation.tables import Tables
from capcode.inputs.settings.decisions import Decision
from capcode.language.checker import Checker
from capcode.language.compiler import Program, Watch, compile_terms
from capcode.language.tree import Column, Rows, Term
from capcode.language.values import Gap, Unknown, Value, undefined
from capcode.rulebook.rules import Rule, split_message
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    from capcode.columns.evaluator import ColumnEvaluator

Outcome = Literal["pass", "fail", "query", "warn", "not_applicable", "missing_input"]
UNMET: tuple[Outcome, ...] = ("fail", "query", "missing_input")
"""The outcomes that bar a pass, the gravest first."""
_Groups = tuple[Sequence[Sequence[int]], Sequence[int] | None]
"""The members of each group, and each record's group unless the record is the group."""


class Evaluation:
    """One rule set applied to one case. It is also the `Environment` of the compiled formulas."""

    def __init__(self, rules: RuleSet, case: Case, tables: Tables, pins: Pins | None = None):
        self.rules = rules
        self.tables = case.tables or tables.under(rules)
        consulted = self.tables.consulted(rules)
        self.case = case.consulting({n: found for n, found in consulted.items() if n in case.kinds})
        self.results: dict[str, Sequence[Any]] = {}
        """The results by rule id.

        A check's are True, False, a gap, or None if it does not apply.
        """
        self._pins = pins or case.pins
        self._columns: dict[Column, Sequence[Value]] = {}
        self._outcomes: dict[str, list[Outcome]] = {}
        self._bound: dict[int, tuple[Program, Callable[..., list[Any]]]] = {}
        self._messages: dict[tuple[str, str], tuple[Message, list[Program]]] = {}
        self._visits = Counter[int]()
        """The number of other records that the running rule has visited, by scope."""

    def values(self, kind: str, name: str) -> Sequence[Value]:
        """A field or figure, for every record of its kind."""
        return self.column(Column(kind, name))

    def result(self, rule: Rule) -> Sequence[Any]:
        if rule.id not in self.results:
            size = self.case.size(rule.kind)
            pinned = self._pins.get((rule.kind, rule.name), {})
            rows = [row for row in range(size) if row not in pinned] if pinned else range(size)
            found = self._for_all(rule, rows) if rows else []
            if rule.is_judgement and self.acceptances:
                found = [self._judged(rule, row, v) for row, v in zip(rows, found, strict=True)]
            if rule.entry.unless_held and (held := self.case.held):
                is_held = (rule.entry.field in held.get((rule.kind, row), ()) for row in rows)
                found = [None if own else v for own, v in zip(is_held, found, strict=True)]
            if pinned:
                by_row = dict(zip(rows, found, strict=True)) | dict(pinned)
                found = [by_row[row] for row in range(size)]
            self.results[rule.id] = found
        return self.results[rule.id]

    def _for_all(self, rule: Rule, rows: Sequence[int]) -> Sequence[Any]:
        if rule.is_judgement and not self.acceptances:
            return [None] * len(rows)
        checked = self.rules.checked(rule)
        if len(rows) == self.case.size(rule.kind) and self._uses_columns(rule.kind):
            for column in checked.program.columns():  # as rows do, whether or not it is reached
                self.column(column)
            found = self._by_columns.result(checked.body, checked.when, _otherwise(rule), len(rows))
            if found is not None:
                return found
        return self.run(rule, checked.program, rows)

    def _uses_columns(self, kind: str) -> bool:
        return not self.case.engine and is_worth_it(self.case.size(kind))

    @cached_property
    def _by_columns(self) -> "ColumnEvaluator":
        from capcode.columns.evaluator import ColumnEvaluator

        return ColumnEvaluator(self)

    @cached_property
    def acceptances(self) -> Acceptances:
        return Acceptances(self)

    def decision(self, check: Rule, row: int) -> Decision | None:
        """Return the decision on this check, if it affects the outcome."""
        made = self.acceptances.on(check.kind, row, check.id)
        outcome = made and self.outcomes(check)[row]
        if check.is_judgement:
            return None if outcome == "not_applicable" else made
        return made if outcome in ("fail", "query", "warn") else None

    def undecided(self, judgement: Rule) -> list[int]:
        """List the rows to which a judgement applies, or may apply, and that have no decision."""
        rows = range(self.case.size(judgement.kind))
        applies = self.run(judgement, self.rules.checked(judgement).program, rows) if rows else []
        made = self.result(judgement)
        return [row for row in rows if applies[row] is not None and made[row] is None]

    def formula(self, kind: str, term: Term) -> list[Value]:
        """Work out a formula that is part of no rule, for every record of a kind."""
        return compile_terms(term).bind(self)(range(self.case.size(kind)))

    def _judged(self, check: Rule, row: int, applies: object) -> bool | None:
        """A judgement has no result but the one that is decided for it."""
        made = None if applies is None else self.acceptances.on(check.kind, row, check.id)
        return None if made is None else made.decision == "accept"

    def outcomes(self, check: Rule) -> list[Outcome]:
        if check.id not in self._outcomes:
            failed: Outcome = "warn" if check.is_warning else "query" if check.is_query else "fail"
            unknown: Outcome = "warn" if check.is_warning else "missing_input"
            named: dict[Any, Outcome] = {True: "pass", False: failed, None: "not_applicable"}
            outcomes: list[Outcome] = mapped(
                self.result(check), lambda value: unknown if type(value) is Gap else named[value]
            )
            if (lenient := self.rules.checked(check).warn_when) and failed in outcomes:
                rows = [row for row, outcome in enumerate(outcomes) if outcome == failed]
                excused = self.run(check, compile_terms(lenient), rows)
                for row, value in zip(rows, excused, strict=True):
                    if value is True:
                        outcomes[row] = "warn"
            for row in self.acceptances.rows(check.kind) if check.is_query else ():
                made = self.acceptances.on(check.kind, row, check.id)
                if outcomes[row] == "query" and made and made.decision == "reject":
                    outcomes[row] = "fail"
            self._outcomes[check.id] = outcomes
        return self._outcomes[check.id]

    def message(self, check: Rule, row: int) -> str:
        """Word the message of a check that is not met or is decided. A decision goes at its end."""
        said = (
            f"A matter of judgement: whether {check.title[:1].lower()}{check.title[1:]}."
            if check.is_judgement
            else self._message(check, row)
        )
        if self._rests_on_stage(check, row):
            said = f"{_COUNTED_AS} {said}"
        made = self.decision(check, row)
        return f"{said} {made}" if made else said

    def _rests_on_stage(self, check: Rule, row: int) -> bool:
        if not (names := self.case.counted_as.get((check.kind, row))):
            return False
        needs = self.rules.checked(check).needs
        read = [
            *(name for _, name in needs.fields),
            *(self.rules.rules[r].name for r in needs.rules),
        ]
        return any(name in names for name in read)

    def _message(self, check: Rule, row: int) -> str:
        lenient = self.outcomes(check)[row] == "warn" and "warn_message" in check.formulas
        key = "warn_message" if lenient else "message"
        if (check.id, key) not in self._messages:
            parts = split_message(check.formulas[key])
            terms = [
                p if isinstance(p, str) else Checker(self.rules, check.kind, p).check()
                for p in parts
            ]
            message = Message(self.rules, check, terms)
            self._messages[check.id, key] = message, list(map(compile_terms, message.terms))
        message, programs = self._messages[check.id, key]
        return message.filled([self.run(check, program, [row])[0] for program in programs])

    def run(
        self, rule: Rule, program: Program, rows: Sequence[int], watch: Watch | None = None
    ) -> list[Any]:
        if id(program) in self._bound:
            bound = self._bound[id(program)][1]
        else:
            bound = program.bind(self)
            if len(rows) == 1 and self.case.size(rule.kind) > 1:
                # It is for a message or a trace, and more will follow.
                self._bound[id(program)] = program, bound
        try:
            while True:
                self._visits.clear()
                results = bound(rows, watch, _otherwise(rule))
                if not (self.case.engine and self.case.engine.catch_up()):
                    return results
        except OverflowError:
            raise limits.RESULT_BITS.error(rule.formula.location) from None
        except _TooManyVisits:
            raise limits.VISITS.error(rule.formula.location) from None

    # Environment

    def column(self, column: Column) -> Sequence[Value]:
        if column not in self._columns:
            self._columns[column] = self._gather(*column)
        return self._columns[column]

    def parameter(self, name: str) -> Any:
        return self.rules.parameters[name].bound()

    def function(self, name: str) -> Callable[..., Any]:
        if name == "curve":
            return self.tables.curve
        if name == "supplied":
            return self.case.references.__contains__
        return self.case.engine.function(name) if self.case.engine else _no_engine

    def rows(self, rows: Rows) -> Callable[[int], Iterable[int]]:
        """Return a function that gives the rows an aggregate visits for one record."""
        case, how = self.case, rows.how
        members, owners = self._members_and_owners(rows)
        absent = self._unsupplied(rows.kind)

        asking = rows.kind if how in ("peers", "others") else rows.group
        most = limits.VISITS.most
        largest = isqrt(most) if how in ("peers", "others") else most

        def visit(row: int) -> Iterable[int]:
            owner = row if owners is None else owners[row]
            if absent is not None:
                raise Unknown(absent)
            if owner == NOWHERE:
                raise Unknown(self._ownerless(rows.kind, rows.group)(row).onward)
            scope = case.scope(asking, row) if case.scopes else 0
            self._visits[scope] += len(members[owner])
            # Within a group the cost is known before any are visited.
            if self._visits[scope] > most or len(members[owner]) > largest:
                if case.scopes:  # one sender's records must not stop the others'
                    raise undefined(f"it is {limits.VISITS.error().cause}")
                raise _TooManyVisits
            return [j for j in members[owner] if j != row] if how == "others" else members[owner]

        return visit

    def groups(self, rows: Rows) -> _Groups | None:
        return self._members_and_owners(rows) if self._unsupplied(rows.kind) is None else None

    def _members_and_owners(self, rows: Rows) -> _Groups:
        case = self.case
        if rows.how == "every":
            return self._everyone(rows)
        if rows.how == "linked" and case.is_reference(rows.kind) and case.scopes:
            return self._linked_in_any_scope(rows), None
        is_among_peers = rows.how in ("peers", "others")
        owners = case.owners(rows.kind, rows.group) if is_among_peers else None
        return case.members(rows.group, rows.kind), owners

    def _everyone(self, rows: Rows) -> tuple[Sequence[Sequence[int]], Sequence[int]]:
        """The records of each scope, and the scope of each record that asks for them."""
        case, asking = self.case, range(self.case.size(rows.group))
        if not case.scopes or case.is_reference(rows.kind) or case.is_reference(rows.group):
            return [range(case.size(rows.kind))], [0] * len(asking)
        scopes = [case.scope(rows.group, row) for row in asking]
        members: dict[int, list[int]] = defaultdict(list)
        for row in range(case.size(rows.kind)):
            members[case.scope(rows.kind, row)].append(row)
        return [members[scope] for scope in range(max(scopes, default=0) + 1)], scopes

    def _linked_in_any_scope(self, rows: Rows) -> list[list[int]]:
        """Find the linked rows in every scope, since one reference row serves all files
        with its key.
        """
        key, found = self.case.kinds[rows.group].key, defaultdict(list)
        for row, values in enumerate(self.case.keys(rows.kind, key, scoped=False)):
            found[values].append(row)
        return [found[values] for values in self.case.keys(rows.group, key, scoped=False)]

    def _unsupplied(self, kind: str) -> Gap | None:
        """Return a `missing` gap if this kind needs reference data that were not supplied."""
        name = self.case.root(kind)
        if not self.case.kinds[name].reference or name in self.case.references:
            return None
        return Gap("missing", f"the rules need the reference data {name} (--with {name}=FILE)")

    def _gather(self, kind: str, name: str, via: str | None) -> Sequence[Value]:
        if via is None:
            figure = self.rules.figure(kind, name)
            return self.result(figure) if figure else self.case.field(kind, name)
        if (absent := self._unsupplied(via)) is not None:
            return [absent] * self.case.size(kind)
        theirs, ownerless = self.values(via, name), self._ownerless(kind, via)
        if self._uses_columns(kind):
            key = [Column(kind, part) for part in self.case.kinds[via].key]
            owners = self.case.owners(kind, via)
            return self._by_columns.linked(Column(via, name), owners, key, ownerless)
        return [
            ownerless(row) if owner == NOWHERE else theirs[owner]
            for row, owner in enumerate(self.case.owners(kind, via))
        ]

    def _ownerless(self, kind: str, parent: str) -> Callable[[int], Gap]:
        key = self.case.kinds[parent].key
        columns = [self.values(kind, name) for name in key]
        found = self.case.references.get(parent)

        def gap(row: int) -> Gap:
            if type(first := columns[0][row]) is Gap:
                return first
            values = [column[row] for column in columns]
            for value in values:
                if type(value) is Gap and (found or not value.absent):
                    return value.onward  # with its key half known, its row may well be there
            if found is None:
                return Gap("blank", f"it belongs to no {parent}")
            return Gap("blank", f"{found.name} has no row for {describe(key, tuple(values))}")

        return gap


def _otherwise(rule: Rule) -> Gap | None:
    """Return the rule's result for a record to which it does not apply."""
    reason = f"{rule.name} does not apply to this record"
    return None if rule.role == "check" else Gap("not_applicable", reason)


def _no_engine(*_: Any) -> Any:
    raise undefined("the rule needs the model, and the study gives results in its place")


_COUNTED_AS = (
    "The record is withdrawn or rejected, so what follows rests on what the rules count it as, "
    "and not on what was reported."
)


class _TooManyVisits(Exception):
    pass
