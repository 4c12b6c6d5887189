"""Finding and changing XML as text. A parser would rewrite prefixes that Excel insists on."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache


@dataclass(frozen=True)
class Tag:
    """One element, whose attributes and content stay as they were written."""

    prefix: str
    name: str
    attributes: str = ""
    content: str = ""

    def get(self, name: str, default: str = "") -> str:
        found = re.search(rf"\s{name}\s*=\s*([\"'])(.*?)\1", self.attributes)
        return found[2] if found and found[2] else default

    def set(self, **values: object) -> "Tag":
        """The element with these attributes. None takes one away."""
        kept = re.sub(rf"\s(?:{'|'.join(values)})\s*=\s*([\"']).*?\1", "", self.attributes).rstrip()
        added = "".join(f' {name}="{value}"' for name, value in values.items() if value is not None)
        return replace(self, attributes=kept + added)

    def holding(self, content: object) -> "Tag":
        return replace(self, content=str(content))

    def sibling(self, name: str) -> "Tag":
        """A new element in the same namespace."""
        return Tag(self.prefix, name)

    def __str__(self) -> str:
        name = self.prefix + self.name
        if not self.content:
            return f"<{name}{self.attributes}/>"
        return f"<{name}{self.attributes}>{self.content}</{name}>"


@cache
def _pattern(name: str) -> re.Pattern[str]:
    attributes = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*+"""
    return re.compile(rf"<((?:\w+:)?){name}({attributes})\s*(?:/>|>(.*?)</\1{name}>)", re.S)


def find_all(name: str, xml: str) -> Iterator[Tag]:
    return (Tag(m[1], name, m[2], m[3] or "") for m in _pattern(name).finditer(xml))


def find(name: str, xml: str) -> Tag | None:
    return next(find_all(name, xml), None)


def rewrite(name: str, xml: str, change: Callable[[Tag], object], count: int = 0) -> str:
    """Put what `change` returns in place of each element. If that is None, its bytes are kept."""

    def changed(match: re.Match[str]) -> str:
        new = change(Tag(match[1], name, match[2], match[3] or ""))
        return match[0] if new is None else str(new)

    return _pattern(name).sub(changed, xml, count)
