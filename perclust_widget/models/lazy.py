"""A lazy table as a problem to fit, and a fitted model as a filter on it."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from operator import add
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ..data.checks import counted
from ..data.column import Column
from ..data.lazy import LazyTable, present
from ..perception.cells import FINEST_RESOLUTION, distinct, refined_cells
from ..perception.lazy import EngineRows
from ..perception.minkowski import ManhattanWithMean
from ..perception.space import AxisSpace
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


def where_member(
    frame: Any, axes: Sequence[str], model: Any, clusters: Sequence[int], least: float
) -> Any:
    """The rows of a frame whose membership of these clusters is above 0 and at least ``least``."""
    chosen = np.isin(model._numbers, clusters)
    if chosen.all():
        return frame
    if not chosen.any():
        return frame.filter(nw.col(axes[0]).is_null())
    hard = math.isinf(model.beta_)
    scores = {}
    for number, centre in zip(model._numbers, model._centres.tolist(), strict=True):
        distance = _distance(model._space.metric, axes, centre)
        prior = math.log(max(model.weights_[number], 1e-300))
        scores[f"score{number}"] = distance * -1 if hard else distance * -model.beta_ + prior
    inside, outside = (np.array(list(scores))[mask].tolist() for mask in (chosen, ~chosen))
    frame = frame.with_columns(**scores)
    if hard:
        return frame.filter(nw.max_horizontal(inside) >= nw.max_horizontal(outside))
    frame = frame.with_columns(best=nw.max_horizontal(list(scores)))
    ours, theirs = (
        _total([(nw.col(score) - nw.col("best")).exp() for score in side])
        for side in (inside, outside)
    )
    frame = frame.with_columns(ours=ours, theirs=theirs)
    return frame.filter(nw.col("ours") / (nw.col("ours") + nw.col("theirs")) >= least)


def _distance(metric: Any, axes: Sequence[str], centre: Sequence[float]) -> nw.Expr:
    gaps = [nw.col(axis) - at for axis, at in zip(axes, centre, strict=True)]
    if isinstance(metric, ManhattanWithMean):
        return reduce(add, [gap.abs() for gap in gaps])
    squares = reduce(add, [gap * gap for gap in gaps])
    return squares if metric.power == 2 else squares.sqrt()


def _total(terms: list[nw.Expr]) -> nw.Expr:
    """A sum by halves, since engines limit how deep an expression may be."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half else terms[0]
