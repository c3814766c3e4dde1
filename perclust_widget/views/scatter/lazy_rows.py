"""A lazy table laid out on a scatterplot's screen, by two queries: its ranges, then its cells."""

from collections.abc import Hashable, Sequence

from ...data.checks import counted
from ...data.column import Column
from ...data.lazy import LazyTable, all_of, present
from ...models.clustering.lazy_problem import engine_problem
from ...perception.lazy import EngineRows
from ...perception.metric import Metric
from .axes import MISSING, WEIGHTLESS, AxisChoice, require_shown, screen_of
from .rows import ScatterRows

_NEGATIVE = "negative"


def lay_out_lazily(
    table: LazyTable,
    axes: Sequence[AxisChoice],
    aspect: float | str,
    weight: Hashable | None,
    metric: Metric,
) -> ScatterRows:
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
    engine = EngineRows(frame, screen.scales, numbers, survey.ranges, mass)
    return ScatterRows(
        table=table,
        shown=None,
        set_aside=survey.set_aside,
        engine=engine,
        screen=screen,
        problem=engine_problem(screen, engine, survey.n_kept),
    )
