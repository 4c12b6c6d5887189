"""Exact, cited checks of capacity-market submissions against versioned YAML rules.

The names below are the public interface. Each is imported on first use, so that checking a
submission does not load the numeric engine.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import capcode.studies  # noqa: F401 (its engines register their functions)
from capcode.evaluation import notebooks as _notebooks
from capcode.version import __version__

if TYPE_CHECKING:
    from capcode.api.checks import check
    from capcode.api.comparisons import diff, explore
    from capcode.api.explanations import explain
    from capcode.api.filling import FillResult, fill
    from capcode.api.proofs import paper, prove, reaches
    from capcode.api.studies import adequacy, derate
    from capcode.api.sweeps import sweep
    from capcode.comparison.diff import DiffResult
    from capcode.comparison.files_diff import FilesDiff
    from capcode.comparison.redline import Redline
    from capcode.errors import CapcodeError
    from capcode.evaluation.check_result import CheckResult
    from capcode.evaluation.result import Result
    from capcode.explanation.steps import Explanation
    from capcode.inputs.settings.decisions import Waiver
    from capcode.proof.explore import Exploration
    from capcode.proof.paper import Paper
    from capcode.proof.reaches import Reaches
    from capcode.proof.results import Proof
    from capcode.reports.round_folder import round, verify
    from capcode.rounds.archives.verification import Verification
    from capcode.rounds.results import RoundResult
    from capcode.studies.adequacy.result import AdequacyResult
    from capcode.studies.results import DerateResult
    from capcode.sweeps.flips import SweepResult
    from capcode.sweeps.maps import SweepMap

__all__ = [
    "AdequacyResult",
    "CapcodeError",
    "CheckResult",
    "DerateResult",
    "DiffResult",
    "Explanation",
    "Exploration",
    "FilesDiff",
    "FillResult",
    "Paper",
    "Proof",
    "Reaches",
    "Redline",
    "RoundResult",
    "SweepMap",
    "SweepResult",
    "Verification",
    "Waiver",
    "__version__",
    "adequacy",
    "check",
    "derate",
    "diff",
    "explain",
    "explore",
    "fill",
    "paper",
    "prove",
    "reaches",
    "round",
    "sweep",
    "verify",
]

_HOMES = {
    "api.checks": ("check",),
    "api.explanations": ("explain", "Explanation"),
    "api.comparisons": (
        "diff",
        "explore",
        "DiffResult",
        "Exploration",
        "FilesDiff",
        "Redline",
    ),
    "api.filling": ("fill", "FillResult"),
    "api.proofs": ("paper", "prove", "reaches", "Paper", "Proof", "Reaches"),
    "reports.round_folder": ("round", "verify", "RoundResult", "Verification"),
    "api.studies": ("adequacy", "derate", "DerateResult"),
    "studies.adequacy.result": ("AdequacyResult",),
    "api.sweeps": ("sweep", "SweepMap", "SweepResult"),
    "errors": ("CapcodeError",),
    "evaluation.check_result": ("CheckResult",),
    "inputs.settings.decisions": ("Waiver",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"capcode.{module}"), name)
    raise AttributeError(f"module 'capcode' has no attribute '{name}'")


def _notebook_view(result: "Result") -> str:
    from capcode.reports.formats.notebook import fragment

    return fragment(result)


_notebooks.use_view(_notebook_view)


def __dir__() -> list[str]:
    return __all__
