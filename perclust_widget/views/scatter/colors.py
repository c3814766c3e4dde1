"""The colours that a scatterplot's marks have in exports."""

from typing import Any

import numpy as np

from ...perception.encoding import N_SHADES, ChannelValues
from ..base import theme


def color_places(
    values: ChannelValues, marks: Any = slice(None), codes: np.ndarray | None = None
) -> tuple[tuple[str, ...], np.ndarray]:
    """A palette, and some marks' places in it. ``codes`` replaces their ``color``, as in a pie."""
    assert values.color is not None
    places = (values.color[marks] if codes is None else codes).astype(np.intp)
    if values.shade is None or values.shades is None:
        return values.palette or theme.CATEGORY_COLORS, places
    return values.shades, places * N_SHADES + values.shade[marks]


def colors_of(
    values: ChannelValues, marks: Any = slice(None), codes: np.ndarray | None = None
) -> list[str]:
    """One for each mark; none if colour carries no data."""
    if values.color is None:
        return []
    palette, places = color_places(values, marks, codes)
    return [palette[place] for place in places.tolist()]
