"""A lazy table as lines: a sample is fitted and drawn; the engine gives bands and counts."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import compress
from operator import or_

import narwhals.stable.v2 as nw
import numpy as np

from ...data.lazy import LazyTable, all_of, present, total, totals
from ...perception.lazy import EngineRows
from ...perception.scales import Scale, ScaleKind
from .rows import (
    ParallelRows,
    draws_all,
    no_place,
    placeable,
    sample_size,
    scaled_columns,
    telling_axes,
    without_values,
)


def lay_out_lazily(
    table: LazyTable, names: Sequence[Hashable], kinds: Mapping[Hashable, ScaleKind]
) -> ParallelRows:
    """Two queries: the ranges and counts, then the sample."""
    axes = scaled_columns(table, names, kinds)
    numbers = [table.number(name) for name in names]
    fits = [
        all_of([present(number), number > 0]) if kind == "log" else present(number)
        for number, (_, kind) in zip(numbers, axes, strict=True)
    ]
    values = {f"v{i}": nw.when(fits[i]).then(number) for i, number in enumerate(numbers)}
    frame = table.frame.with_columns(**values)
    has_any = reduce(or_, [~nw.col(key).is_null() for key in values])
    odd = [
        (~ok & all_of([number.abs() >= 0, ~number.is_nan()])).cast(nw.Float64)
        for number, ok in zip(numbers, fits, strict=True)
    ]
    facts = [(nw.col(key).min(), nw.col(key).max(), nw.col(key).count()) for key in values]
    found = totals(
        frame.with_columns(shown=has_any.cast(nw.Float64), odd=total(odd)),
        [nw.len(), nw.col("shown").sum(), nw.col("odd").sum(), *(f for fs in facts for f in fs)],
    )
    if found[0] == 0:
        raise ValueError("The table is empty; at least one row is needed.")
    n_rows, n_shown, n_unplaced = (int(count) for count in found[:3])
    table.n_rows = n_rows
    scales = []
    for (column, kind), (low, high, count) in zip(axes, found[3:].reshape(-1, 3), strict=True):
        if count == 0:
            raise no_place(column, kind)
        scales.append(Scale(float(low), float(high), kind))
    counts = found[5::3]
    telling = telling_axes(scales)
    if not all(telling) and counts[telling].max() < n_shown:
        has_any = reduce(or_, [~nw.col(key).is_null() for key in compress(values, telling)])
        recount = totals(
            frame.filter(has_any), [nw.len(), *(nw.col(key).count() for key in values)]
        )
        n_shown = int(recount[0])
        counts = recount[1:]

    size = n_rows if draws_all(n_rows, len(axes)) else sample_size(len(axes))
    drawn = np.array(table.sample(numbers, min(size * n_rows // n_shown, 10 * size)))
    # Engines return rows in any order, and the picture must not depend on it.
    drawn = drawn[:, np.lexsort(drawn)]
    points = np.array(
        [
            scale.place(np.where(placeable(own, scale.kind), own, np.nan))
            for own, scale in zip(drawn, scales, strict=True)
        ]
    )
    kept = ~np.isnan(points[telling]).all(axis=0)
    if not kept.any():
        raise ValueError(
            f"Only {n_shown:,} of {n_rows:,} rows have a value, too few to sample; "
            "filter the others out in the engine first."
        )
    n_gaps = tuple(n_shown - int(count) for count in counts)
    engine = EngineRows(
        frame.filter(has_any) if n_shown < n_rows else frame,
        scales,
        [nw.col(key) for key in values],
        [(scale.low, scale.high) for scale in scales],
        gapped=np.flatnonzero(n_gaps).tolist(),
    )
    return ParallelRows(
        table=table,
        shown=None,
        set_aside=without_values(n_rows - n_shown, scales),
        engine=engine,
        columns=tuple(
            replace(c, values=own[kept]) for (c, _), own in zip(axes, drawn, strict=True)
        ),
        scales=tuple(scales),
        points=points.compress(kept, axis=1).T,
        n_gaps=n_gaps,
        n_unplaced=n_unplaced,
    )
