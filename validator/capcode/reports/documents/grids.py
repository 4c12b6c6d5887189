"""The figures of each result other than a check, in full, as one flat table."""

from capcode.comparison.diff import DiffResult
from capcode.comparison.redline import Redline
from capcode.proof.explore import Exploration
from capcode.reports.documents.check_grid import Rows, Write
from capcode.studies.adequacy.result import AdequacyResult
from capcode.studies.results import DerateResult
from capcode.sweeps.flips import SweepResult


def diff_grid(result: DiffResult, write: Write) -> Rows:
    yield [
        "id",
        "kind",
        "from_verdict",
        "to_verdict",
        "standing",
        "figure",
        "from",
        "to",
        "change",
        "caused_by",
    ]
    for record in (result.record(*at) for at in result.changed):
        start = [write(record.id, 0), record.kind, *record.verdicts, record.standing]
        for name, figure in record.figures.items():
            values = zip((figure.before, figure.after), figure.places, figure.states, strict=True)
            ends = [
                "incomplete" if state == "missing_input" else write(v, p) for v, p, state in values
            ]
            yield [
                *start,
                name,
                *ends,
                write(figure.change, max(figure.places)),
                " ".join(figure.caused_by),
            ]
        for check in record.checks:
            yield [*start, check.rule, *check.outcomes, write(None, 0), " ".join(check.caused_by)]
    if result.round:
        for row in result.round.rows():
            what = ": ".join(filter(None, (row["type"], row["name"])))
            said = (
                row["id"],
                row["kind"],
                None,
                None,
                None,
                what,
                row["from"],
                row["to"],
                None,
                None,
            )
            yield [write(value, 0) for value in said]


def redline_grid(result: Redline, write: Write) -> Rows:
    yield ["type", "name", "change", "part", "from", "to", "affects"]
    for edit in result.edits:
        for part in edit.pairs():
            yield [
                edit.what,
                edit.name,
                edit.action,
                *(write(text, 0) for text in part),
                " ".join([*edit.figures, *edit.checks]),
            ]


def sweep_grid(result: SweepResult, write: Write) -> Rows:
    names = list(dict.fromkeys(m.name for measures in result.measures.values() for m in measures))
    yield [result.name, "id", "kind", "from_verdict", "verdict", *names]
    for point in result.points:
        for entry in result.entries(point):
            places = result.places(entry["kind"])
            figures = [write(entry["figures"].get(name), places.get(name, 0)) for name in names]
            said = [entry[key] for key in ("kind", "from_verdict", "verdict")]
            yield [write(point.value, 0), write(entry["id"], 0), *said, *figures]


def exploration_grid(result: Exploration, write: Write) -> Rows:
    """A submission, so that the examples can be checked."""
    names = list(dict.fromkeys(name for example in result.examples for name in example.fields))
    yield names
    for example in result.examples:
        yield [write(example.fields.get(name), 0) for name in names]


def derate_grid(result: DerateResult, write: Write) -> Rows:
    """The long form that `check --tables` reads."""
    yield list(result.columns)
    for row in result.factors:
        yield [write(row[name], result.places(name)) for name in result.columns]


def adequacy_grid(result: AdequacyResult, write: Write) -> Rows:
    yield list(result.figures())
    yield list(result.figures().values())
