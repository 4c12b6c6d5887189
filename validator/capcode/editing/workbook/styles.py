"""The styles of changed cells: each is the cell's own, with a yellow fill."""

from capcode.editing.workbook.markup import Tag, find, find_all, rewrite

GENERAL, SHORT_DATE = 0, 14
"""Number formats that every workbook has."""
_YELLOW = "FFFFF2A8"


class Styles:
    def __init__(self, xml: str) -> None:
        self.xml = xml
        self._twins: dict[tuple[int, int | None], int] = {}

    def marked(self, style: int, number_format: int | None = None) -> int:
        """The yellow twin of a style, with another number format if one is given."""
        if (style, number_format) not in self._twins:
            known = list(find_all("xf", self._list("cellXfs").content))
            twin = known[style if style < len(known) else 0].set(fillId=self._yellow(), applyFill=1)
            if number_format is not None:
                twin = twin.set(numFmtId=number_format, applyNumberFormat=1)
            self._twins[style, number_format] = self._entered("cellXfs", twin)
        return self._twins[style, number_format]

    def _yellow(self) -> int:
        fills = self._list("fills")
        colour = fills.sibling("fgColor").set(rgb=_YELLOW)
        pattern = fills.sibling("patternFill").set(patternType="solid").holding(colour)
        return self._entered("fills", fills.sibling("fill").holding(pattern))

    def _list(self, name: str) -> Tag:
        if (found := find(name, self.xml)) is None:
            raise ValueError(name)
        return found

    def _entered(self, name: str, entry: Tag) -> int:
        """The entry's number in that list, to which it is added unless it is there."""
        listing = self._list(name)
        known = list(find_all(entry.name, listing.content))
        if entry in known:
            return known.index(entry)
        longer = listing.set(count=len(known) + 1).holding(f"{listing.content}{entry}")
        self.xml = rewrite(name, self.xml, lambda _: longer, count=1)
        return len(known)
