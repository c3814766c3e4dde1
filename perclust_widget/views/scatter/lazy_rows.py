"""A lazy table laid out on a scatterplot's screen, by two queries: its ranges, then its cells."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...data.lazy import LazyTable, all_of, present
from ...data.table import Table
from ...models.clustering.base import Clustering
from ...models.clustering.lazy_problem import engine_problem
from ...models.clustering.query import where_member
from ...perception.lazy import EngineRows
from ...perception.metric import Metric
from .rows import MISSING, WEIGHTLESS, AxisChoice, Frame, require_shown, screen_of

_NEGATIVE = "negative"


@dataclass(frozen=True, eq=False)
class LazyFrame(Frame):
    rows: EngineRows

    def membership(self, model: Clustering, clusters: list[int]) -> np.ndarray:
        raise ValueError(
            "membership would fetch every row of a lazy table. Use selected_rows(), which stays "
            "lazy, or model.predict_proba on rows that you have in memory."
        )

    def rows_from(self, table: Table, model: Clustering, clusters: list[int], least: float) -> Any:
        assert isinstance(table, LazyTable)
        return table.restored(where_member(self.rows, model, clusters, least))


def frame_lazily(
    table: LazyTable,
    axes: Sequence[AxisChoice],
    aspect: float | str,
    weight: Hashable | None,
    metric: Metric,
) -> LazyFrame:
    columns: list[Column] = [axis.check(table.describe(axis.name, axis.argument)) for axis in axes]
    numbers = [table.number(axis.name) for axis in axes]
    tests, mass = [], None
    if weight is not None:
        table.describe(weight, "weight").require("weight", "number")
        mass = table.number(weight)
        tests += [(MISSING, present(mass)), (_NEGATIVE, mass >= 0), (WEIGHTLESS, mass > 0)]
    for axis, column, number in zip(axes, columns, numbers, strict=True):
        tests += [(MISSING, present(number)), *axis.tests(column, number)]
    survey = table.survey(numbers, tests)
    if _NEGATIVE in survey.set_aside:
        raise ValueError(
            f"weight: column {weight!r} must not be negative; "
            f"it is in {counted(survey.set_aside[_NEGATIVE], 'row')}."
        )
    require_shown(survey.n_kept, survey.set_aside)
    screen = screen_of(axes, columns, survey.ranges, aspect, metric)
    frame = (
        table.frame.filter(all_of([test for _, test in tests])) if survey.set_aside else table.frame
    )
    rows = EngineRows(frame, screen.scales, numbers, survey.ranges, mass)
    problem = engine_problem(screen, rows, survey.n_kept)
    return LazyFrame(screen, problem, survey.n_rows, survey.set_aside, None, rows)
