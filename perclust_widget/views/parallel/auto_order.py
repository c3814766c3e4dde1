"""The order and the flips that ``order="auto"`` gives the axes."""

from collections.abc import Hashable
from dataclasses import dataclass

from ...models.axis_order import arrange_axes
from .rows import ParallelRows


@dataclass(frozen=True)
class AutoOrder:
    """Axis numbers from left to right, and those that are upside down."""

    order: list[int]
    flipped: list[int]

    def options(self, rows: ParallelRows) -> dict[str, list[Hashable]]:
        names = [column.name for column in rows.columns]
        return {
            "columns": [names[axis] for axis in self.order],
            "flipped": [names[axis] for axis in self.flipped],
        }


def auto_order(rows: ParallelRows) -> AutoOrder:
    return AutoOrder(*arrange_axes(rows.drawn_points, [column.nominal for column in rows.columns]))
