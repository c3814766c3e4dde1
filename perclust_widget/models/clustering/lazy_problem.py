"""A lazy table as a problem to fit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...data.checks import counted
from ...data.column import Column
from ...data.lazy import LazyTable, present
from ...perception.cells import FINEST_RESOLUTION, distinct, refined_cells
from ...perception.lazy import EngineRows
from ...perception.space import AxisSpace
from .problem import FEW_ROWS, GRID_AXES, Problem

#: With more axes than a grid suits, the engine draws a sample of about this many rows.
SAMPLED_ROWS = 200_000

SpaceFor = Callable[[list[Column], list[tuple[float, float]]], AxisSpace]


def engine_problem(
    space: AxisSpace, rows: EngineRows, n_rows: int, resolution: int | str = "auto"
) -> Problem:
    """The problem that ``Problem.from_rows`` would pose, with the engine making the cells."""
    if isinstance(resolution, int):
        return Problem(space, rows.bin(resolution), None, exact=False)
    cells = rows.bin(FINEST_RESOLUTION) if n_rows <= FEW_ROWS else refined_cells(rows.bin)
    return Problem(space, cells, None, exact=len(cells) <= FEW_ROWS)


def lazy_problem(
    table: LazyTable, sample_weight: Any, resolution: int | str | None, space_for: SpaceFor
) -> Problem:
    """An estimator's problem. ``sample_weight`` names the column of weights."""
    if resolution is None:
        raise ValueError("resolution=None would fetch every row of a lazy table; use 'auto'.")
    if not isinstance(sample_weight, str | None):
        raise ValueError("With a lazy table, sample_weight must be the name of one of its columns.")
    names = [name for name in table.names if name != sample_weight]
    if not names:
        raise ValueError("X has no columns; at least one is needed.")
    columns = [
        table.describe(name, "X").require("X", "number", "date", "category") for name in names
    ]
    numbers, frame, weight = [table.number(name) for name in names], table.frame, None
    faults = {
        f"X: column {name!r} holds NaN or infinity in": present(number)
        for name, number in zip(names, numbers, strict=True)
    }
    tests = list(faults.items())
    if sample_weight is not None:
        table.describe(sample_weight, "sample_weight").require("sample_weight", "number")
        weight = table.number(sample_weight)
        fault = "sample_weight must be finite and not negative, and is not in"
        tests += [(fault, present(weight) & (weight >= 0)), ("", weight > 0)]
        frame = frame.filter(weight > 0)
    survey = table.survey(numbers, tests)
    for fault, count in survey.set_aside.items():
        if fault:
            raise ValueError(f"{fault} {counted(count, 'row')}. Drop or fill those rows.")
    if survey.n_kept == 0:
        raise ValueError("sample_weight is zero in every row; at least one must be positive.")

    space = space_for(columns, survey.ranges)
    if resolution != "auto" or len(columns) <= GRID_AXES:
        rows = EngineRows(frame, space.scales, numbers, survey.ranges, weight)
        return engine_problem(space, rows, survey.n_kept, resolution)
    drawn = table.sample([*numbers, *([] if weight is None else [weight])], SAMPLED_ROWS)
    mass = np.ones(len(drawn[0])) if weight is None else drawn.pop()
    cells = distinct(space.place(drawn)[mass > 0], mass[mass > 0])
    return Problem(space, cells, None, exact=len(cells) <= FEW_ROWS)
