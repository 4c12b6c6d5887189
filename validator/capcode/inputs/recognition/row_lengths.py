"""The lengths of the rows of a CSV file. A cell too few or too many moves the values after it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from capcode.files.cells import Cell, is_blank, is_figure
from capcode.inputs.recognition.headers import Header
from capcode.inputs.recognition.rows import reads_as


class RowLengths:
    """What the rows under one header show about how their writer ends a row."""

    def __init__(self, header: Header) -> None:
        self._header = header
        self._lines: dict[int, list[Sequence[int]]] = defaultdict(list)
        """The runs of lines that have each length."""
        self._last_cells: dict[int, Cell] = {}
        """The last cell of each row that is shorter than the header, by line."""
        self._endings: set[tuple[int, bool]] = set()
        """The lengths of the rows that end in a value, each with whether that is a figure."""
        self._keeps_empty_cells = False

    def add_whole_rows(self, lines: Sequence[int], last_column: Sequence[Cell]) -> None:
        self._lines[self._header.width].append(lines)
        self._keeps_empty_cells |= bool(last_column.count(""))
        self._endings.add((self._header.width, is_figure(last_column[0])))

    def add_row(self, line: int, cells: Sequence[Cell]) -> None:
        runs = self._lines[len(cells)]
        if runs and isinstance(runs[-1], range) and runs[-1].stop == line:
            runs[-1] = range(runs[-1].start, line + 1)
        else:
            runs.append(range(line, line + 1))
        if len(cells) < self._header.width:
            self._last_cells[line] = cells[-1]
        if is_blank(cells[-1]):
            self._keeps_empty_cells = True
        else:
            self._endings.add((len(cells), is_figure(cells[-1])))

    def uneven(self, totals: Collection[int]) -> Iterator[tuple[int, list[int]]]:
        """Yield each length that may hide a lost or an added cell, with the lines that have it."""
        width = self._header.width
        for length, runs in sorted(self._lines.items()):
            if length == len(self._header.labels) or (length >= width and len(self._lines) == 1):
                continue
            lines = [line for line in chain.from_iterable(runs) if line not in totals]
            if length < width and not self._keeps_empty_cells:
                is_alone = len(lines) == 1 and len(self._lines) == 1
                lines = [line for line in lines if self._may_have_lost(line, length, is_alone)]
            if lines:
                yield length, lines

    def _may_have_lost(self, line: int, length: int, is_alone: bool) -> bool:
        """Return whether a short row's last value could stand where a row one longer ends.

        A file's only row shows no habit, so its value might belong in the next column.
        """
        header, last = self._header, self._last_cells[line]
        endings = {ending for ending in self._endings if ending[0] == length + 1}
        for longer, is_a_figure in {(length + 1, False)} if is_alone else endings:
            match = header.matches[longer - 1]
            if match and match.field not in header.vocabulary.free_text:
                return reads_as(header.vocabulary.fields[match.field], last)
            if is_figure(last) == is_a_figure:
                return True
        return False
