"""A workbook's table objects, which sort and filter only the columns that they hold."""

from dataclasses import dataclass

from capcode.editing.workbook.markup import Tag, find_all, rewrite
from capcode.editing.workbook.sheet import widened
from capcode.files.workbooks.ranges import Range
from capcode.files.workbooks.xlsx import Book, decoded


@dataclass
class Table:
    name: str
    sheet: str
    part: str
    xml: str
    cells: Range
    columns: list[str]
    is_query: bool
    """Whether its columns come from an outside source."""
    grown: bool = False

    def add_column(self, name: str) -> None:
        self.cells = self.cells._replace(right=self.cells.right + 1)
        self.columns.append(name)
        self.grown = True

        def longer(listing: Tag) -> Tag:
            last_id = max(int(tag.get("id")) for tag in find_all("tableColumn", listing.content))
            column = listing.sibling("tableColumn").set(id=last_id + 1, name=name)
            return listing.set(count=len(self.columns)).holding(f"{listing.content}{column}")

        self.xml = rewrite("tableColumns", self.xml, longer)
        for tag_name in ("table", "autoFilter", "sortState"):
            self.xml = rewrite(tag_name, self.xml, lambda tag: widened(tag, self.cells.right))


def tables_of(book: Book) -> list[Table]:
    found = []
    for sheet in book.sheets:
        for kind, part in book.package.links(sheet.part).values():
            if kind != "table":
                continue
            root = book.package.tree(part)
            columns = [decoded(c.attrib["name"]) for c in root.iterfind("{*}tableColumns/*")]
            name = root.get("displayName") or root.attrib["name"]
            xml, cells = book.package.read(part).decode(), Range.parse(root.attrib["ref"])
            is_query = root.get("tableType", "worksheet") != "worksheet"
            found.append(Table(name, sheet.name, part, xml, cells, columns, is_query))
    return found
