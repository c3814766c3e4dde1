"""Colour, compared in CIELab."""

from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from ...data.checks import suggests_keywords
from ...data.column import Column
from ...internal import internal
from .. import color
from ..distances.lookup import Ramp
from ..distances.searched import Searched
from ..encoding import ChannelValues, Encoding
from ..scales import ScaleKind
from ._magnitude import STEPS, Magnitude, Shades

_FORMULAS = {1976: color.delta_e_1976, 2000: color.delta_e_2000}
#: Beyond this many distinct colours, marks are drawn with five bits a band.
_MAX_EXACT = 4_096


class Color(Magnitude):
    """A quantity along a colour map, or a column of colours. The distance is ΔE over 100.

    The centre is the best of the map's 256 colours; for a column of colours, the best of all.

    Parameters
    ----------
    column : column name
        The name of a column of numbers, dates, ordered categories or CSS colours.
    weight : float, default 1
        Its weight in a ``Distortion``.
    colors : str or list of str, default "viridis"
        The name of a colour map, or a list of CSS colours to blend between.
    delta_e : {2000, 1976}, default 2000
        The year of the CIE's formula.
    scale : {"linear", "log", "symlog"}, default "linear"
        How values are spaced. Distances are measured after the scale.
    domain : pair of values, optional
        The values at the map's two ends; by default, the least and the greatest.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> seen = pc.Distortion([pc.channels.Color("c", delta_e=1976)])
    >>> seen.pairwise({"c": ["black", "white"]})[0].round(6).tolist()
    [0.0, 1.0]
    """

    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 1,
        colors: str | Sequence[str] = "viridis",
        delta_e: Literal[1976, 2000] = 2000,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        super().__init__(column, weight=weight, scale=scale, domain=domain)
        if delta_e not in tuple(_FORMULAS):
            raise ValueError(f"delta_e must be 1976 or 2000; found {delta_e!r}.")
        self.delta_e = int(delta_e)
        listed = isinstance(colors, Iterable) and not isinstance(colors, str)
        self.colors = tuple(color.to_hex("colors", c) for c in colors) if listed else str(colors)
        if len(self.colors) < 2:
            raise ValueError(f"colors must name a map or list two or more; found {colors!r}.")
        _ramp(self.colors, self.delta_e)

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        if _holds_colors(columns[0]):
            return [("missing or infinite", columns[0], np.isfinite(columns[0].values))]
        return super().find_flaws(columns)

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        if _holds_colors(columns[0]):
            return _Literal(columns[0], self.delta_e)
        palette, distance = _ramp(self.colors, self.delta_e)
        encoding = Shades(columns[0], self._scale(columns[0]), palette)
        encoding.distance = distance
        return encoding


def _holds_colors(column: Column) -> bool:
    """Text must be colours. Categories are, if all of them can be read so."""
    if column.kind != "category":
        return column.kind == "text"
    try:
        return all(isinstance(c, str) and color.to_hex("Color", c) for c in column.categories)
    except ValueError:
        return False


@lru_cache(maxsize=8)
def _ramp(colors: str | tuple[str, ...], delta_e: int) -> tuple[tuple[str, ...], Ramp]:
    rgb = color.color_map("colors", colors, STEPS)
    lab = color.rgb_to_lab(rgb)
    table = _FORMULAS[delta_e](lab[:, :, None], lab[:, None, :]) / 100
    return color.hex_of(rgb), Ramp(table, is_metric=delta_e == 1976)


def _scaled_delta_e(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return color.delta_e_2000(a * 100, b * 100) / 100


class _Literal(Encoding):
    """Three axes: CIELab over 100."""

    n_axes = 3

    def __init__(self, column: Column, delta_e: int) -> None:
        self._name = column.name
        if delta_e == 2000:
            self.distance = Searched(_scaled_delta_e)

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        column = columns[0].require("Color", "text", "category")
        used, places = np.unique(column.values.astype(int), return_inverse=True)
        owner = f"Color (for categories, use Hue): column {column.name!r}"
        colors = (color.to_hex(owner, column.categories[code]) for code in used)
        return color.rgb_to_lab(color.rgb_of(colors))[:, places] / 100

    def read(self, places: np.ndarray) -> list[Column]:
        names, codes = np.unique(color.hex_of(color.lab_to_rgb(places * 100)), return_inverse=True)
        return [Column(self._name, "text", codes.astype(float), tuple(names.tolist()))]

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        rgb = color.lab_to_rgb(places * 100)
        for top in (255, 31):
            levels = np.rint(rgb * top)
            packed = (levels[0] * 256 + levels[1]) * 256 + levels[2]
            _, first, codes = np.unique(packed, return_index=True, return_inverse=True)
            if len(first) <= _MAX_EXACT:
                break
        return ChannelValues(
            color=codes.astype(np.uint16), palette=color.hex_of(levels[:, first] / top)
        )
