"""Keeping Python's cycle collector out of the way while columns are built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_collection() -> Iterator[None]:
    """Columns hold millions of objects and no cycles, so frequent collection only costs time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000, 50, 100)
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # ages what was built, which spares the next collection
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(*thresholds)
