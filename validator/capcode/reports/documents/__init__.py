"""What each kind of result shows, and in what order."""

from importlib import import_module
from typing import Any

from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.common import other_notices

# By name, so that a check does not import the modules of a study.
_BUILDERS = {
    "CheckResult": "check",
    "Explanation": "explanation",
    "DiffResult": "diff",
    "Redline": "redline",
    "SweepResult": "sweep",
    "Exploration": "exploration",
    "DerateResult": "derate",
    "AdequacyResult": "adequacy",
    "RuleTests": "rule_tests",
    "SweepMap": "sweep_map",
    "RoundResult": "round",
    "FilesDiff": "files_diff",
    "Proof": "proof",
    "Reaches": "proof",
    "Verification": "verification",
}


def builder_of(result: Any) -> Any:
    """The module with its `build`, and perhaps its `grid`."""
    return import_module(f"{__name__}.{_BUILDERS[type(result).__name__]}")


def document_of(result: Any) -> Document:
    if isinstance(getattr(result, "document", None), Document):
        found: Document = result.document
        return found
    built: Document = builder_of(result).build(result)
    built.notices = [f"{notice.level}: {notice}" for notice in other_notices(result)]
    add_account(built, getattr(result, "unread", ()))
    return built
