"""Running the same work by columns and by rows."""

import pytest

from capcode.columns import bulk
from capcode.language.values import Gap


def both_ways(work, fewest=1):
    """Returns what the work gives by columns, and by rows."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bulk, "FEWEST_ROWS", fewest)
        by_columns = work()
        patch.setenv("CAPCODE_BY_ROWS", "1")
        return by_columns, work()


def spelt_out(values):
    """Gaps cannot be compared, and True equals 1, so each value goes with its type."""
    return [
        (v.cause, v.reason, v.field) if type(v) is Gap else (type(v).__name__, v) for v in values
    ]
