"""Statistics of half-hourly readings, in which NaN is a gap and never a zero."""

from math import ceil, floor

import numpy as np
from numpy.typing import NDArray

from capcode.numeric.exact import Fraction, from_float
from capcode.numeric.outages import Floats


def percentile(readings: Floats, share: Fraction) -> Fraction | None:
    """Interpolated linearly between ranks. The rank is exact, so a tie is never lost to noise."""
    ordered = np.sort(readings[~np.isnan(readings)])
    if not len(ordered):
        return None
    rank = share * (len(ordered) - 1)
    low, high = (from_float(float(ordered[index])) for index in (floor(rank), ceil(rank)))
    return low + (high - low) * (rank - floor(rank))


def in_top_share(peaks: Floats, share: Fraction) -> NDArray[np.bool_]:
    """Which peaks are at or above the percentile that leaves this share above it."""
    ordered = np.sort(peaks[~np.isnan(peaks)])
    if not len(ordered):
        return np.zeros(len(peaks), bool)
    top: NDArray[np.bool_] = peaks >= ordered[ceil((1 - share) * (len(ordered) - 1))]
    return top


def mean(readings: Floats) -> Fraction | None:
    known = readings[~np.isnan(readings)]
    return from_float(float(known.mean())) if len(known) else None


def days_read(window: Floats) -> int:
    """`window` is days by periods."""
    return int((~np.isnan(window)).any(axis=1).sum())


def days_running(window: Floats) -> int:
    return int((window > 0).any(axis=1).sum())


def days_idle(window: Floats) -> int:
    """A day with a gap is not idle: the unit may have run in it."""
    return int((window <= 0).all(axis=1).sum())
