"""Comparing groups

A false alarm is a run in which any difference between random groups is marked.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, reference, seconds, timed

_RUNS = 1_000
_MAX_ALARMS = 0.02


def _false_alarms(name: str, table: Any, n_groups: int, **options: Any) -> Figure:
    rng = np.random.default_rng(0)
    columns = {column: table[column].to_numpy() for column in table}
    shuffles = {f"run {i}": rng.integers(n_groups, size=len(table)) for i in range(_RUNS)}
    view = pc.Scatter(columns | shuffles, *list(table)[:2], **options)
    alarms = 0
    for run in shuffles:
        view.facet = run
        alarms += bool(view.picture.differences.verdict.any())
    view.close()
    what = f"False alarms in {_RUNS:,} runs: {name}, {n_groups} random groups"
    return Figure(what, f"{alarms / _RUNS:.1%}", "at most 2%", alarms <= _MAX_ALARMS * _RUNS)


def run() -> Iterator[Figure]:
    import pandas as pd

    penguins = pc.datasets.penguins()[["bill_length_mm", "bill_depth_mm"]]
    yield _false_alarms("penguins", penguins, 3)
    yield _false_alarms("penguins in hard clusters", penguins, 24, hard=True)
    gapminder = pd.read_csv(reference("tables/gapminder.csv"))[["gdpPercap", "lifeExp", "pop"]]
    yield _false_alarms("gapminder", gapminder, 12, x_scale="log")
    yield _false_alarms("gapminder weighted by population", gapminder, 5, weight="pop")

    x, y = blobs(1_000_000).T
    table = {"x": x, "y": y, "group": np.arange(len(x)) % 12}
    plain, _ = timed(lambda: pc.Scatter(table, "x", "y").close())
    took, _ = timed(lambda: pc.Scatter(table, "x", "y", facet="group").close())
    what = "Scatter of a million rows in 12 groups, against the same with no groups"
    yield Figure(what, f"{seconds(took)} against {seconds(plain)}")
