"""Telling a round file from a submission, without loading the modules that run a round."""

import os
import re
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files.paths.confinement import permitted
from capcode.files.reading import TREE_SUFFIXES, File, Log, file_bytes
from capcode.files.trees import read_tree
from capcode.rulebook.models import LIST_KEY

_ROUND_KEY = re.compile(rb"""\bround["']?\s*:""")


def is_round_file(path: Path) -> bool:
    permitted(path)
    if path.suffix.lower() not in TREE_SUFFIXES or not os.path.isfile(path):
        return False
    try:
        data = file_bytes(path, Location(path.name))
        if not _ROUND_KEY.search(data.replace(b"\0", b"")):  # so a long submission is parsed once
            return False
        tree = read_tree(File(path.name, data, Log()))
    except CapcodeError:  # it is then opened as a submission, which says what is wrong
        return False
    return isinstance(tree, dict) and "round" in tree and LIST_KEY not in tree
