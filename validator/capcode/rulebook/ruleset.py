"""A pack at one version, with its overlays applied: the rules that a run uses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from capcode import limits
from capcode.errors import CapcodeError
from capcode.files.reading import Input
from capcode.language.checker import Checker
from capcode.language.compiler import Program, compile_terms
from capcode.language.tree import Definition, Term, in_unit_of
from capcode.language.types import BOOLEAN, Type, named_type
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind, list_key
from capcode.rulebook.packs import Modification, Pack, Shipped
from capcode.rulebook.parameters import Parameter, set_parameter
from capcode.rulebook.rules import Place, Rule, split_message


@dataclass(frozen=True)
class Needs:
    """Everything that a rule depends on, directly or through other rules."""

    rules: frozenset[str] = frozenset()
    parameters: frozenset[str] = frozenset()
    fields: frozenset[tuple[str, str]] = frozenset()
    kinds: frozenset[str] = frozenset()
    """The groups, linked records and reference data that it reaches."""
    whole: frozenset[str] = frozenset()
    """The kinds of which it runs over every record."""
    tables: bool = False
    depth: int = 0

    @classmethod
    def joined(cls, parts: Iterable["Needs"]) -> "Needs":
        whole = cls()
        for part in parts:
            whole = cls(
                whole.rules | part.rules,
                whole.parameters | part.parameters,
                whole.fields | part.fields,
                whole.kinds | part.kinds,
                whole.whole | part.whole,
                whole.tables or part.tables,
                max(whole.depth, part.depth),
            )
        return whole


@dataclass(frozen=True)
class Checked:
    body: Term
    when: Term | None
    warn_when: Term | None
    needs: Needs

    @cached_property
    def program(self) -> Program:
        return compile_terms(self.body, self.when)

    @cached_property
    def watched(self) -> Program:
        return compile_terms(self.body, self.when, watched=True)


@dataclass(frozen=True, eq=False)
class RuleSet:
    """The rules of one version with its modifications. It is also the `Scope` of their formulas."""

    pack: Pack
    id: str
    sha256: str
    version: str
    modifications: Mapping[str, Modification]
    settings: Mapping[str, str]
    sources: tuple[Input, ...]
    declared: Mapping[str, Kind]
    places: Mapping[str, Place]
    files: Mapping[str, Shipped]
    parameters: Mapping[str, Parameter]
    rules: Mapping[str, Rule]
    _checked: dict[str, Checked] = field(default_factory=dict, init=False)
    _checking: list[Rule] = field(default_factory=list, init=False)

    def to_dict(self) -> dict[str, str]:
        return {"id": self.id, "sha256": self.sha256}

    def with_setting(self, setting: str, text: str | list[str]) -> "RuleSet":
        parameter = set_parameter(self.parameters, setting, text, f"{setting}={text}", None)
        changed = replace(self, parameters={**self.parameters, parameter.name: parameter})
        changed._checked.update(self._checked)  # no formula or type has changed
        return changed

    def subject(self, method: str | None) -> list[str]:
        """The kinds of record in a study by this method, or in a submission; the main one first."""
        if studied := self.pack.methods[method].records if method else None:
            return list(studied)
        names = [name for name in self.declared if self.method_of(name) is None]
        main = [name for name in names if self.declared[name].submitted][:1]
        return list(dict.fromkeys([*main, *names]))

    def subject_kinds(self, method: str | None) -> dict[str, Kind]:
        return {name: self.declared[name] for name in self.subject(method)}

    def root(self, kind: str) -> str:
        """The kind that is read: for a group, that of its members."""
        group = self.declared[kind].group
        return self.root(group) if group else kind

    def awaits(self, kind: str) -> list[str]:
        """The submitted kinds whose verdicts bear on this one's, through its links."""
        declared = self.declared[kind]
        roots = (self.root(link) for link in declared.links if link != declared.part_of)
        parts = (name for name, other in self.declared.items() if other.part_of == kind)
        return [root for root in (*roots, *parts) if self.declared[root].submitted]

    def matched_by(self, kind: str) -> list[str]:
        """Return the fields by which a row of reference data names a record of the main kind."""
        main = self.subject(None)[0]
        if kind in self.declared[main].links:
            return self.declared[kind].key
        links = (link for link in self.declared[kind].links if self.root(link) == main)
        return next((self.declared[link].key for link in links), [])

    def list_key(self, kind: str) -> str:
        return list_key(kind, self.declared[kind], main=kind == self.subject(None)[0])

    def label(self, kind: str, name: str) -> str:
        """What people call a field or figure."""
        if figure := self.figure(kind, name):
            return figure.label
        declared = self.fields(kind).get(name)
        return (declared and declared.label) or name

    def words(self, choice: str) -> str:
        """A choice in words. An abbreviation keeps the capitals that the pack gives it."""
        return self._capitals.get(choice) or choice.replace("_", " ")

    @cached_property
    def _capitals(self) -> Mapping[str, str]:
        fields = (field for kind in self.declared.values() for field in kind.fields.values())
        aliases = (alias for field in fields for more in field.choices.values() for alias in more)
        short = (a if a.isupper() else "".join(w[0] for w in a.split()).upper() for a in aliases)
        return {letters.lower(): letters for letters in short if len(letters) > 1}

    def is_choice(self, kind: str, name: str, value: str) -> bool:
        """Say whether a value is one of a field's choices. A user's own text is never reworded."""
        if declared := self.fields(kind).get(name):
            return value in declared.choices
        type_ = self.column(kind, name)
        return type_ is not None and value in (type_.choices or ())

    @cached_property
    def thresholds(self) -> Mapping[str, frozenset[Fraction]]:
        """The numbers that each rule is compared with, by rule id. Rounding must not hide them."""
        found: dict[str, set[Fraction]] = {name: set() for name in self.rules}
        for rule in self.rules.values():
            for term in self.terms(rule):
                if term.op == "operator" and {"<", "<=", ">", ">=", "==", "!="} & {*term.detail}:
                    inside = list(term.walk())
                    numbers = {number for part in inside for number in self._numbers(part)}
                    for compared in (rule, *self.named_in(inside)):
                        found[compared.id] |= numbers
        return {name: frozenset(numbers) for name, numbers in found.items()}

    def _numbers(self, term: Term) -> list[Fraction]:
        value = self.parameters[term.detail].bound() if term.op == "parameter" else term.detail
        if term.op == "parameter" and term.args:
            parameter = self.parameters[term.detail]
            return [v for v in (parameter.value, *parameter.values.values()) if type(v) is Fraction]
        return [value] if term.op in ("parameter", "constant") and type(value) is Fraction else []

    def fields(self, kind: str) -> Mapping[str, Field]:
        """A group's fields are those that it is grouped by."""
        declared = self.declared[kind]
        if declared.group:
            return {name: self.fields(declared.group)[name] for name in declared.key}
        return declared.fields

    @cached_property
    def slots(self) -> Mapping[tuple[str, str, str], Rule]:
        return {rule.slot: rule for rule in self.rules.values()}

    def fields_read(self, kind: str) -> set[str]:
        needs = (self.checked(rule).needs.fields for rule in self.rules.values())
        return {name for fields in needs for owner, name in fields if owner == kind}

    def figure(self, kind: str, name: str) -> Rule | None:
        return self.slots.get(("figure", kind, name))

    def figures(self, kind: str) -> list[Rule]:
        ordered = self.ordered_for(self.method_of(kind))
        return [rule for rule in ordered if rule.kind == kind and rule.role == "figure"]

    def checks(self, kind: str) -> list[Rule]:
        own = (rule for rule in self.rules.values() if rule.kind == kind)
        return [rule for rule in own if rule.role == "check" and not rule.is_note]

    def notes(self, kind: str) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.kind == kind and rule.is_note]

    @cached_property
    def ordered(self) -> list[Rule]:
        return self._in_order(self.rules.values())

    def ordered_for(self, method: str | None) -> list[Rule]:
        """Order the rules of one study, or of submissions, without checking the others."""
        if method not in self._ordered:
            kinds = self.subject(method)
            self._ordered[method] = self._in_order(
                r for r in self.rules.values() if r.kind in kinds
            )
        return self._ordered[method]

    @cached_property
    def _ordered(self) -> dict[str | None, list[Rule]]:
        return {}

    def _in_order(self, rules: Iterable[Rule]) -> list[Rule]:
        """List these rules and all that they need, each after the figures that it needs."""
        done: dict[str, Rule] = {}

        def visit(rule: Rule) -> None:
            if rule.id not in done:
                for needed in self.named_in(self.terms(rule)):
                    visit(needed)
                done[rule.id] = rule

        for rule in rules:
            visit(rule)
        return list(done.values())

    def checked(self, rule: Rule) -> Checked:
        if rule.id not in self._checked:
            if rule in self._checking:
                circle = [r.name for r in (*self._checking[self._checking.index(rule) :], rule)]
                cause = f"figures depend on each other: {' -> '.join(circle)}"
                raise CapcodeError(cause, "Break the circle.", rule.formula.location)
            self._checking.append(rule)
            try:
                self._checked[rule.id] = self._check(rule)
            except RecursionError:
                raise limits.CHAIN.error(rule.formula.location) from None
            finally:
                self._checking.pop()
        return self._checked[rule.id]

    def terms(self, rule: Rule) -> list[Term]:
        checked = self.checked(rule)
        return _all_terms(checked.when, checked.body, checked.warn_when)

    def message_needs(self, rule: Rule) -> Needs:
        """What the figures in a check's messages are worked out from."""
        messages = (formula for key, formula in rule.formulas.items() if "message" in key)
        parts = (part for message in messages for part in split_message(message))
        roots = (Checker(self, rule.kind, p).check() for p in parts if not isinstance(p, str))
        return self._needs(rule, _all_terms(*roots))

    def _check(self, rule: Rule) -> Checked:
        takes = _takes(rule)
        calling = (rule.name,) if rule.role == "function" else ()
        wanted = BOOLEAN if rule.role == "check" else None
        body = Checker(self, rule.kind, rule.formula, takes, calling=calling).check(wanted)
        when, warn_when = (
            Checker(self, rule.kind, formula).check(BOOLEAN) if formula else None
            for formula in map(rule.formulas.get, ("when", "warn_when"))
        )
        if rule.role == "figure":
            type_ = _figure_type(rule, body.type)
            body = replace(in_unit_of(body, type_), type=type_)
        return Checked(body, when, warn_when, self._needs(rule, _all_terms(when, body, warn_when)))

    def named_in(self, terms: Iterable[Term]) -> list[Rule]:
        """List the figures and functions that these terms stand for."""
        found = []
        for term in terms:
            if term.op == "apply":
                found.append(self.rules[term.detail.rule])
            elif term.op in ("column", "member"):
                figure = self.figure(term.detail.via or term.detail.kind, term.detail.name)
                found += [figure] if figure else []
        return found

    def _needs(self, rule: Rule, terms: list[Term]) -> Needs:
        direct = self.named_in(terms)
        below = [self.checked(needed).needs for needed in direct if needed.role == "figure"]
        columns = [term.detail for term in terms if term.op in ("column", "member")]
        named = {(column.via or column.kind, column.name) for column in columns}
        gathered = [term.detail[1] for term in terms if term.op == "aggregate"]
        groups = {name for rows in gathered for name in (rows.group, rows.kind)}
        groups |= {column.via for column in columns}
        groups |= {t.args[0].detail for t in terms if t.op == "call" and t.detail == "supplied"}
        depth = 1 + max((needs.depth for needs in below), default=0)
        limits.CHAIN.enforce(depth, rule.formula.location)
        return Needs(
            frozenset({rule.id, *(r.id for r in direct)}).union(*(n.rules for n in below)),
            frozenset(t.detail for t in terms if t.op == "parameter").union(
                *(needs.parameters for needs in below)
            ),
            frozenset(pair for pair in named if not self.figure(*pair)).union(
                *(needs.fields for needs in below)
            ),
            frozenset(filter(None, groups)).union(*(needs.kinds for needs in below)),
            frozenset(rows.kind for rows in gathered if rows.how == "every").union(
                *(needs.whole for needs in below)
            ),
            any(t.op == "call" and t.detail == "curve" for t in terms)
            or any(needs.tables for needs in below),
            depth,
        )

    # Scope

    def column(self, kind: str, name: str) -> Type | None:
        if declared := self.fields(kind).get(name):
            return declared.formula_type
        figure = self.figure(kind, name)
        return self.checked(figure).body.type if figure else None

    def parameter(self, name: str) -> tuple[Type, Type | None] | None:
        if (parameter := self.parameters.get(name)) is None:
            return None
        return parameter.type, Type("text") if parameter.entry.by else None

    def function(self, kind: str, name: str) -> Definition | None:
        rule = self.slots.get(("function", kind, name))
        return Definition(rule.id, _takes(rule), rule.formula) if rule else None

    def names(self, kind: str) -> list[str]:
        defined = [r.name for r in self.rules.values() if r.kind == kind and r.role != "check"]
        return [*self.fields(kind), *defined, *self.parameters]

    def kinds(self, kind: str) -> list[str]:
        return self.subject(self.method_of(kind))

    def parents(self, kind: str) -> list[str]:
        others = [(name, self.declared[name]) for name in self.kinds(kind) if name != kind]
        owners = [name for name, other in others if other.group == kind or other.single]
        return [*owners, *self.declared[kind].links]

    def children(self, kind: str) -> list[str]:
        return [name for name, other in self.declared.items() if kind in other.links]

    def references(self) -> list[str]:
        return [name for name, kind in self.declared.items() if kind.reference]

    def member_kind(self, kind: str) -> str | None:
        return self.declared[kind].group if kind in self.declared else None

    def table_keys(self) -> dict[str, Type]:
        return {name: key.formula_type for name, key in self.pack.entry.table_keys.items()}

    def engine(self, kind: str) -> str | None:
        method = self.method_of(kind)
        return self.pack.methods[method].engine if method else None

    def method_of(self, kind: str) -> str | None:
        return next((name for name, m in self.pack.methods.items() if kind in m.records), None)


def _takes(rule: Rule) -> dict[str, Type]:
    return {name: named_type(type_) for name, type_ in (rule.entry.takes or {}).items()}


def _all_terms(*roots: Term | None) -> list[Term]:
    return [term for root in roots if root for term in root.walk()]


def _figure_type(rule: Rule, found: Type) -> Type:
    location = rule.formula.location
    if rule.entry.percent and (
        found.base not in ("number", "nothing")
        or found.unit
        or rule.entry.unit not in (None, "number")
    ):
        cause = f"{rule.name} is not a plain number, so it cannot be a percentage"
        raise CapcodeError(cause, "Remove `percent:`.", location)
    if found.base == "curve":
        raise CapcodeError("a figure cannot be a curve", "Make it a `function:`.", location)
    if rule.entry.unit is None:
        return replace(found, unit=found.unit or ())
    stated = named_type(rule.entry.unit)
    if (merged := stated.merged(found)) is None:
        cause = f"{rule.name} should be {stated}, and its formula gives {found}"
        raise CapcodeError(cause, "Check the formula and `unit:`.", location)
    return replace(merged, or_plain=found.or_plain and merged.unit == found.unit)
