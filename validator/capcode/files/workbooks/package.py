"""The parts of an .xlsx file, which is a zip archive of XML."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat

from capcode import limits
from capcode.files.reading import File


class Link(NamedTuple):
    kind: str
    part: str


def part_name(name: str) -> str:
    """Give a part one spelling, since programs differ in its case, slashes and escapes."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()


class Package:
    def __init__(self, file: File) -> None:
        self.file = file
        self._archive = zipfile.ZipFile(io.BytesIO(file.data))
        listed = self._archive.infolist()
        limits.WORKBOOK_BYTES.enforce(sum(entry.file_size for entry in listed), file.location)
        self.entries = {part_name(entry.filename): entry for entry in listed}
        if len(self.entries) < len(listed):  # other programs might read the other one
            raise ValueError("two parts have one name")

    def read(self, part: str) -> bytes:
        return self._archive.read(self.entries[part])

    def links(self, part: str) -> dict[str, Link]:
        """What a part refers to, by the ID that the part uses for it."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self.entries:
            return {}
        return {
            link.attrib["Id"]: Link(
                link.attrib["Type"].rpartition("/")[2],
                part_name(posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))),
            )
            for link in self.tree(listing)
        }

    def tree(self, part: str) -> Element:
        *_, (_, root) = iterparse(self._opened(part))
        return root

    def elements(self, part: str, *tags: str) -> Iterator[tuple[str, Element]]:
        """The elements with these tags, each of which is emptied once the next is asked for."""
        for _, element in iterparse(self._opened(part)):
            if (tag := local_name(element.tag)) in tags:
                yield tag, element
                element.clear()

    def _opened(self, part: str) -> io.BytesIO:
        """No workbook has a DOCTYPE, and only through one can entities expand without bound."""

        def refuse(*_: object) -> None:
            raise ValueError(part)

        def stop(*_: object) -> None:
            raise StopIteration

        data, prologue = self.read(part), expat.ParserCreate()
        prologue.StartDoctypeDeclHandler, prologue.StartElementHandler = refuse, stop
        with suppress(StopIteration):
            prologue.Parse(data, True)
        return io.BytesIO(data)


@cache
def local_name(tag: str) -> str:
    """A tag without its namespace, which differs between the usual and the Strict form."""
    return tag.rpartition("}")[2]
