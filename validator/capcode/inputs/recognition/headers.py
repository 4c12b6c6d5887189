"""Whether a row is a header, and which field each of its columns holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile, zip_longest

from capcode.files.cells import Cell, filled, fold, is_figure, tidy
from capcode.inputs.recognition.vocabulary import Match, Vocabulary, split_unit, unit_in
from capcode.language.units import is_unit, scale
from capcode.numeric.exact import ONE

DEEPEST = 3
"""The most rows that a header may take."""


@dataclass(frozen=True, eq=False)
class Header:
    labels: Sequence[str]
    matches: Sequence[Match | None]
    vocabulary: Vocabulary

    @classmethod
    def of(cls, labels: Sequence[str], vocabulary: Vocabulary) -> "Header":
        matches = [vocabulary.match(label) for label in labels]
        if vocabulary.extras:  # "Auction" is the field, except beside "Auction Name"
            extra = [fold(label) in vocabulary.extras for label in labels]
            held = {m.field for m, spare in zip(matches, extra, strict=True) if m and not spare}
            pairs = zip(matches, extra, strict=True)
            matches = [None if spare and m and m.field in held else m for m, spare in pairs]
        return cls(labels, matches, vocabulary)

    @cached_property
    def fields(self) -> set[str]:
        return {match.field for match in self.matches if match}

    @cached_property
    def width(self) -> int:
        return max((index + 1 for index, label in enumerate(self.labels) if label), default=0)


def labels_of(row: Sequence[Cell]) -> list[str]:
    return [tidy(str(cell)[:300]) for cell in row]


def header_at(
    rows: Sequence[Sequence[Cell]], vocabularies: Sequence[Vocabulary]
) -> tuple[Header, int] | None:
    """Return the header that starts with the first of these rows, and how many rows it takes."""
    top, *below = map(labels_of, rows[:DEEPEST])
    lower = list(takewhile(lambda row: any(row) and not any(map(is_figure, row)), below))
    options = []
    for vocabulary in vocabularies:
        header, depth = _deepest(top, lower, vocabulary)
        if lower and not qualifies(Header.of(top, vocabulary)):
            without = _deepest(lower[0], lower[1:], vocabulary)[0]
            is_labelled = any(label.endswith(":") for label in top)  # as in "Participant:"
            if qualifies(without) and (is_labelled or header.fields <= without.fields):
                return None  # the first row is a title
        if qualifies(header):
            options.append((header, depth))
    return max(
        options, key=lambda option: (len(option[0].fields), _has_ids(option[0])), default=None
    )


def _deepest(top: list[str], lower: list[list[str]], vocabulary: Vocabulary) -> tuple[Header, int]:
    """Stack rows under the top one for as long as they add fields or units to it."""
    best, depth = Header.of(top, vocabulary), 1
    stacked = best
    for count, row in enumerate(lower, 2):
        stacked = _stacked(list(stacked.labels), row, vocabulary)
        repeats = zip(stacked.labels, row, strict=False)
        adds = not qualifies(best) or any(label != low for label, low in repeats if low)
        completes = depth == count - 1 and _completes(best, row, top)
        if completes or (stacked.fields > best.fields and adds):
            best, depth = stacked, count
    return best, depth


def qualifies(header: Header) -> bool:
    """Return whether it can head records. A cover sheet has a value beside each field."""
    vocabulary = header.vocabulary
    if len(header.fields) < min(2, len(vocabulary.fields)) or not vocabulary.heads(header.fields):
        return False
    beside = zip(header.matches, header.labels[1:], strict=False)
    valued = sum(bool(match) and is_figure(label) for match, label in beside)
    return valued * 2 < len(header.fields)


def _completes(header: Header, lower: list[str], top: list[str]) -> bool:
    """Return whether a row has only units, and names that are merged down from above."""
    columns = zip_longest(lower, header.labels, top, fillvalue="")
    same = all(low in above or not _bare(low) or is_unit(_bare(low)) for low, *above in columns)
    return same and bool(filled(header.labels))


def _stacked(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> Header:
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    labels, spanning = [], ""
    for above, below in zip(upper, lower, strict=True):
        spanning = above or spanning
        joined = f"{spanning} {below}".strip()
        tries = [joined, below, below if not above or not is_unit(_bare(below)) else joined]
        if below == above or not _bare(below) or _repeats_unit(above, below, vocabulary):
            tries = [above]
        unit = unit_in(spanning, "")
        if below and unit and not is_unit(_bare(below)):
            # "Capacity (kW)" over "Total", or over a whole name
            tries[:0] = [f"{split_unit(spanning)[0]} {below} {unit}", f"{below} {unit}"]
        unknown = joined if above and len(tries) > 1 else tries[-1]
        labels.append(next((text for text in tries if vocabulary.match(text)), unknown))
    return Header.of(labels, vocabulary)


def _repeats_unit(above: str, below: str, vocabulary: Vocabulary) -> bool:
    match = vocabulary.match(above)
    if match is None or match.unit:
        return False
    return scale(_bare(below), vocabulary.fields[match.field].unit) == ONE


def _bare(label: str) -> str:
    return label.strip(" ()[]-–—*").removeprefix("in ")


def _has_ids(header: Header) -> bool:
    return bool(header.vocabulary.ids) and header.fields.issuperset(header.vocabulary.ids)
