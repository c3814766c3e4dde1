"""The groups of a lazy table, by queries: which there are, then their cells."""

from collections.abc import Hashable

import narwhals.stable.v2 as nw
import numpy as np

from ...data.lazy import MAX_CATEGORIES, LazyTable, fetch, present, totals
from ...models.clustering.problem import FEW_ROWS
from ...perception.cells import FINEST_RESOLUTION, Grid, refined_cells
from ...perception.group_cells import N_POWERS, GroupCells
from .groups import EXACT_LIMIT, MAX_GROUPS, NO_VALUE, Groups, too_many_groups
from .rows import ScatterRows


def groups_in_engine(rows: ScatterRows, name: Hashable, is_weighted: bool) -> Groups:
    table = rows.table
    engine = rows.engine
    assert isinstance(table, LazyTable) and engine is not None
    column = table.with_words(name, "facet")
    if column.kind == "text" and table.word_counts(name) is None:
        raise too_many_groups(column, f"more than {MAX_CATEGORIES}")
    number = table.number(name)
    frame = engine.frame.with_columns(
        group=nw.when(present(number)).then(number).otherwise(nw.lit(NO_VALUE, nw.Float64))
    )
    listed = frame.select("group").group_by("group").agg(nw.len()).head(MAX_GROUPS + 1)
    values = np.sort(fetch(listed)["group"])
    if len(values) > MAX_GROUPS:
        raise too_many_groups(column, f"more than {MAX_GROUPS}")
    if (np.abs(values[values != NO_VALUE]) >= EXACT_LIMIT).any():
        raise ValueError(
            f"facet: column {name!r} holds numbers too long to tell apart in a query. "
            "Cast it to text in its engine first."
        )

    weight = None
    if is_weighted:  # over the greatest, so that no power overflows
        weight = nw.col("mass") / float(totals(frame, [nw.col("mass").max()])[0])
    powers = {} if weight is None else {f"power{n}": weight**n for n in range(1, N_POWERS)}
    sums = {axis: nw.col(axis) for axis in engine.axes} | powers

    def cells_at(resolution: int) -> GroupCells:
        grid = Grid(engine.low, engine.high, resolution)
        keys = {"group": nw.col("group"), **engine.cell_keys(grid)}
        grouped = frame.select(**keys, **sums).group_by(*keys)
        found = fetch(grouped.agg(nw.len().alias("count"), *(nw.col(each).sum() for each in sums)))
        order = np.lexsort([found[key] for key in keys])
        means = np.column_stack([found[axis] / found["count"] for axis in engine.axes])
        return GroupCells(
            places=means[order].clip(engine.low, engine.high),
            place=np.arange(len(order)),
            group=np.searchsorted(values, found["group"][order]),
            powers=np.array([found[each][order] for each in ("count", *powers)]),
            n_groups=len(values),
        ).on_grid(grid)

    cells = cells_at(FINEST_RESOLUTION) if rows.n_shown <= FEW_ROWS else refined_cells(cells_at)
    return Groups(column, values, cells, None)
