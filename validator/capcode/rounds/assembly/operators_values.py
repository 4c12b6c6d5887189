"""The values that the operator fixes or holds. Each fills a blank, and fails another value."""

from collections.abc import Collection, Mapping
from datetime import date

from capcode.errors import CapcodeError, Location, some, suggest
from capcode.evaluation.verdicts import OPERATORS_VALUE
from capcode.files.cells import fold
from capcode.inputs.records.store import Records, Remark
from capcode.inputs.records.submissions import read_records, vocabulary_for
from capcode.inputs.settings.senders import PARTICIPANT
from capcode.language.values import Gap, Value, display
from capcode.rounds.intake import Intake
from capcode.rulebook.fields import Field
from capcode.rulebook.models import LIST_KEY
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.stages import Stage

HANDED_OVER = ("sender", "determination")
"""The columns of `qualified.csv` that are neither fields nor grants."""


def apply_fixed(intake: Intake, by_kind: Mapping[str, Records]) -> None:
    source = intake.plan.source
    for name, text in intake.plan.entry.fixed.items():
        at = source.locate("fixed", name)
        having = [records for records in by_kind.values() if name in records.fields]
        if not having:
            known = [field for records in by_kind.values() for field in records.fields]
            raise CapcodeError(f"no record has a field {name}", suggest(name, known), at)
        for records in having:
            value = records.fields[name].require(name, text, at)
            for row in range(records.size):
                _impose(records, row, name, value, at, private=False)


def read_held(intake: Intake, rules: RuleSet) -> Records:
    """Read the operator's own rows. A bad one is an error, since a grant may rest on it."""
    main = rules.subject(None)[0]
    kind = rules.declared[main]
    records = Records(kind.fields)
    grants = (name for stage in kind.stages.values() for name in stage.grants)
    extras = set(map(fold, [*kind.extras, *HANDED_OVER, *grants]))
    for name in intake.plan.entry.held:
        vocabulary = vocabulary_for(records, intake.log, kind.key[:1])
        vocabulary.extras = extras
        keys = list(dict.fromkeys([rules.list_key(main), LIST_KEY]))
        read_records(intake.open(name), records, vocabulary, keys)
    records.insist()
    records.unique(*kind.key)
    for name, text in intake.plan.entry.fixed.items():
        if name in kind.fields:
            _insist_agrees(records, name, text, intake.plan.source.locate("fixed", name))
    return records


def _insist_agrees(held: Records, name: str, text: str, at: Location) -> None:
    fixed = held.fields[name].require(name, text, at)
    for row, value in enumerate(held.columns[name]):
        if type(value) is Gap:
            held.columns[name][row] = fixed
        elif value != fixed:
            cause = f"{name} is {display(value)} here, and the round fixes it at {display(fixed)}"
            raise CapcodeError(cause, "Make them agree.", held.locate(row, name))


def apply_held(
    records: Records, row: int, held: Records, held_row: int, stage: Stage | None
) -> set[str]:
    """Lay the operator's row over a record, and return the fields that it took from that row."""
    taken, unheld = set(), []
    senders_own = _senders_own(stage)
    for name, column in held.columns.items():
        value, stated = column[held_row], records.columns[name][row]
        # If a stage says what is the sender's to state, an empty cell is the operator's word too.
        binds = senders_own is not None and name not in senders_own
        if type(value) is not Gap or (binds and held.header(held_row, name)):
            if _impose(records, row, name, value, held.locate(held_row, name), private=True):
                taken.add(name)
        elif binds and type(stated) is not Gap and name != PARTICIPANT:
            unheld.append(name)
    if unheld:
        fields = ((records.fields[name], name) for name in unheld)
        given = (f"{f.label or n} as {_words(f, records.columns[n][row])}" for f, n in fields)
        message = (
            f"The sender gives {some(given, 12)}. That is for the operator to state, "
            "and the operator's records have no such column."
        )
        records.remark(row, Remark(OPERATORS_VALUE, "query", message, unheld[0], True))
    return taken


def _senders_own(stage: Stage | None) -> Collection[str] | None:
    if stage is None or not stage.entry.reported:
        return None
    return {*stage.entry.requires, *stage.entry.reported}


def _impose(
    records: Records, row: int, name: str, value: Value, at: Location, *, private: bool
) -> bool:
    """Put the operator's value in a record, and say whether the sender had not given that value."""
    stated, field = records.columns[name][row], records.fields[name]
    records.columns[name][row] = value
    if type(stated) is Gap:  # one that cannot be read stays among the record's faults
        if stated.absent and type(value) is not Gap:
            records.given_at[row, name] = at
        return type(value) is not Gap
    if (not stated) if type(value) is Gap else stated == value:
        return False
    said = f"{field.label or name} is given as {_words(field, stated)}"
    message = f"{said}, and the operator's records have {_words(field, value)}, which is used."
    guarded = f"{said}, which is not what the operator's records have." if private else ""
    records.remark(row, Remark(OPERATORS_VALUE, "fail", message, name, True, guarded))
    return True


def _words(field: Field, value: Value) -> str:
    if type(value) is Gap:
        return "none"
    text = display(value).replace("_", " ") if field.choices else display(value)
    return f"{text} {field.unit}".strip()


def mark_future_dates(records: Records, stage: Stage, today: date) -> None:
    """What a sender reports as done cannot have happened after the date of the round."""
    for name in (*stage.entry.requires, *(stage.entry.reported or ())):
        for row, value in enumerate(records.columns.get(name, ())):
            if isinstance(value, date) and value > today:
                label = records.fields[name].label or name
                # The date may be the operator's own, so a letter must not quote it.
                message = f"{label} is after the date of this round. Check it."
                records.remark(row, Remark(OPERATORS_VALUE, "query", message, name, True))
