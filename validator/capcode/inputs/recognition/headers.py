"""Whether a row is a header, and which field each of its columns holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from capcode.files.cells import Cell, filled, fold, is_figure, tidy
from capcode.inputs.recognition.vocabulary import Match, Vocabulary, split_unit, unit_in
from capcode.language.units import is_unit, scale
from capcode.numeric.exact import ONE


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
    row: Sequence[Cell], below: Sequence[Cell], vocabularies: Sequence[Vocabulary]
) -> tuple[Header, int] | None:
    """The header that starts with this row, and how many rows it takes: one or two."""
    labels, lower = labels_of(row), labels_of(below)
    options = []
    for vocabulary in vocabularies:
        single, rows = Header.of(labels, vocabulary), 1
        if any(lower) and not any(map(is_figure, lower)):
            stacked, alone = _stacked(labels, lower, vocabulary), Header.of(lower, vocabulary)
            if _qualifies(alone) and not _qualifies(single) and stacked.fields <= alone.fields:
                return None  # this row is a title
            repeats = zip(stacked.labels, lower, strict=False)
            adds = not _qualifies(single) or any(label != low for label, low in repeats if low)
            if (stacked.fields > single.fields and adds) or _completes(stacked, single, lower):
                single, rows = stacked, 2
        if _qualifies(single):
            options.append((single, rows))
    return max(
        options, key=lambda option: (len(option[0].fields), _has_ids(option[0])), default=None
    )


def _qualifies(header: Header) -> bool:
    """A cover sheet may name a field or two, each with its value beside it."""
    vocabulary = header.vocabulary
    if len(header.fields) < min(2, len(vocabulary.fields)) or not vocabulary.heads(header.fields):
        return False
    beside = zip(header.matches, header.labels[1:], strict=False)
    valued = sum(bool(match) and is_figure(label) for match, label in beside)
    return valued * 2 < len(header.fields)


def _completes(stacked: Header, single: Header, lower: list[str]) -> bool:
    """A second row of units, or one that repeats merged names, belongs to the header."""
    pairs = zip(lower, [*single.labels, *[""] * len(lower)], strict=False)
    same = all(
        label == above or not _bare(label) or is_unit(_bare(label)) for label, above in pairs
    )
    return same and bool(filled(single.labels))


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
