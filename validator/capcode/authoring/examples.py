"""Running the examples that stand in rule files."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

from capcode.errors import CapcodeError, Location, Notice, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import TableInfo, Tables
from capcode.files.cells import Stored
from capcode.files.reading import File
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.references import Reference
from capcode.inputs.records.store import Origin, Records
from capcode.inputs.settings.decisions import Decision
from capcode.language.compiler import compile_terms
from capcode.language.curves import Curve
from capcode.language.functions import FUNCTIONS
from capcode.language.types import Type, named_type
from capcode.language.values import Gap, Value, display, exact_text, known, undefined
from capcode.rulebook.fields import Field, blank
from capcode.rulebook.models import Example, Given
from capcode.rulebook.packs import Pack
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.soundness import check_soundness
from capcode.rulebook.spec import assemble, versions_of, with_modification

_OUTCOMES = ("pass", "fail", "query", "warn", "not_applicable", "missing_input")


@dataclass(frozen=True)
class Trial:
    rule: Rule
    location: Location
    expected: str
    got: str
    passed: bool


class Suite(NamedTuple):
    rules: RuleSet
    origin: str
    """The modification under test; empty for the pack itself."""
    own: list[Rule]


def suites(rules: RuleSet) -> Iterator[Suite]:
    """Each rule is tested in the last version that has it, or in its own modification.

    A bare pack is tested with each of its modifications in turn.
    """
    pack, versions = rules.pack, versions_of(rules.pack)
    base = assemble(pack, rules.version, {}, {})
    check_soundness(base)
    yield Suite(base, "", list(base.rules.values()))
    for version in reversed(["", *versions[: versions.index(rules.version)]]):
        later = pack.entry.versions[versions[["", *versions].index(version)]]
        if later.replace or later.remove:
            older = assemble(pack, version, {}, {})
            gone = {*later.remove, *(entry.id for entry in later.replace)}
            yield Suite(older, "", [rule for rule in older.rules.values() if rule.id in gone])
    named = list(rules.modifications.items())
    modified = [assemble(pack, rules.version, dict(named[: n + 1]), {}) for n in range(len(named))]
    for tested in modified or (with_modification(base, name) for name in pack.modification_names()):
        name = list(tested.modifications)[-1]
        yield Suite(tested, name, [r for r in tested.rules.values() if r.place.origin == name])


def is_own(brought_by: str, origin: str) -> bool:
    return brought_by == origin or (not origin and brought_by.startswith("@"))


def run_examples(rules: RuleSet, rule: Rule) -> Iterator[Trial]:
    for example, location in rule.examples():
        try:
            yield _run(rules, rule, example, location)
        except CapcodeError as error:
            raise error.at(location) from None


def _run(rules: RuleSet, rule: Rule, example: Example, location: Location) -> Trial:
    if example.version not in (None, rules.version):
        if example.version not in rules.pack.entry.versions:
            remedy = suggest(str(example.version), rules.pack.entry.versions)
            raise CapcodeError(f"unknown version {example.version}", remedy)
        older = assemble(rules.pack, str(example.version), dict(rules.modifications), {})
        rules = replace(older, rules={**older.rules, rule.id: rule})
    for setting, text in example.set.items():
        rules = rules.with_setting(setting, text)
    if example.decided and not rule.is_judgement:
        raise CapcodeError("only a judgement is `decided`", "Remove it from this example.")
    takes = {name: named_type(type_) for name, type_ in (rule.entry.takes or {}).items()}
    tables = _tables(rules.pack, tuple(example.tables), example.table)
    evaluation = _Scene(rules, rule, example, location).evaluation(tables)
    expected = example.expect
    shown = expected if isinstance(expected, str) else ", ".join(expected)
    if rule.role == "check":
        possible = ("pass", "note", "not_applicable") if rule.is_note else _OUTCOMES
        if expected not in possible:
            raise CapcodeError(f"a check cannot give {shown}", suggest(shown, possible))
        outcome: str = evaluation.outcomes(rule)[0]
        if rule.is_note and outcome == "warn":
            outcome = "note" if evaluation.result(rule)[0] is False else "not_applicable"
        return Trial(rule, location, shown, outcome, outcome == expected)
    body = rules.checked(rule).body
    if rule.role == "figure":
        value = evaluation.result(rule)[0]
    else:
        passed = {n: _value(n, example.given.get(n), t, tables) for n, t in takes.items()}
        (value,) = evaluation.run(rule, compile_terms(body, arguments=passed), [0])
    if type(value) is Gap:
        word = "not_applicable" if value.absent else "missing_input"
        return Trial(rule, location, shown, f"{word} ({value.reason})", word == expected)
    got = value.label if isinstance(value, Curve) else exact_text(value, body.type.places)
    if expected in ("not_applicable", "missing_input"):
        return Trial(rule, location, shown, got, False)
    return Trial(rule, location, shown, got, value == _value("expect", expected, body.type, tables))


@lru_cache(maxsize=64)
def _tables(pack: Pack, names: tuple[str, ...], inline: str | None) -> Tables:
    for name in names:
        if name not in pack.entry.tables:  # a path here could reach outside the pack
            remedy = f"{suggest(name, pack.entry.tables)} Or write the rows under `table: |`."
            raise CapcodeError(f"pack {pack.id} has no table {name}", remedy)
    log = Account()
    tables = Tables.load(pack, names, log)
    if inline is not None:
        file = File("the example's table", inline.encode(), log)
        source = Source.of_sheets(file, pack.folder, log)
        tables.add(source, TableInfo(source.name, "invented"))
    return tables


def _value(name: str, text: str | list[str] | None, type_: Type, tables: Tables | None) -> Any:
    if text is None:
        return blank(name)
    words = text if isinstance(text, list) else [text]
    if type_.base == "list":
        return tuple(words)
    if type_.base == "curve":
        curves = tables.curves if tables else {}
        found = [curve for curve in curves.values() if curve.label == text]
        if not found:
            raise CapcodeError(f"the example's tables have no curve {text}", "Add `tables:`.")
        return found[0]
    field = Field(
        type="text" if type_.base == "nothing" else type_.base, unit=type_.unit_name, unlimited=True
    )
    written = display(tuple(words))  # only as a stored number may it be a ratio, such as 2/3
    return field.require(
        name, Stored(written) if written[-1:].isdigit() and "/" in written else written, None
    )


class _Scene:
    """The records that an example describes. The rule is run on the first of its kind."""

    def __init__(self, rules: RuleSet, rule: Rule, example: Example, location: Location) -> None:
        self.rules, self.rule, self.example, self.location = rules, rule, example, location
        self.kinds = {name: rules.declared[name] for name in rules.kinds(rule.kind)}
        self.pins: dict[tuple[str, str], dict[int, Value]] = {}
        self.rows: dict[str, list[Given]] = {name: [] for name in self.kinds}
        self.rows[rule.kind].append({})
        self.named = {
            rule.kind,
            *example.others,
            *(name.rpartition(".")[0] for name in example.given),
        }
        for kind, rows in example.others.items():
            self.rows[self._kind(kind)] += [dict(row) for row in rows]
        for name, text in example.given.items():
            kind, _, column = name.rpartition(".")
            if name not in (rule.entry.takes or {}):
                rows = self.rows[self._kind(kind or rule.kind)]
                rows += [] if rows else [{}]
                rows[0][column] = text
        self._gather(rule.kind)

    def _kind(self, name: str) -> str:
        if name not in self.kinds:
            raise CapcodeError(f"unknown kind of record {name}", suggest(name, self.kinds))
        return name

    def _gather(self, subject: str) -> None:
        """Fill in the keys that the example leaves out, so that its records belong together."""
        if member_kind := self.kinds[subject].group:
            self.rows[member_kind] = self.rows[member_kind] or [{}]
            for key in self.kinds[subject].key:
                shared = self.rows[subject][0].pop(key, None) or self._any(member_kind, key, 0)
                for row in self.rows[member_kind]:
                    row.setdefault(key, shared)
        for name, kind in reversed(self.kinds.items()):
            for link, row in product(kind.links, self.rows[name]):
                self._link(row, link)
        for name, kind in self.kinds.items():
            if kind.single and not self.rows[name]:
                self.rows[name].append({})
            for index, row in enumerate(self.rows[name] if kind.key and not kind.group else ()):
                row.setdefault(kind.key[0], self._any(name, kind.key[0], index))

    def _link(self, row: Given, link: str) -> None:
        """Reference data are there only if the example names them, or the rules ship them."""
        root = self.rules.root(link)
        if self.kinds[root].reference and not self.rows[root]:
            return
        self.rows[root] = self.rows[root] or [{}]
        for key in self.kinds[link].key:
            own = row.get(key) or self._any(link, key, 0)
            row.setdefault(key, self.rows[root][0].setdefault(key, own))

    def _any(self, kind: str, key: str, index: int) -> str:
        field = self.rules.fields(kind)[key]
        return (
            f"{2000 + index}-01-01"
            if field.type == "date"
            else next(iter(field.choices), str(index + 1))
        )

    def evaluation(self, tables: Tables) -> Evaluation:
        records = {}
        for name, kind in self.kinds.items():
            rows = self.rows[name]
            for index, row in enumerate(rows):
                for column in [column for column in row if column not in kind.fields]:
                    self._pin(name, index, column, row.pop(column))
            if not kind.group:
                records[name] = Records(kind.fields)
                columns = {
                    column: [self._field(field, column, row.get(column)) for row in rows]
                    for column, field in kind.fields.items()
                }
                records[name].add(
                    Origin(self.location.file, [self.location.line] * len(rows)), columns
                )
        references = {
            name: Reference(name, "the example", "supplied", records[name], kind.key)
            for name, kind in self.kinds.items()
            if kind.reference and name in self.named
        }
        tables = tables.with_references(references)
        case = Case(
            self.kinds, records, engine=_StandIn(self.example.engine), references=references
        )
        case.share_values()
        if self.example.decided:
            made = Decision("", self.rule.id, self.example.decided, "An example", "", date.min)
            case.decisions[self.rule.kind, 0] = [made]
        for (kind_name, column), pinned in self.pins.items():
            if max(pinned) >= case.size(kind_name):
                cause = f"the example gives {column} for a {kind_name} that it does not have"
                raise CapcodeError(cause, f"Give its members {self.kinds[kind_name].key[0]}.")
        return Evaluation(self.rules, case, tables, self.pins)

    def _field(self, field: Field, name: str, text: str | list[str] | None) -> Value:
        return blank(name) if text is None else field.require(name, str(text), None)

    def _pin(self, kind: str, row: int, name: str, text: str | list[str] | None) -> None:
        if (figure := self.rules.figure(kind, name)) is None:
            cause = f"a {kind} has no field or figure {name}"
            raise CapcodeError(cause, suggest(name, self.rules.names(kind)))
        type_ = self.rules.checked(figure).body.type
        self.pins.setdefault((kind, name), {})[row] = _value(name, text, type_, None)


@dataclass
class _StandIn:
    """An example states what the engine returns, so that it tests the rule alone."""

    results: Mapping[str, str | list[str]]
    notices: tuple[Notice, ...] = ()

    def function(self, name: str) -> Callable[..., Any]:
        def answer(*arguments: Any) -> Any:
            shown = ", ".join(display(known(argument)) for argument in arguments)
            text = self.results.get(f"{name}({shown})", self.results.get(name))
            if text is None:
                raise undefined(f"the example gives no `engine:` result for {name}({shown})")
            return _value(name, text, FUNCTIONS[name].returns or Type("number"), None)

        return answer

    def catch_up(self) -> bool:
        return False
