"""A unit in a title, a note or a column of units, where a column was read in another unit."""

import re
from collections.abc import Sequence

from capcode.files.cells import Cell, filled
from capcode.inputs.recognition.blocks import Block
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.vocabulary import unit_in, units_among_words
from capcode.language.units import is_unit, scale

_IN_A_UNIT = re.compile(r"(?i)\bin (?:[kmg]w|min)")
_IN_THOUSANDS = re.compile(
    r"(?i)\b(?:figures|values|amounts) (?:are )?in (?:thousand|million|'?000)"
)


def unit_against_header(
    block: Block, note: Sequence[Cell], *, is_far: bool
) -> tuple[str, str] | None:
    """Return a note's text and a column's header, if the two disagree about that column's unit.

    A note that `is_far` from the block, as on a cover sheet, speaks only for columns with no unit.
    """
    for text in labels_of(filled(note)):
        if _IN_THOUSANDS.search(text) and (amounts := _columns_with_units(block)):
            return text, block.label(amounts[0])
        for said in units_among_words(text):
            for label in map(block.label, _columns_at_odds(block, said)):
                if not (is_far and (said == "%" or unit_in(label, ""))):
                    return text, label
    return None


def unit_in_spare_column(block: Block, column: int) -> tuple[int, str, str] | None:
    """A line, its unit and a column's header, if a column of units or notes disagrees with it."""
    first_lines = {str(cell): line for line, cell in reversed(block.spare[column].items())}
    are_units = all(is_unit(text) for text in first_lines)
    for text, line in sorted(first_lines.items(), key=lambda pair: pair[1]):
        if are_units and (columns := _columns_at_odds(block, text.lower().strip())):
            return line, text, block.label(columns[0])
        if _IN_A_UNIT.search(text) and (found := unit_against_header(block, [text], is_far=True)):
            return line, *found
    return None


def _columns_with_units(block: Block) -> list[int]:
    return [at for name, at in block.positions.items() if block.header.vocabulary.fields[name].unit]


def _columns_at_odds(block: Block, said: str) -> list[int]:
    fields = block.header.vocabulary.fields
    units = {at: fields[n].unit for n, at in block.positions.items() if fields[n].type == "number"}
    silent = [at for at in units if not unit_in(block.label(at), units[at])]
    if said == "%":
        return [at for at in silent if not units[at] and at not in block.percent_columns]
    suited = [at for at in units if scale(said, units[at]) is not None]
    if not suited:  # energy may be meant for a column of power
        return [at for at in silent if units[at] and scale(said, f"{units[at]} h") is not None]
    others = [at for at in suited if not _is_in(block, at, said, units[at])]
    if others == suited:
        return others
    return [at for at in others if at in silent]  # the note may be about the columns that agree


def _is_in(block: Block, column: int, said: str, unit: str) -> bool:
    return scale(said, unit) == scale(block.unit(column) or unit, unit)
