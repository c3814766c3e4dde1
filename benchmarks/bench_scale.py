"""Growth with the number of rows."""

import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import perclust_widget as pc
from benchmarks.bench_steps import step_time
from benchmarks.measure import Figure, blobs, peak_megabytes, seconds, timed

SIZES = 1_000_000, 10_000_000
BETAS = 10, 20, 50, 100, 200, 500, 1000


def cost(model: Any, n: int) -> list[float]:
    X = blobs(n)

    def fit() -> Any:
        return model(100).fit(X).labels_

    return [timed(fit)[0], peak_megabytes(fit)]


def growth() -> Iterator[Figure]:
    for model in pc.SoftClustering, pc.HardClustering:
        (short, small), (long, large) = (cost(model, n) for n in SIZES)
        yield Figure(
            f"`{model.__name__}`, from one to ten million rows",
            f"{seconds(short)} to {seconds(long)}: {long / short:.1f}×; "
            f"{small:.0f} to {large:.0f} MB: {large / small:.1f}×",
            "12× at most",
            max(long / short, large / small) <= 12,
        )


def beta_step(n: int) -> tuple[float, float]:
    """The median time to refit, and to refit and make the scene."""
    view = pc.Scatter(blobs(n), 0, 1, n_clusters=100)
    models = [view.model.with_params(beta=beta) for beta in BETAS]
    problem = view.picture.rows.problem
    refit = statistics.median(timed(partial(model.solve, problem))[0] for model in models)
    return refit, step_time(view, "beta", BETAS)


def beta_steps() -> Iterator[Figure]:
    (fit, step), (large_fit, large_step) = map(beta_step, SIZES)
    yield Figure(
        "The refit of a β step, k = 100, at one and at ten million rows",
        f"{seconds(fit)} and {seconds(large_fit)}",
        "no growth (10% is noise)",
        large_fit <= 1.1 * fit,
    )
    yield Figure(
        "The whole step in Python, memberships included",
        f"{seconds(step)} and {seconds(large_step)}",
        "50 ms",
        max(step, large_step) <= 0.05,
    )


def import_time() -> Iterator[Figure]:
    script = "import numpy, time; t = time.time(); import perclust_widget; print(time.time() - t)"
    runs = [float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(5)]
    added = statistics.median(runs)
    yield Figure("`import perclust_widget` after NumPy", seconds(added), "0.3 s", added < 0.3)


def run() -> Iterator[Figure]:
    for part in import_time, beta_steps, growth:
        yield from part()
