"""How much of a report to show, and how."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    everything: bool = False
    """Whether to show long lists whole."""
    colour: bool = False
    width: int = 100
    notices: bool = True
    """Whether the report holds the notices. It does not if they are printed beside it."""
    inputs: bool = False
    """Whether a check's flat table carries the fields that were read."""
