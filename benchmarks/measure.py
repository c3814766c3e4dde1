"""What every benchmark uses: a row of the table, a clock, and data."""

import os
import statistics
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Figure:
    """One row of the table. `met` is None for a figure that has no target."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None


class Skip(Exception):
    """A benchmark cannot run here, and says why."""


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The median time of some runs in seconds, and the last result."""
    times, result = [], None
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def peak_megabytes(work: Callable[[], Any]) -> float:
    """The most memory that Python and NumPy held at once, beyond what they held before."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def seconds(value: float) -> str:
    return f"{value * 1000:.0f} ms" if value < 0.9995 else f"{value:.3g} s"


def reference(name: str) -> Path:
    folder = os.environ.get("PERCLUST_REFERENCE_DATA")
    if not folder:
        raise Skip("PERCLUST_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder, name)


def blobs(n_rows: int, n_axes: int = 2, n_blobs: int = 30, seed: int = 0) -> np.ndarray:
    """Overlapping Gaussian blobs of unequal widths."""
    rng = np.random.default_rng(seed)
    centers, widths = rng.uniform(0, 10, (n_blobs, n_axes)), rng.uniform(0.2, 0.8, (n_blobs, 1))
    blob = rng.integers(n_blobs, size=n_rows)
    return centers[blob] + widths[blob] * rng.standard_normal((n_rows, n_axes))
