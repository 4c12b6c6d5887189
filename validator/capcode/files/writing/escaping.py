"""Keeping users' text as text, wherever a report ends up."""

import re

# Control characters, marks that reorder a line, and what XML cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_MARKUP = re.compile(r"[\\`*\[\]<>|#~$!&]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_MENTION = re.compile(r"(?<!\w)@")


def visible(text: str) -> str:
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def log_safe(line: str) -> str:
    """CI runners obey lines that start with `::` and anything after `##[`."""
    line = line.replace("##[", "## [").replace("##vso[", "## vso[")
    return line.replace("::", "'::", 1) if line.lstrip().startswith("::") else line


def markdown_text(text: str) -> str:
    return _MENTION.sub("@\u2060", _MARKUP.sub(r"\\\g<0>", visible(text)))


def spreadsheet_text(text: str) -> str:
    """A CSV cell that starts like a formula is run as one."""
    text = visible(text)
    return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") else text
