"""How much each axis counts in the distance between two lines."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..data.checks import check_number, listing, suggestion

#: By column name, or one for each column in order. A dict of text is no dict of anything hashable.
AxisWeights = Mapping[Any, float] | Sequence[float] | np.ndarray | None

MAX_WEIGHT = 1e6


def read_axis_weights(name: str, value: Any) -> dict[Hashable, float] | list[float]:
    """Checked numbers, by name or in order, as they were given."""
    if value is None:
        return {}
    if hasattr(value, "items"):
        return {
            axis: check_number(f"{name}[{axis!r}]", weight, 0, MAX_WEIGHT)
            for axis, weight in value.items()
        }
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise ValueError(f"{name} must be a dict such as {{'price': 2}}; found {value!r}.")
    return [check_number(f"Each of {name}", weight, 0, MAX_WEIGHT) for weight in value]


def weights_in_order(value: Any, axes: Sequence[Hashable]) -> tuple[float, ...] | None:
    """A weight for each of these axes, or None if all are 1."""
    weights = read_axis_weights("axis_weights", value)
    if isinstance(weights, dict):
        for name in weights:
            if name not in axes:
                advice = suggestion(name, axes) or f" The axes are {listing(axes)}."
                raise ValueError(f"axis_weights: {name!r} is not an axis.{advice}")
        weights = [weights.get(axis, 1.0) for axis in axes]
    if len(weights) != len(axes):
        raise ValueError(
            f"axis_weights must have one weight for each of the {len(axes)} axes, or be a dict by "
            f"name; found {len(weights)}."
        )
    if not any(weights):
        raise ValueError("axis_weights are all 0; at least one axis must have a weight above 0.")
    return None if set(weights) == {1} else tuple(weights)
