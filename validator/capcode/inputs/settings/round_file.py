"""What a round file may say."""

import re
from itertools import pairwise

from pydantic import Field as Key
from pydantic import field_validator

from capcode.files.models import Model, Scalar, Texts, Version

_FIRST = re.compile(r"(?i)(?:^|/)(?:first|original|initial)s?/?$")
_NUMBERED = re.compile(r"([^0-9]*)([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2})")


def _is_earlier(one: str, other: str) -> bool:
    """Return whether the names of two folders show the first to be the older."""
    if _FIRST.search(one) and not _FIRST.search(other):
        return True
    ours, theirs = (_NUMBERED.fullmatch(name.rstrip("/")) for name in (one, other))
    if not (ours and theirs and ours[1] == theirs[1]):
        return False
    return int(ours[2].replace("-", "")) < int(theirs[2].replace("-", ""))


class RoundFile(Model):
    format: Version = 1
    round: Scalar
    as_of: Scalar
    """The date of the letters, which also picks the version of the rules."""
    operator: str = ""
    """Who signs the letters."""
    rules: str | None = None
    tables: Texts = []
    submissions: Texts = Key(min_length=1)
    amendments: Texts = []
    """The folders of `submissions` whose files replace only the records that they hold."""
    references: dict[str, Texts] = Key({}, alias="with")
    decisions: str | None = None
    columns: dict[str, str] = {}
    skip: Texts = []
    stage: str | None = None
    senders: str | None = None
    """The file that says which participants each sender sends for."""
    closes: Scalar | None = None
    fixed: dict[str, Scalar] = {}
    """Values that hold for every record."""
    held: Texts = []
    """The operator's own rows of the kind that is submitted."""
    entered: Texts = []
    """Records that the operator enters for a participant."""
    letter: str | None = None
    """The file with the operator's own wording for the letters."""
    reference: Scalar = ""
    contact: str = ""
    review: str = ""
    """What the letters say of the right of review."""
    final: bool = False
    """Whether to write nothing while a matter is open."""

    @field_validator("submissions")
    @classmethod
    def _is_oldest_first(cls, folders: list[str]) -> list[str]:
        """Refuse names that show another order, since a later folder replaces an earlier one."""
        for one, following in pairwise(folders):
            if _is_earlier(following, one):
                raise ValueError(f"List the oldest folder first: {following} comes before {one}")
        return folders

    @property
    def placeholders(self) -> dict[str, str]:
        keys = ("operator", "reference", "contact", "review")
        return {key: getattr(self, key) for key in keys}

    @property
    def own_files(self) -> list[str]:
        """The operator's lists and wording, none of which a sender may see."""
        return [
            *filter(None, (self.decisions, self.senders, self.letter)),
            *self.held,
            *self.entered,
        ]
