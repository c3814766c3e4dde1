"""Scales and cells as queries, so that an engine does the one pass over the rows."""

from collections.abc import Sequence
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ..data.lazy import fetch
from .cells import Cells, Grid
from .scales import Scale


def placed(scale: Scale, number: nw.Expr) -> nw.Expr:
    """``Scale.place`` as an expression, with the same operations in the same order."""
    if scale.kind == "log":
        number = number.log()
    elif scale.kind == "symlog":
        number = (number.abs() / scale.constant + 1).log() * (1 - 2 * (number < 0).cast(nw.Float64))
    origin, span = scale.line
    position = (number - origin) / span
    return position if scale.length == 1 else position * scale.length


class EngineRows:
    """Rows that an engine holds, as points with weights, inside a known box.

    ``frame`` has each axis's position in the column that ``axes`` names. Those in ``gapped`` may
    be null there.
    """

    def __init__(
        self,
        frame: Any,
        scales: Sequence[Scale],
        numbers: Sequence[nw.Expr],
        ranges: Sequence[tuple[float, float]],
        weight: nw.Expr | None = None,
        gapped: Sequence[int] = (),
    ) -> None:
        self.axes = [f"axis{i}" for i in range(len(scales))]
        self.numbers = list(numbers)
        self.gapped = {self.axes[i] for i in gapped}
        columns = dict(zip(self.axes, map(placed, scales, numbers), strict=True))
        self.frame = frame.with_columns(**columns, **({} if weight is None else {"mass": weight}))
        self._weighted = weight is not None
        ends = [scale.place(np.array(r)) for scale, r in zip(scales, ranges, strict=True)]
        self.low, self.high = np.sort(ends, axis=1).T

    def cell_keys(self, grid: Grid) -> dict[str, nw.Expr]:
        """A row's cell along each axis."""
        keys = {}
        for axis, low, density in zip(self.axes, grid.low, grid.density, strict=True):
            index = ((nw.col(axis) - float(low)) * float(density)).floor()
            keys[f"{axis}_cell"] = index.cast(nw.Int32)
        return keys

    def bin(self, resolution: int) -> Cells:
        """The cells that ``Grid.bin`` would give for the same rows in memory."""
        grid = Grid(self.low, self.high, resolution)
        keys = self.cell_keys(grid)
        sums = {"mass": nw.col("mass")} if self._weighted else {}
        for axis in self.axes:
            sums[axis] = nw.col(axis) * nw.col("mass") if self._weighted else nw.col(axis)
        grouped = self.frame.select(**keys, **sums).group_by(*keys)
        found = fetch(grouped.agg(nw.len().alias("count"), *(nw.col(name).sum() for name in sums)))
        order = np.lexsort([found[key] for key in reversed(keys)])
        mass = found["mass" if self._weighted else "count"][order]
        return Cells(np.array([found[axis][order] / mass for axis in self.axes]).T, mass)
