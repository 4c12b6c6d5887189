"""Working out a rule for all its records at once.

It follows the compiled formula step for step. A term is worked out only for the rows that would
reach it, in the same order, and a row stops at the first gap that it uses.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isqrt
from typing import Any, Protocol

import numpy as np

from capcode import limits
from capcode.columns.aggregates import Groups, aggregate
from capcode.columns.operations import CALLS, CONVERT, NEGATE, OF_TWO, OPERATORS, Operation
from capcode.columns.ratios import Arithmetic, Ints, Mask, is_repeated
from capcode.columns.vectors import Vector, distinct
from capcode.errors import CapcodeError
from capcode.language.compiler import DIVISION, Environment, is_too_long
from capcode.language.functions import AGGREGATES, FUNCTIONS
from capcode.language.tree import Column, Rows, Term
from capcode.language.values import Gap, Unknown, given
from capcode.numeric.exact import Fraction

_RUNNING = -1
_MOST_PAIRS = 4_000_000  # more would take much memory, where rows take none
_ARITHMETIC = ("+", "-", "*", "/")


class GroupedEnvironment(Environment, Protocol):
    def groups(self, rows: Rows) -> tuple[Sequence[Sequence[int]], Sequence[int] | None] | None:
        """Return the members of each group and each record's group, or None if not supplied."""


class _ByRows(Exception):
    """The rule comes near a limit or may raise an error, which evaluation by rows must judge."""


@dataclass(frozen=True)
class _Frame:
    """The records, or the pairs of a record and a member, that have reached a term."""

    rows: Ints | None
    """The records' rows, or None for all of them."""
    stops: Ints
    """Which gap has stopped each of those that the rule or aggregate started with."""
    places: Ints
    """Where these stand in `stops`."""
    members: Ints | None = None
    arguments: Mapping[str, Vector] = field(default_factory=dict)

    @staticmethod
    def starting(count: int, rows: Ints | None = None) -> "_Frame":
        return _Frame(rows, np.full(count, _RUNNING), np.arange(count))

    def __len__(self) -> int:
        return len(self.places)

    def running(self) -> Mask:
        stops = self.stops if len(self) == len(self.stops) else self.stops[self.places]
        running: Mask = stops == _RUNNING
        return running

    def records(self) -> Ints:
        return self.places if self.rows is None else self.rows

    def part(self, chosen: Ints) -> "_Frame":
        if len(chosen) == len(self):
            return self
        members = None if self.members is None else self.members[chosen]
        arguments = {name: value.take(chosen) for name, value in self.arguments.items()}
        return _Frame(self.records()[chosen], self.stops, self.places[chosen], members, arguments)


class ColumnEvaluator:
    def __init__(self, environment: GroupedEnvironment) -> None:
        self._environment = environment
        self._vectors: dict[Column, Vector] = {}
        self._groups: dict[Rows, Groups | None] = {}

    def vector(self, column: Column) -> Vector:
        if column not in self._vectors:
            self._vectors[column] = Vector.of(self._environment.column(column))
        return self._vectors[column]

    def linked(
        self,
        theirs: Column,
        owners: Sequence[int],
        key: Sequence[Column],
        ownerless: Callable[[int], Gap],
    ) -> Vector:
        """Return each record's owner's value. The gap of a record with none follows from `key`."""
        rows = np.array(owners, np.int64)
        owned, alone = np.flatnonzero(rows >= 0), np.flatnonzero(rows < 0)
        keys = [array for column in key for array in self.vector(column).take(alone).keys()]  # noqa: SIM118
        firsts, places = distinct(keys or [alone])
        gaps = Vector.listing([ownerless(row) for row in alone[firsts].tolist()]).take(places)
        found = self.vector(theirs).take(rows[owned])
        return Vector.merged(len(rows), [(owned, found), (alone, gaps)])

    def groups(self, rows: Rows) -> Groups | None:
        if rows not in self._groups:
            found = self._environment.groups(rows)
            self._groups[rows] = Groups(*found) if found else None
        return self._groups[rows]

    def result(self, body: Term, when: Term | None, otherwise: Any, count: int) -> Vector | None:
        """Return a rule's result for each record, or None if it must be worked out by rows."""
        try:
            return _Run(self, self._environment).result(body, when, otherwise, count)
        except (_ByRows, OverflowError, CapcodeError):
            return None  # rows raise the error that the first record in the file meets


class _Run:
    """The evaluation of one rule."""

    def __init__(self, evaluator: ColumnEvaluator, environment: Environment) -> None:
        self._evaluator, self._environment = evaluator, environment
        self._gaps: list[Gap] = []
        self._visits = 0

    def result(self, body: Term, when: Term | None, otherwise: Any, count: int) -> Vector:
        frame = _Frame.starting(count)
        applies = self._split(self._value(when, frame), frame)[0] if when else frame.places
        found = self._value(body, frame.part(applies))
        if any(type(value) is Fraction and is_too_long(value) for value in found.palette):
            raise _ByRows
        palette = [value.onward if type(value) is Gap else value for value in found.palette]
        stopped = np.flatnonzero(~frame.running())
        parts = [
            (slice(None), Vector.constant(otherwise, count if len(applies) < count else 0)),
            (applies, Vector(found.codes, palette, found.numbers)),
            (stopped, Vector(frame.stops[stopped], self._gaps)),
        ]
        return Vector.merged(count, parts)

    def _value(self, term: Term, frame: _Frame) -> Vector:
        if not (count := len(frame)):
            return Vector.constant(None, 0)
        match term.op:
            case "constant":
                return Vector.constant(term.detail, count)
            case "column":
                whole = self._evaluator.vector(term.detail)
                return whole if frame.rows is None else whole.take(frame.rows)
            case "member":
                return self._evaluator.vector(term.detail).take(frame.members)
            case "argument":
                return frame.arguments[term.detail]
            case "parameter":
                value = self._environment.parameter(term.detail)
                if not term.args:
                    return Vector.constant(value, count)
                return self._apply(Operation(value.__getitem__), self._all(term.args, frame), frame)
            case "convert":
                values = [self._value(term.args[0], frame), Vector.constant(term.detail, count)]
                return self._apply(CONVERT, values, frame)
            case "prefix" if term.detail == "not":
                return Vector.of_truths(~self._truths(self._value(term.args[0], frame), frame))
            case "prefix":
                return self._apply(NEGATE, self._all(term.args, frame), frame)
            case "if":
                sides = self._split(self._value(term.args[0], frame), frame)
                branches = zip(sides, term.args[1:], strict=True)
                parts = [(side, self._value(part, frame.part(side))) for side, part in branches]
                return Vector.merged(count, parts)
            case "operator" if term.detail[0] in ("and", "or"):
                return self._logic(term.detail[0], term.args, frame)
            case "operator" if term.detail[0] in _ARITHMETIC:
                return self._apply(OPERATORS[term.detail[0]], self._all(term.args, frame), frame)
            case "operator":
                first = self._value(term.args[0], frame)
                return self._chain(first, term.detail, term.args[1:], frame)
            case "call":
                return self._call(term.detail, self._all(term.args, frame), frame)
            case "apply":
                passed = dict(zip(term.detail.takes, self._all(term.args[:-1], frame), strict=True))
                return self._value(term.args[-1], replace(frame, arguments=passed))
            case "aggregate":
                return self._aggregate(term, frame)

    def _all(self, terms: Sequence[Term], frame: _Frame) -> list[Vector]:
        return [self._value(term, frame) for term in terms]

    def _truths(self, value: Vector, frame: _Frame) -> Mask:
        """Mark the rows that are true, and stop those that have a gap."""
        if any(type(item) is Gap for item in value.palette):
            value = self._apply(Operation(bool), [value], frame)
        return value.where(lambda item: item is True)

    def _split(self, test: Vector, frame: _Frame) -> tuple[Ints, Ints]:
        """Return the places of the running rows for which a test is true, and of the others."""
        truths = self._truths(test, frame)
        running = frame.running()
        return np.flatnonzero(truths & running), np.flatnonzero(~truths & running)

    def _logic(self, word: str, terms: Sequence[Term], frame: _Frame) -> Vector:
        count, places, parts = len(frame), np.arange(len(frame)), []
        for term in terms[:-1]:
            true, false = self._split(self._value(term, frame), frame)
            settled, open_ = (false, true) if word == "and" else (true, false)
            parts.append((places[settled], Vector.constant(word == "or", len(settled))))
            places, frame = places[open_], frame.part(open_)
        return Vector.merged(count, [*parts, (places, self._value(terms[-1], frame))])

    def _chain(
        self, left: Vector, symbols: Sequence[str], terms: Sequence[Term], frame: _Frame
    ) -> Vector:
        """In `a < b < c`, `c` is worked out only where `a < b` holds."""
        right = self._value(terms[0], frame)
        found = self._apply(OPERATORS[symbols[0]], [left, right], frame)
        if len(symbols) == 1:
            return found
        true, _ = self._split(found, frame)
        rest = self._chain(right.take(true), symbols[1:], terms[1:], frame.part(true))
        return Vector.merged(len(frame), [(slice(None), found), (true, rest)])

    def _call(self, name: str, values: list[Vector], frame: _Frame) -> Vector:
        if name == "given":
            return self._given(values[0], frame)
        if name == "curve" and frame.members is not None:
            raise _ByRows  # a look-up is noted, and rows would not reach every member's
        if name in OF_TWO and len(values) == 2:
            return self._apply(OF_TWO[name], values, frame)
        run = FUNCTIONS[name].run or self._environment.function(name)
        return self._apply(CALLS.get(name) or Operation(run), values, frame)

    def _given(self, value: Vector, frame: _Frame) -> Vector:
        if any(type(item) is Gap and not item.absent for item in value.palette):
            return self._apply(Operation(given, _given_of_numbers), [value], frame)
        return Vector.of_truths(~value.where(_is_gap))

    def _apply(self, operation: Operation, values: Sequence[Vector], frame: _Frame) -> Vector:
        count = len(frame)
        arithmetic, parts = Arithmetic(count), []
        if operation.by_columns and count:
            parts.append((slice(None), operation.by_columns(arithmetic, *values)))
            if not arithmetic.lost.any():
                return parts[0][1]
        else:
            arithmetic.lost[:] = True
        left = np.flatnonzero(arithmetic.lost & frame.running())
        if len(left) < count:
            values = [value.take(left) for value in values]
        firsts, places = distinct(_keys(values, operation.stops_at_gaps))
        calls = zip(*(value.take(firsts).values() for value in values), strict=True)
        found = self._attempt(operation.by_rows, list(calls), frame.part(left), places)
        return Vector.merged(count, [*parts, (left, found)])

    def _attempt(
        self, function: Callable[..., Any], calls: Sequence[Any], frame: _Frame, places: Ints
    ) -> Vector:
        """Make each call, whose result is for the rows at its place. A gap stops those rows."""
        results, stops = [], np.full(len(calls), _RUNNING)
        for place, arguments in enumerate(calls):
            try:
                results.append(function(*arguments))
            except (Unknown, ZeroDivisionError) as error:
                results.append(None)
                stops[place] = len(self._gaps)
                self._gaps.append(error.gap if isinstance(error, Unknown) else DIVISION)
        if (stops != _RUNNING).any():
            frame.stops[frame.places] = stops[places]
        if len(results) == 1:
            return Vector.constant(results[0], len(places))
        return Vector.listing(results).take(places)

    def _aggregate(self, term: Term, frame: _Frame) -> Vector:
        name, count = term.detail[0], len(frame)
        places, pairs = self._pairs(term.detail[1], frame)
        chosen, _ = self._split(self._value(term.args[1], pairs), pairs)
        items = self._value(term.args[0], pairs.part(chosen))
        # A record stops at the gap of its first member that has one.
        stopped = np.flatnonzero(~pairs.running())
        spoilt, first = np.unique(places[stopped], return_index=True)
        frame.stops[frame.places[spoilt]] = pairs.stops[stopped[first]]
        more, places = self._all(term.args[2:], frame), places[chosen]

        arithmetic = Arithmetic(count)
        found = aggregate(name, arithmetic, items, places)
        left = np.flatnonzero(arithmetic.lost & frame.running())
        starts, ends = (np.searchsorted(places, left, side).tolist() for side in ("left", "right"))
        listed = list(items) if len(left) else []
        lists = [listed[start:end] for start, end in zip(starts, ends, strict=True)]
        calls = list(zip(lists, *(value.take(left) for value in more), strict=True))
        run: Any = AGGREGATES[name].run
        rest = self._attempt(run, calls, frame.part(left), np.arange(len(left)))
        return Vector.merged(count, [(slice(None), found), (left, rest)])

    def _pairs(self, rows: Rows, frame: _Frame) -> tuple[Ints, _Frame]:
        """Pair each running record with those it visits. The array has each pair's record."""
        groups, records = self._evaluator.groups(rows), frame.records()
        owners = groups.owners[records] if groups else np.full(len(frame), -1)
        alone = np.flatnonzero((owners < 0) & frame.running())
        if len(alone):  # the visit by rows raises the gap that says why there is no group
            calls = [(row,) for row in records[alone].tolist()]
            self._attempt(
                self._environment.rows(rows), calls, frame.part(alone), np.arange(len(alone))
            )
        places = members = np.flatnonzero(frame.running())
        if groups:
            sizes = groups.sizes[owners[places]]
            self._visits += int(sizes.sum())
            most = limits.VISITS.most
            if self._visits > most or sizes.sum() > _MOST_PAIRS or (sizes > isqrt(most)).any():
                raise _ByRows
            among, members = groups.pairs(owners[places])
            places = places[among]
        if rows.how == "others":
            is_other = members != records[places]
            places, members = places[is_other], members[is_other]
        arguments = {name: value.take(places) for name, value in frame.arguments.items()}
        pairs = _Frame.starting(len(places), records[places])
        return places, replace(pairs, members=members, arguments=arguments)


def _is_gap(value: Any) -> bool:
    return type(value) is Gap


def _given_of_numbers(arithmetic: Arithmetic, value: Vector) -> Vector:
    arithmetic.lost |= value.where(_is_gap)
    return Vector.constant(True, len(value))


def _keys(values: Sequence[Vector], stops_at_gaps: bool) -> list[Any]:
    """Return keys in which two rows agree only if the operation gives them one result."""
    keys = [value.codes for value in values]
    numbers = [key for value in values for key in value.keys()[1:] if not is_repeated(key)]
    if stops_at_gaps and numbers:
        has_gap = np.logical_or.reduce([value.where(_is_gap) for value in values])
        numbers = [np.where(has_gap, 0, key) for key in numbers]
    return keys + numbers
