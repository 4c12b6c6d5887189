"""Which decisions hold for a record as it now stands, and the acceptance that would answer it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from capcode.evaluation.case import NOWHERE
from capcode.files.cells import Unreadable
from capcode.inputs.settings.decisions import EVERY_RECORD, Decision, DecisionState
from capcode.language.values import Gap, Value, exact_text
from capcode.rulebook.fields import Field
from capcode.rulebook.rules import Rule

if TYPE_CHECKING:
    from capcode.evaluation.evaluator import Evaluation


class Lapse(NamedTuple):
    """An acceptance that no longer holds."""

    decision: Decision
    state: DecisionState
    why: str


class Acceptances:
    """A round's decisions and a project's waivers, each with the records that it names."""

    def __init__(self, evaluation: "Evaluation") -> None:
        self._evaluation, self._case = evaluation, evaluation.case
        self._made = defaultdict[tuple[str, int], list[Decision]](list)
        for place, decisions in self._case.decisions.items():
            self._made[place] += decisions
        for place, waiver in self._placed_waivers():
            self._made[place].append(waiver)

    def __bool__(self) -> bool:
        return bool(self._made)

    def rows(self, kind: str) -> list[int]:
        """List the rows that some decision names."""
        return [row for of_kind, row in self._made if of_kind == kind]

    def on(self, kind: str, row: int, rule: str) -> Decision | None:
        """Return the decision that holds on a rule or, with no rule, on the whole record."""
        named = (made for made in self._made.get((kind, row), ()) if made.rule == rule)
        return next((made for made in named if not self._lapse(made, kind, row)), None)

    def lapses(self, kind: str, row: int, rule: str) -> list[Lapse]:
        named = (made for made in self._made.get((kind, row), ()) if made.rule == rule)
        return [lapse for made in named if (lapse := self._lapse(made, kind, row))]

    def values_behind(self, kind: str, row: int, check: Rule | None) -> dict[str, str]:
        """Return the values that an acceptance of a check should state.

        They are the fields that it rests on and the figures that it names. A finding that is
        of no check rests on all the record's fields.
        """
        rules, root = self._evaluation.rules, self._case.root(kind)
        names = list(self._case.kinds[root].fields)
        if check:
            needs = rules.checked(check).needs.fields | rules.message_needs(check).fields
            names = [name for name in names if (root, name) in needs]
            terms = (part for term in rules.terms(check) for part in term.walk())
            for column in (term.detail for term in terms if term.op == "column"):
                names.append(f"{column.via}.{column.name}" if column.via else column.name)
        stated = [name for name in names if name not in self._case.kinds[kind].key]
        return {name: text for name in stated if (text := _text(self._values(kind, row, name)))}

    def _placed_waivers(self) -> Iterator[tuple[tuple[str, int], Decision]]:
        """Yield each waiver with each record that it names. Only a query is waived for all."""
        case, rules = self._case, self._evaluation.rules.rules
        by_record = defaultdict[str, list[Decision]](list)
        for waiver in case.waivers:
            check = rules.get(waiver.rule)
            if waiver.record != EVERY_RECORD or (check and check.is_query):
                by_record[waiver.record].append(waiver)
        for kind in case.reported() if by_record else ():
            for row, name in enumerate(case.ids(kind, range(case.size(kind)))):
                for made in (*by_record.get(name, ()), *by_record.get(EVERY_RECORD, ())):
                    yield (kind, row), made

    def _lapse(self, made: Decision, kind: str, row: int) -> Lapse | None:
        if made.expires and self._case.day and made.expires < self._case.day:
            return Lapse(made, "expired", f"it expired on {made.expires}")
        for name, stated in made.values:
            if not (values := self._values(kind, row, name)):
                return Lapse(made, "lapsed", f"it states {name}, which this record does not have")
            if stated != (now := _text(values)) and not self._means(stated, values, kind, name):
                why = f"it is for {name} {stated or 'blank'}, and that is now {now or 'blank'}"
                return Lapse(made, "lapsed", why)
        return None

    def _values(self, kind: str, row: int, name: str) -> Sequence[Value]:
        """Return a value of the record or of one that it belongs to, or those of its members."""
        case, evaluation = self._case, self._evaluation
        owner_kind, _, own_name = name.rpartition(".")
        if owner_kind in evaluation.rules.parents(kind):
            owner = case.owners(kind, owner_kind)[row]
            return [] if owner == NOWHERE else self._values(owner_kind, owner, own_name)
        if evaluation.rules.column(kind, name):
            return [evaluation.values(kind, name)[row]]
        root = case.root(kind)
        if name in case.kinds[root].fields:
            return [case.field(root, name)[member] for member in case.rows_within(kind, row)]
        return []

    def _means(self, stated: str, values: Sequence[Value], kind: str, name: str) -> bool:
        """Return whether the text is another way of writing the value, as 89.9% is of 0.899."""
        rules = self._evaluation.rules
        type_ = rules.column(kind, name)
        field = rules.fields(kind).get(name) or Field(unit=type_.unit_name if type_ else "")
        with suppress(Unreadable):
            return [field.read(stated)] == list(values)
        return False


def _text(values: Sequence[Value]) -> str:
    texts = ["" if isinstance(value, Gap) else exact_text(value) for value in values]
    return ", ".join(texts) if any(texts) else ""
