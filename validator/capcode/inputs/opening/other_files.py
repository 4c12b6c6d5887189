"""Files that stand among submissions, and are known to be something else."""

from collections.abc import Callable

from capcode.errors import CapcodeError
from capcode.files.models import validate
from capcode.inputs.opening.sources import Source
from capcode.rulebook.models import ModificationFile


def other_kind_of_file(source: Source, is_table: Callable[[Source], bool]) -> str | None:
    tree = source.tree or {}
    if "json-schema.org" in str(tree.get("$schema")) and "properties" in tree:
        return "a JSON schema"
    if {"format", "inputs", "notices", "verdict", "summary"} <= set(tree):
        return "one of capcode's own reports"
    if is_table(source):
        return "a table of factors"
    try:
        validate(ModificationFile, tree, source.name)
    except CapcodeError:
        return None
    return "a modification"
