"""The names by which a set of fields is recognised, and the names that are nearly those."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from capcode.files.cells import fold, tidy
from capcode.inputs.recognition.choices import Choices
from capcode.language.units import as_written, currencies, is_unit, parse_unit, scale
from capcode.rulebook.fields import Field

_UNIT_AT_END = re.compile(
    r"(.+?)(?:\s*[(\[](?:in )?([^()\[\]]+)[)\]]|[\s_,]+(?:in )?([^\s_,()]+(?:[ _]per[ _][^\s_]+)*)"
    r"|([%€£$]\S*))[\s*]*",
    re.I,
)
_BRACKETED = re.compile(r"[(\[](?:in )?([^()\[\]]+)[)\]]", re.I)
# Outside brackets, `min`, `day` and `t` are ordinary words, and the MW of "over 10 MW" is no unit.
_PLAINLY_A_UNIT = re.compile(
    r"(?:(?<![a-z0-9/])(?<![0-9] )|(?<=[a-z])(?=(?-i:[kMG]W)))"
    r"((?:[€£$]|eur|gbp|usd)/[a-z/]+|[kmg]wh?|(?:kilo|mega|giga)watts?|mins|minutes|%)(?![a-z/])",
    re.I,
)
_NO_UNIT_OF_FIGURES = re.compile(r"\b(per|nearest|a|an|one|each|every) \w+", re.I)
_SHORT = 6  # one letter turns a name shorter than this into many an ordinary word
_ACRONYM = 3  # letters; a shorter name is too like everything to be recognised
_STEM = 7
_ALIKE = 0.75
_FILLERS = frozenset({"id", "of", "on", "the", "in", "mw", "kw", "mwh", "h", "hours", "hour"})


class Match(NamedTuple):
    field: str
    unit: str = ""
    """A unit that the header gives, where it is not the field's own."""


class Near(NamedTuple):
    field: str
    slip: bool
    """Whether it is a slip of the hand away, rather than only alike."""


@dataclass(eq=False)
class Vocabulary:
    fields: Mapping[str, Field]
    choices: Choices = field(default_factory=Choices)
    ids: Sequence[str] = ()
    """The fields that name a record."""
    needed: Sequence[Collection[str]] = ()
    """A header has one field from each of these."""
    used: Collection[str] = ()
    """The fields that can change a result by being left out."""
    grouping: Collection[str] = ()
    """The fields that tie records to one another."""
    figures: Collection[str] = ()
    """The fields of figures. If a file lacks one, any unknown column of figures may be it."""
    extras: Collection[str] = ()
    """Headers, folded, that are known to hold nothing that is needed."""
    published: bool = False
    """Whether it is for publishers' files, in which other columns are to be expected."""

    def __post_init__(self) -> None:
        # "Output" alone may be MW or MWh, so a spelling can stand for several fields.
        self._names: dict[str, list[str]] = {}
        for name in self.fields:
            for spelling in set(map(fold, self._spellings(name))):
                self._names.setdefault(spelling, []).append(name)
        for name, declared in self.fields.items():
            self._names.setdefault(fold(declared.label or name), [name])
        self._names.update({fold(name): [name] for name in self.fields})
        self._seen: dict[str, Match | None] = {}
        for choice in self.choices.columns.values():
            choice.understood |= not choice.field or bool(self._by_name(choice.field))

    def match(self, header: str) -> Match | None:
        if header not in self._seen:
            if len(self._seen) > 100_000:
                self._seen.clear()
            self._seen[header] = self._match(tidy(header[:300]))
        return self._seen[header]

    def is_set_aside(self, header: str) -> bool:
        choice = self.choices.column(header)
        return choice is not None and not choice.field

    def heads(self, found: Collection[str]) -> bool:
        return all(any(name in found for name in group) for group in self.needed)

    def near(self, header: str) -> list[Near]:
        """The fields that an unknown header may have been meant for, the likeliest first."""
        header = header[:300]
        stem = split_unit(header)[0]
        texts, words = {fold(header), fold(stem)}, _words(header)
        found = []
        for name in self.fields:
            spellings = [name, self.fields[name].label or name, *self._spellings(name)]
            pairs = [(text, fold(spelling)) for text in texts for spelling in spellings]
            slip = any(_is_slip(text, known, header) for text, known in pairs)
            score = max(_similarity(text, known) for text, known in pairs)
            if slip or score >= _ALIKE or any(_is_within(s, words) for s in spellings):
                found.append((not slip, -score, Near(name, slip)))
        return [near for *_, near in sorted(found)]

    @cached_property
    def free_text(self) -> Collection[str]:
        """The fields that take any text at all, so that no value is a sign of one."""
        fields = self.fields.items()
        return {name for name, f in fields if f.type == "text" and (f.open or not f.choices)}

    def _spellings(self, name: str) -> list[str]:
        declared = self.fields[name]
        unit = declared.unit.lower().replace("/", "_per_")
        stems = {name.removesuffix(f"_{end}") for end in (unit, unit.partition("_")[0])}
        return [*sorted(stems - {name} or stems), *declared.aliases]

    def _match(self, header: str) -> Match | None:
        if (choice := self.choices.column(header)) is None:
            return self._by_name(header)
        choice.used = True
        if not choice.field:
            return None
        if (named := self._by_name(choice.field)) is None:
            return self._by_name(header)  # it may be meant for another kind of file
        return named if named.unit else self.as_field(header, named.field)

    def as_field(self, header: str, name: str) -> Match:
        """A header taken as this field, in any unit that it names.

        A unit that does not suit the field is kept, so that each value is refused with its cell.
        """
        declared = self.fields[name]
        if declared.type != "number" or not (spelling := unit_in(header, declared.unit)):
            return Match(name)
        return self._in_unit(name, spelling) or Match(name, spelling)

    def better_header(self, header: str, name: str) -> str:
        """Write a header that is recognised as this field, in the unit that `header` gives."""
        meant, declared = self.as_field(header, name), self.fields[name]
        written = re.search(re.escape(meant.unit), header, re.I)
        unit = (written[0] if written else meant.unit) or declared.unit
        ending = f" ({unit})" if unit else ""
        labelled = declared.label + ending
        return labelled if declared.label and self._by_name(labelled) == meant else name + ending

    def _by_name(self, header: str) -> Match | None:
        stem, spelling = split_unit(header)
        if len(names := self._names.get(fold(header), [])) == 1:
            # Folding drops a currency's symbol, which must still be the field's.
            symbol = re.search("[€£$]", header)
            if symbol and currencies(parse_unit(self.fields[names[0]].unit)):
                return self._in_unit(names[0], spelling if symbol[0] in spelling else symbol[0])
            return Match(names[0])
        found = (self._in_unit(name, spelling) for name in self._names.get(fold(stem), []))
        return min(filter(None, found), key=self._is_in_wrong_unit, default=None)

    def _is_in_wrong_unit(self, match: Match) -> bool:
        return bool(match.unit) and scale(match.unit, self.fields[match.field].unit) is None

    def _in_unit(self, name: str, spelling: str) -> Match | None:
        """A wrong currency is kept, so that each value is refused with its cell."""
        declared = self.fields[name]
        if declared.type != "number" or not spelling:
            return None
        if (size := scale(spelling, declared.unit)) is not None:
            return Match(name, "" if size == 1 else spelling)
        priced = currencies(parse_unit(declared.unit)) and currencies(as_written(spelling) or ())
        return Match(name, spelling) if priced else None


def split_unit(header: str) -> tuple[str, str]:
    """A header without its last word, and that word, which may be a unit."""
    parts = _UNIT_AT_END.fullmatch(header)
    return (parts[1], (parts[2] or parts[3] or parts[4]).lower().strip()) if parts else (header, "")


def unit_in(header: str, wanted: str) -> str:
    """The unit that a header gives, wherever in it that stands, for a field in `wanted`.

    Units that disagree are returned together, as a spelling that no field accepts.
    """
    last = split_unit(header)[1]
    bracketed = [text.lower().strip() for text in _BRACKETED.findall(header)]
    bare = [word.lower() for word in _PLAINLY_A_UNIT.findall(header)]
    stated = [spelling for spelling in (last, *bracketed) if is_unit(spelling)]
    named = stated + [word for word in bare if not any(word in text for text in stated)]
    suiting = {size: text for text in named if (size := scale(text, wanted)) is not None}
    if len(suiting) > 1:
        return " or ".join(suiting.values())
    return next(iter(suiting.values() or named), "")


def units_among_words(text: str) -> list[str]:
    """The units that a title or note gives for figures. "To the nearest kW" gives none."""
    text = _NO_UNIT_OF_FIGURES.sub("", text)
    named = [*_BRACKETED.findall(text), *_PLAINLY_A_UNIT.findall(text)]
    return [spelling for spelling in (name.lower().strip() for name in named) if is_unit(spelling)]


def _words(text: str) -> set[str]:
    """Their stems, so that commissioned and commissioning are one."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold()
    words = re.findall(r"[^\W_]+\.?", spaced)
    return {word[:_STEM] for word in words if word.rstrip(".") not in _FILLERS}


def _is_within(spelling: str, words: set[str]) -> bool:
    """Say whether a name is within a header, as "Commissioned" is in "Commissioned to date"."""
    known = _words(spelling)
    short = [word[:-1] for word in words if word.endswith(".") and len(word) > _ACRONYM]
    words = {
        next((k for k in known if k.startswith(w[:-1])), w) if w[:-1] in short else w for w in words
    }
    if known <= words:
        return len("".join(known)) >= _SHORT or (bool(known) and spelling.isupper())
    return len(words) > 1 and words <= known


def _similarity(text: str, known: str) -> float:
    matcher = SequenceMatcher(None, text, known)
    return matcher.ratio() if len(known) >= _SHORT and matcher.quick_ratio() >= _ALIKE else 0


def _is_slip(text: str, known: str, header: str) -> bool:
    """Say whether a header is a name with one letter added, dropped, changed or swapped, or
    the right name in a wrong unit.
    """
    if text == known:
        return is_unit(split_unit(header)[1]) or text == fold(header) or header.isupper()
    if abs(len(text) - len(known)) > 1 or len(known) < _ACRONYM:
        return False
    if len(known) == _ACRONYM and header.istitle():  # a word such as "Act" is no slip for ICT
        return False
    at = next((i for i, (a, b) in enumerate(zip(text, known, strict=False)) if a != b), None)
    if at is None:
        return True
    one, other = text[at:], known[at:]
    swapped = one[1::-1] + one[2:]
    return one[1:] == other[1:] or one[1:] == other or one == other[1:] or swapped == other
