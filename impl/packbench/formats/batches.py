"""Runs work on arrays in short batches, which share the cores and let Ctrl-C through."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

CELLS = 2**16  # in one batch
_MAX_THREADS = 4  # more would only wait for memory


def side_by_side(work: Callable[[Any], Any], batches: Sequence[Any]) -> list[Any]:
    if len(batches) < 3:
        return [work(batch) for batch in batches]
    # If the wait is interrupted, `map` cancels the batches that have not begun.
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MAX_THREADS), "packbench-read") as pool:
        return list(pool.map(work, batches))
