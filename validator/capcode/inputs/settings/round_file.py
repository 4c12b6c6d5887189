"""What a round file may say."""

from pydantic import Field as Key

from capcode.files.models import Model, Scalar, Texts, Version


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
    references: dict[str, Texts] = Key({}, alias="with")
    decisions: str | None = None
    columns: dict[str, str] = {}
    skip: Texts = []
