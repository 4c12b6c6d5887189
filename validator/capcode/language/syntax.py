"""Formula text to a syntax tree. Python's parser reads it; nothing here runs it."""

import ast
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.language.bare_loops import parse_with_bare_loops
from capcode.language.hints import hint_for

Span = tuple[int, int]


_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")
_NO_CASE = "unknown('none of the cases holds')"


@dataclass(frozen=True)
class Branch:
    """One of the cases that a formula was put together from, with its places in that formula."""

    test: Span | None
    """It is None for the case that is taken otherwise."""
    result: Span
    location: Location
    citation: str = ""


@dataclass(frozen=True)
class Formula:
    """One line of text, and where it stands in its file."""

    text: str
    location: Location
    cases: tuple[Branch, ...] = ()

    @classmethod
    def of(cls, text: str, location: Location) -> "Formula":
        limits.FORMULA_CHARACTERS.enforce(len(text), location)
        return cls(" ".join(line.strip() for line in text.strip().splitlines()), location)

    @classmethod
    def of_cases(
        cls, cases: Sequence[tuple["Formula | None", "Formula", str]], location: Location
    ) -> "Formula":
        """Join each test, result and citation into one chain of `a if test else b`."""
        text, branches = "", []

        def add(part: Formula) -> Span:
            nonlocal text
            is_a_choice = isinstance(part.parse(), ast.IfExp | ast.Tuple | ast.Lambda)
            if "#" in _QUOTED.sub("", part.text):  # it would hide all the cases after it
                raise part.error((0, 1), "a case holds a comment", "Put it on a line of its own.")
            start = len(text)
            text += f"({part.text})" if is_a_choice else part.text
            return start, len(text)

        for test, result, citation in cases:
            taken, tested = add(result), None
            if test:
                text += " if "
                tested = add(test)
                text += " else "
            branches.append(Branch(tested, taken, result.location, citation))
        if cases[-1][0]:
            text += _NO_CASE
        return cls(text, location, tuple(branches))

    def case_at(self, span: Span) -> Branch | None:
        """Return the case whose test or result this span is, or is a part of."""
        for case in self.cases:
            if any(
                start <= span[0] and span[1] <= end
                for start, end in filter(None, (case.test, case.result))
            ):
                return case
        return None

    def parse(self) -> ast.expr:
        """Return the formula's tree, which is shared and must not be changed."""
        try:
            return _parsed(self.text)
        except SyntaxError as error:
            start = min(max((error.offset or len(self.text)) - 1, 0), len(self.text))
            remedy = "Check brackets and quotes. Compare with ==; choose with `a if test else b`."
            cause = f"the formula cannot be read: {error.msg}"
            raise self.error((start, start + 1), cause, remedy) from None
        except (RecursionError, MemoryError):
            raise limits.FORMULA_DEPTH.error(self.location) from None
        except ValueError:
            cause = "the formula holds a character that is not text"
            raise CapcodeError(cause, "Type it again.", self.location) from None

    def with_hint(self, error: CapcodeError) -> CapcodeError:
        """The same error, or a better one if the text shows a habit from elsewhere."""
        hint = hint_for(self.text) if error.location == self.location and error.excerpt else None
        # 2019-10-14 and min(1,250) are good arithmetic, unless the error is about them.
        apart = error.cause.startswith("unknown") and not re.search("[A-Z]", error.cause)
        return self.error(*hint) if hint and not apart else error.at(self.location)

    def span(self, node: ast.expr) -> Span:
        start, end = node.col_offset, node.end_col_offset or 0
        if self.text.isascii():
            return start, end
        encoded = self.text.encode()  # the parser counts bytes
        return len(encoded[:start].decode()), len(encoded[:end].decode())

    def error(self, span: Span, cause: str, remedy: str) -> CapcodeError:
        """An error that underlines part of the formula."""
        start, end = span
        first = max(0, start - 40)
        shown = self.text[first : first + 96]
        marks = "^" * max(1, min(end, first + 96) - start)
        excerpt = f"    {shown}\n    {' ' * (start - first)}{marks}"
        case = self.case_at(span)
        return CapcodeError(cause, remedy, case.location if case else self.location, excerpt)


@lru_cache(maxsize=4096)  # a function's body is checked again wherever it is called
def _parsed(text: str) -> ast.expr:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return parse_with_bare_loops(text)
