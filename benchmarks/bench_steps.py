"""Views and their steps, in Python"""

import os
import statistics
import subprocess
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, reference, seconds, timed
from benchmarks.yardstick import Yardstick

_N_KERNELS = 4
# It imports and warms up, waits for the others, then prints its time for five views.
_KERNEL = """
import sys, time, perclust_widget as pc
from benchmarks.measure import blobs
rows = blobs(4_500)
pc.Scatter(rows[:99], 0, 1)
print(flush=True)
sys.stdin.readline()
start = time.perf_counter()
for _ in range(5):
    pc.Scatter(rows, 0, 1)
print((time.perf_counter() - start) / 5)
"""


def step_time(view: Any, name: str, values: Iterable[Any]) -> float:
    return statistics.median(timed(partial(view.update, **{name: v}), 1)[0] for v in values)


def n_bytes(record: Any) -> int:
    """What a record takes on the wire: its buffers, and the rest as text."""
    if isinstance(record, dict | list):
        return sum(map(n_bytes, record.values() if isinstance(record, dict) else record))
    return len(record if isinstance(record, bytes) else str(record))


def scatterplot(yardstick: Yardstick) -> Iterator[Figure]:
    view = pc.Scatter(pc.datasets.flights(), "distance", "delay", n_clusters=100)
    time = step_time(view, "n_clusters", range(99, 84, -1))
    yield yardstick.figure("A step of `n_clusters`, 200,000 flights, k near 100", time, 0.1)

    X = blobs(1_000_000)
    time = timed(lambda: pc.SoftClustering(100).fit(X).labels_, 5)[0]
    yield yardstick.figure("A soft fit of a million rows with labels, k = 100", time, 0.45)

    table = pd.DataFrame(X, columns=["x", "y"])
    table["quantity"] = table["x"] + np.random.default_rng(1).normal(0, 2, len(X))
    time, view = timed(lambda: pc.Scatter(table, "x", "y", color="quantity"))
    yield yardstick.figure("A million rows coloured by a quantity", time, 1.8)
    sent = n_bytes(view.get_state()) / 1e6
    yield Figure("Sent to the browser for them", f"{sent:.1f} MB", "4 MB", sent <= 4)


def kernels_at_once(**environment: str) -> float:
    inherited = {k: v for k, v in os.environ.items() if not k.endswith("_NUM_THREADS")}
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    start = partial(subprocess.Popen, [sys.executable, "-c", _KERNEL], **pipes)
    kernels = [start(env=inherited | environment) for _ in range(_N_KERNELS)]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        print(file=kernel.stdin, flush=True)
    return statistics.mean(float(kernel.communicate()[0]) for kernel in kernels)


def shared_machine() -> Iterator[Figure]:
    one_thread = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    runs = [(kernels_at_once(), kernels_at_once(**one_thread)) for _ in range(3)]
    usual, limited = np.median(runs, axis=0)
    yield Figure(
        "Four kernels at once, each a `Scatter` of 4,500 rows, against one BLAS thread in each",
        f"{seconds(usual)} against {seconds(limited)}: {usual / limited:.2f}×",
        "1.3×",
        bool(usual <= 1.3 * limited),
    )


def parallel(yardstick: Yardstick) -> Iterator[Figure]:
    diamonds = pd.read_csv(reference("tables/diamonds.csv.gz"))
    pc.Parallel(diamonds)
    time, view = timed(lambda: pc.Parallel(diamonds), 5)
    yield yardstick.figure("`Parallel` of 53,940 diamonds × 10 axes", time, 0.6)
    time = step_time(view, "n_clusters", (7, 8, 9, 10, 5, 4, 3))
    yield yardstick.figure("A step of its clusters", time, 0.3)
    view.mode = "bundles"
    time = step_time(view, "straightness", (0.02, 0.05, 0.15, 0.2, 0.3, 0.5, 0.7))
    yield yardstick.figure("A step of its straightness", time, 0.3)


def run() -> Iterator[Figure]:
    yardstick = Yardstick()
    yield yardstick.own_figure()
    yield from scatterplot(yardstick)
    yield from shared_machine()
    yield from parallel(yardstick)
