"""A text file's characters, and the way back to its own encoding."""

import codecs

from capcode.errors import CapcodeError
from capcode.files.reading import File

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

Splice = tuple[int, int, str]
"""The start and end of some text, and what takes its place."""


class TextFile:
    def __init__(self, file: File) -> None:
        self._file = file
        self._mark = next((mark for mark in _MARKS if file.data.startswith(mark)), b"")
        self._encoding = _MARKS.get(self._mark) or file.encoding(quiet=True)
        self.text = file.data[len(self._mark) :].decode(self._encoding)

    def spliced(self, splices: list[Splice]) -> File:
        """The file with these changes, which are in order and do not overlap."""
        pieces, done = [], 0
        for start, end, new in splices:
            pieces += [self.text[done:start], new]
            done = end
        try:
            data = ("".join(pieces) + self.text[done:]).encode(self._encoding)
        except UnicodeEncodeError:
            cause = f"a value has a character that {self._encoding} cannot hold"
            raise CapcodeError(cause, "Save the file as UTF-8.", self._file.location) from None
        return File(self._file.name, self._mark + data, self._file.log)
