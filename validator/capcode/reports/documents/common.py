"""Parts that several reports share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from capcode.errors import Notice, some
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.result import Result
from capcode.evaluation.tables import TableInfo
from capcode.files.reading import Input
from capcode.language.rounding import MONEY_PLACES, PERCENT_PLACES, is_money, rounded
from capcode.language.units import SYMBOLS
from capcode.language.values import display
from capcode.numeric.exact import Fraction
from capcode.reports.documents.blocks import Cell, Notes, Number, cell
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

WHERE_TO_LOOK = "; `capcode rules list` gives each rule's basis"


def caveats(tables: Iterable[TableInfo], assumed: Sequence[Rule] = ()) -> Notes:
    notes = [
        f'Table "{table.name}" holds {table.status} factors, not for use in a real auction.'
        for table in dict.fromkeys(tables)
        if table.is_unreal
    ]
    if assumed:
        citations = some(dict.fromkeys(rule.citation for rule in assumed), between="; ")
        notes.append(
            "These results rest on assumed rules, not stated in any text that was read: "
            f"{citations}. Confirm them against the code in force{WHERE_TO_LOOK}."
        )
    return Notes("Rests on", notes, caution=True)


def other_notices(result: Result) -> list[Notice]:
    """The notices that no block of the document already shows."""
    listed = {entry.notice for entry in result.unread}
    if isinstance(result, CheckResult):
        listed.update(result.notes)
    return [notice for notice in result.notices if notice not in listed]


def provenance(
    inputs: Iterable[Input], *sides: RuleSet, compared: bool = True
) -> list[tuple[str, str, str]]:
    roles = ["From", "To"] if len(sides) == 2 and compared else ["Rules"] * len(sides)
    rules = [(role, side.id, side.sha256) for role, side in zip(roles, sides, strict=False)]
    return [*rules, *(("Input", entry.file, entry.sha256) for entry in inputs)]


def subtitle(evaluation: Evaluation) -> str:
    rules, tables = evaluation.rules, evaluation.tables.used()
    supplied = (r for r in evaluation.case.references.values() if r.status == "supplied")
    consulted = "".join(f", {found.kind} from {found.name}" for found in supplied)
    named = ", ".join(table.name for table in tables)
    return f"rules {rules.id}" + (f", tables {named}" if named else "") + consulted


def kind_label(rules: RuleSet, kind: str) -> str:
    return rules.declared[kind].label or kind.replace("_", " ")


def kind_noun(rules: RuleSet, kind: str) -> str:
    """Return a kind's label as it is written within a sentence."""
    return " ".join(w.lower() if w.istitle() else w for w in kind_label(rules, kind).split())


def kind_title(rules: RuleSet, kind: str) -> str:
    return f"Figures by {kind_noun(rules, kind)}"


def heading(rules: RuleSet, kind: str, name: str) -> str:
    """The label of a field or figure, with its unit."""
    label, type_ = rules.label(kind, name), rules.column(kind, name)
    unit = type_.unit_name if type_ else ""
    if label == name:
        label = name.removesuffix(f"_{unit.lower().replace('/', '_per_')}").replace("_", " ")
        label = label[:1].upper() + label[1:]
    return f"{label} ({unit})" if unit and not label.endswith(f"({unit})") else label


def words(rules: RuleSet, kind: str, name: str, value: Any) -> str:
    """A choice in words, and any other value as a table shows it."""
    return str(figure_cell(rules, kind, name, value, none=display(None)))


def figure_cell(
    rules: RuleSet, kind: str, name: str, value: Any, *, signed: bool = False, none: str = ""
) -> Cell:
    """A value of a field or figure or, if `signed`, a change in it."""
    if isinstance(value, str):
        return rules.words(value) if rules.is_choice(kind, name, value) else value
    type_, rule = rules.column(kind, name), rules.figure(kind, name)
    percent = bool(rule and rule.entry.percent)
    if type_ is None or not isinstance(value, Fraction) or not (percent or is_money(type_)):
        return cell(value, type_.places if type_ else 0, signed=signed, none=none)
    scale, least = (100, PERCENT_PLACES) if percent else (1, MONEY_PLACES)
    edges = [Fraction(0)] if signed else rules.thresholds[rule.id] if rule else []
    shown, places = rounded(value * scale, least, [edge * scale for edge in edges])
    return Number(value, places, signed, shown, percent)


def amount_cell(
    rules: RuleSet, kind: str, name: str, value: Any, *, signed: bool = False, none: str = ""
) -> Cell:
    """Show a value as `figure_cell` does, but write a sum of money with its currency."""
    shown, type_ = (
        figure_cell(rules, kind, name, value, signed=signed, none=none),
        rules.column(kind, name),
    )
    if not (isinstance(shown, Number) and type_ and is_money(type_)):
        return shown
    symbols = {code: symbol for symbol, code in SYMBOLS.items()}
    return replace(shown, currency=symbols.get(type_.unit_name, f"{type_.unit_name} "))


def record_name(evaluation: Evaluation, kind: str, row: int) -> str:
    """Return a record's ID, with any part that is a choice put in words."""
    name = evaluation.case.id(kind, row)
    for field in evaluation.case.kinds[kind].key:
        if isinstance(value := evaluation.values(kind, field)[row], str):
            name = name.replace(value, words(evaluation.rules, kind, field, value), 1)
    return name
