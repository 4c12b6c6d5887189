"""One worksheet's XML, cell by cell."""

from functools import cached_property
from html import unescape

from capcode.editing.workbook.markup import Tag, find, find_all, rewrite
from capcode.files.workbooks.ranges import Range, cell_name, position_of
from capcode.files.workbooks.xlsx import YES

_READABLE_WIDTH = 22  # characters


class SheetXml:
    def __init__(self, xml: str) -> None:
        self._xml = xml
        self._rows: dict[int, Tag] = {}
        line = 0
        for row in find_all("row", xml):
            line = int(row.get("r", str(line + 1)))
            self._rows[line] = row
        self._cells: dict[int, dict[int, Tag]] = {}
        self._changed: set[int] = set()
        self.merged = [Range.parse(tag.get("ref")) for tag in find_all("mergeCell", xml)]

    def cells(self, line: int) -> dict[int, Tag]:
        """A row's cells by column. Each states its own place, so that others can be added."""
        if line not in self._cells:
            self._cells[line], column = {}, -1
            for cell in find_all("c", self._rows[line].content if line in self._rows else ""):
                column = position_of(cell.get("r"))[1] if cell.get("r") else column + 1
                self._cells[line][column] = (
                    cell if cell.get("r") else cell.set(r=cell_name(line, column))
                )
        return self._cells[line]

    def cell(self, line: int, column: int) -> Tag:
        """The cell, or an empty one in the style that Excel would give it."""
        if column in self.cells(line):
            return self.cells(line)[column]
        row, listed = self._rows[line], self._column(column)
        style = listed.get("style", "0") if listed else "0"
        if row.get("customFormat") in YES:
            style = row.get("s", "0")
        return row.sibling("c").set(r=cell_name(line, column), s=style)

    def put(self, line: int, column: int, cell: Tag) -> None:
        self.cells(line)[column] = cell
        self._changed.add(line)

    def reveal(self, column: int) -> bool:
        """Show a column if it is hidden, and say whether it was."""
        listed = self._column(column)
        if listed is None or not (
            listed.get("hidden") in YES or float(listed.get("width", "1")) == 0
        ):
            return False
        first, last, own = int(listed.get("min")), int(listed.get("max")), column + 1
        width = listed.get("width") if float(listed.get("width", "0")) else _READABLE_WIDTH
        pieces = [listed.set(min=own, max=own, hidden=None, width=width, customWidth=1)]
        if first < own:
            pieces.insert(0, listed.set(max=own - 1))
        if own < last:
            pieces.append(listed.set(min=own + 1))
        split = "".join(map(str, pieces))
        self._xml = rewrite("col", self._xml, lambda tag: split if tag == listed else None)
        return True

    def take_in(self, header_line: int, column: int) -> None:
        """Widen the used range to a new column, and the filter under that header too."""

        def widen_filter(tag: Tag) -> Tag | None:
            old = Range.parse(tag.get("ref"))
            if not (old.top <= header_line <= old.bottom and old.right < column):
                return None
            return widened(tag, column).holding(
                rewrite("sortState", tag.content, lambda s: widened(s, column))
            )

        self._xml = rewrite("dimension", self._xml, lambda tag: widened(tag, column), count=1)
        self._xml = rewrite("autoFilter", self._xml, widen_filter)

    @cached_property
    def drop_downs(self) -> list[tuple[list[Range], str]]:
        """Return the cells of each drop-down list, and the formula that gives its entries."""
        found = []
        for rule in find_all("dataValidation", self._xml):
            if rule.get("type") == "list" and (formula := find("formula1", rule.content)):
                # Excel keeps a list that is on another sheet in an extension, in this other form.
                inner, cells = find("f", formula.content), find("sqref", rule.content)
                positions = (cells.content if cells else rule.get("sqref")).split()
                found.append(
                    (
                        [Range.parse(text) for text in positions],
                        unescape((inner or formula).content),
                    )
                )
        return found

    def text(self) -> str:
        lines = iter(self._rows)

        def changed(row: Tag) -> Tag | None:
            if (line := next(lines, None)) not in self._changed or line is None:
                return None
            cells = self.cells(line)
            return row.set(spans=None).holding("".join(str(cells[at]) for at in sorted(cells)))

        return rewrite("row", self._xml, changed)

    def _column(self, column: int) -> Tag | None:
        head = self._xml.partition("sheetData")[0]
        spans = find_all("col", head)
        return next(
            (t for t in spans if int(t.get("min")) <= column + 1 <= int(t.get("max"))), None
        )


def widened(tag: Tag, column: int) -> Tag:
    """An element whose range reaches at least to this column."""
    old = Range.parse(tag.get("ref", "A1"))
    return tag.set(ref=old._replace(right=max(old.right, column)))
