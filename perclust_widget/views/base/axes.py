"""An axis as the browser draws it."""

from dataclasses import dataclass, replace

import numpy as np

from ...data.column import Column, Kind
from ...perception.scales import Scale, ScaleKind


@dataclass(frozen=True)
class AxisScene:
    """``low`` and ``high`` are the values at the two ends, as in ``Column.values``.

    ``constant`` is where a symlog scale bends, as in ``Scale``.
    """

    title: str
    kind: Kind
    scale: ScaleKind
    low: float
    high: float
    categories: tuple[str, ...]
    constant: float = 1.0


def axis_scene(column: Column, scale: Scale) -> AxisScene:
    low, high = scale.low, scale.high
    if low == high:
        if scale.kind == "symlog":  # other ends would bend it elsewhere
            scale = replace(scale, kind="linear")
        low, high = scale.read(np.array([0, scale.length])).tolist()
    categories = tuple(str(category) for category in column.categories)
    return AxisScene(column.title, column.kind, scale.kind, low, high, categories, scale.constant)


def scaled_title(axis: AxisScene, *notes: str) -> str:
    """The title, with a scale that is not linear. js/src/core/axes.ts has the same rule."""
    scales = [] if axis.scale == "linear" else [axis.scale]
    if not (scales or notes):
        return axis.title
    # Brackets, as around a unit, are not followed by a second pair.
    if "(" in axis.title or "[" in axis.title:
        return ", ".join([axis.title, *(f"{scale} scale" for scale in scales), *notes])
    return f"{axis.title} ({', '.join([*scales, *notes])})"
