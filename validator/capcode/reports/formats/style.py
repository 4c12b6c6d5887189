"""How much of a report to show, and how."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    everything: bool = False
    """Whether to show long lists whole."""
    colour: bool = False
    width: int = 100
    notices: bool = True
    """False where the notices are printed beside the report."""
    inputs: bool = False
    """Whether a check's flat table carries the fields that were read."""
