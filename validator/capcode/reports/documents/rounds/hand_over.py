"""`qualified.csv`: what was granted, in the form that a later round takes as its `held` rows."""

from capcode.evaluation.grants import Grants
from capcode.files.cells import fold
from capcode.language.values import Gap, Value, or_none
from capcode.numeric.exact import Fraction, decimal_text
from capcode.reports.documents.check_grid import Rows, Write
from capcode.rounds.assembly.operators_values import HANDED_OVER
from capcode.rounds.results import RoundResult
from capcode.rulebook.fields import Field

_MINUTES_IN_AN_HOUR = 60


def grid(result: RoundResult, grants: Grants, write: Write) -> Rows:
    """A unit's earlier tranches have rows too, with no grants, since a later stage needs them."""
    stage, evaluation = grants.stage, result.evaluation
    kind, case = stage.kind, evaluation.case
    units = {(r.sender, r.unit) for r in grants.records if r.has_grant}
    first_key = case.field(kind, case.kinds[kind].key[0])
    rows = []
    for row in range(case.size(kind)):
        record, name = result.determined(kind, row), first_key[row]
        is_earlier = record is None and not stage.entry.each_row and isinstance(name, str)
        if (record and record.has_grant) or (
            is_earlier and (result.sender_of(kind, row), name) in units
        ):
            rows.append(row)
    fields = _fields(result, grants, rows)
    figures = {name: result.rules.column(kind, name) for name in stage.entry.hands_over}
    yield [*fields, *figures, *stage.types, *HANDED_OVER]
    for row in rows:
        record = result.determined(kind, row)
        values = {name: grant.value for name, grant in record.grants.items()} if record else {}
        yield [
            *(_exactly(f, evaluation.values(kind, n)[row], write) for n, f in fields.items()),
            *(
                write(or_none(evaluation.values(kind, name)[row]), type_.places if type_ else 0)
                for name, type_ in figures.items()
            ),
            *(write(values.get(name), type_.places) for name, type_ in stage.types.items()),
            write(result.sender_of(kind, row), 0),
            record.determination if record else "",
        ]


def _fields(result: RoundResult, grants: Grants, rows: list[int]) -> dict[str, Field]:
    """Pick the inputs that these rows give, and the keys of groups, whose blanks count too."""
    stage, rules = grants.stage, result.rules
    kind = rules.declared[stage.kind]
    keys = {n for other in rules.declared.values() if other.group == stage.kind for n in other.key}
    later = [entry for name, entry in kind.stages.items() if name != stage.name]
    reported_later = {name for entry in later for name in (*entry.requires, *entry.reported)}
    handed = set(map(fold, stage.entry.hands_over))
    return {
        name: field
        for name, field in kind.fields.items()
        if name not in reported_later and handed.isdisjoint(map(fold, (name, *field.aliases)))
        if (name in keys and not field.unit)  # an amount names no group
        or any(type(result.evaluation.values(stage.kind, name)[row]) is not Gap for row in rows)
    }


def _exactly(field: Field, value: Value, write: Write) -> object:
    """100 minutes have no exact decimal in hours, and must be read back as the same time."""
    if isinstance(value, Fraction) and field.unit == "h" and value.denominator % 3 == 0:
        return write(f"{decimal_text(value * _MINUTES_IN_AN_HOUR)} min", 0)
    return write(or_none(value), 0)
