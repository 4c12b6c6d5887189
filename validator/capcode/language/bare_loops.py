"""Parsing `largest(x for u in members, 3)`, whose loop Python would want in brackets of its own."""

import ast
import re
from bisect import bisect_left

_TOKEN = re.compile(rb"""'[^']*'|"[^"]*"|\bfor\b|[(),\[\]]""")


def parse_with_bare_loops(text: str) -> ast.expr:
    """Parse an expression. Every node has its place in `text`, without the added brackets."""
    if "largest" not in text:
        return ast.parse(text, mode="eval").body
    source = text.encode()
    additions = _missing_brackets(source)
    for place, bracket in reversed(additions):
        source = source[:place] + bracket + source[place:]
    tree = ast.parse(source.decode(), mode="eval").body
    added = [place + count for count, (place, _) in enumerate(additions)]
    for node in ast.walk(tree):
        if isinstance(node, ast.expr) and node.end_col_offset is not None:
            node.col_offset -= bisect_left(added, node.col_offset)
            node.end_col_offset -= bisect_left(added, node.end_col_offset)
    return tree


def _missing_brackets(source: bytes) -> list[tuple[int, bytes]]:
    found = []
    opened: list[tuple[int, bool]] = []  # where each open bracket ends, and whether a loop is in it
    for token in _TOKEN.finditer(source):
        if token[0] in (b"(", b"["):
            opened.append((token.end(), False))
        elif opened and token[0] in (b")", b"]"):
            opened.pop()
        elif opened and token[0] == b"for":
            opened[-1] = opened[-1][0], True
        elif opened and token[0] == b"," and opened[-1][1]:
            if source[: opened[-1][0] - 1].rstrip().endswith(b"largest"):
                found += [(opened[-1][0], b"("), (token.start(), b")")]
            opened[-1] = opened[-1][0], False
    return sorted(found)
