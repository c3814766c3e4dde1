"""A scatterplot's region, whose corners are values of its two columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...data.column import Column
from ..base.region import Region, finite, polygons_of, shaped_like


def _number(column: Column, value: Any) -> float:
    """On an axis of categories, a number is a position along it: 0, 1, 2 and between."""
    labels = [str(category) for category in column.categories]
    if labels and isinstance(value, int | float) and not isinstance(value, bool):
        return finite(value)
    return finite(labels.index(value) if value in labels else column.to_number("region", value))


def _written(column: Column, value: Any) -> float | str:
    """As the browser and ``to_code`` can both read it."""
    number = _number(column, value)
    if column.kind == "date":
        return f"{np.datetime64(round(number), 'ms')}Z"
    if column.categories and isinstance(value, str):
        return value
    return value if type(value) is int else number


def standard_region(region: list[Any], columns: Sequence[Column]) -> list[Any]:
    polygons = [
        [tuple(map(_written, columns, corner)) for corner in polygon]
        for polygon in polygons_of(region)
    ]
    return shaped_like(region, polygons)


def region_of(region: list[Any], columns: Sequence[Column]) -> Region:
    x, y = columns
    polygons = tuple(
        tuple((float(_number(x, u)), float(_number(y, v))) for u, v in polygon)
        for polygon in polygons_of(region)
    )
    return Region(x.name, y.name, polygons)
