"""The operator's own wording for its letters: Markdown with a few placeholders. No code runs."""

import re

from capcode.errors import CapcodeError, Location, suggest
from capcode.files.reading import File

PLACEHOLDER = re.compile(r"\{([A-Za-z_]+)\}")
SECTIONS = ("results", "reasons")
"""These stand for whole parts of the letter, and each other placeholder for a few words."""
_ALWAYS = ("name", "round", "date", *SECTIONS)


def read_wording(file: File, given: dict[str, str]) -> str:
    """`given` has the round's keys that may be placeholders too."""
    text = file.text()
    seen = set()
    for match in PLACEHOLDER.finditer(text):
        name, at = match[1], Location(file.name, text.count("\n", 0, match.start()) + 1)
        if name not in _ALWAYS and name not in given:
            remedy = suggest(name, [*_ALWAYS, *given])
            raise CapcodeError(f"there is no placeholder {match[0]}", remedy, at)
        if name in given and not given[name]:
            remedy = f"Add `{name}:` to the round file, or take the placeholder out."
            raise CapcodeError(f"{match[0]} would be left empty", remedy, at)
        if name in SECTIONS and name in seen:
            raise CapcodeError(f"{match[0]} stands twice", "Keep one.", at)
        seen.add(name)
    return text
