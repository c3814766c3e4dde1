"""A designer's outline function, with its results checked, and outlines as they are sent."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..encoding import OUTLINE_RADIUS, ChannelValues

Outline = Callable[[np.ndarray], Any]

MAX_VERTICES = 64
#: An outline belongs in the unit disc. Corners may stick out this far, and all are then drawn less.
_MAX_REACH = 1.5
#: Outlines are made for so many marks at a time.
_BLOCK = 20_000
#: So many rows are also drawn alone, to see that they get the same outlines.
_PROBES = 3


class Drawing:
    """``name`` stands for the channel in errors. ``values`` are a table's, as rows by columns."""

    def __init__(self, name: str, outline: Outline, values: np.ndarray) -> None:
        self._name = name
        self._outline = outline
        self.n_vertices = 0
        self.n_vertices = self(values[:1]).shape[1]
        self.reach = 1.0
        for start in range(0, len(values), _BLOCK):
            self._survey(values[start : start + _BLOCK])

    def __call__(self, values: np.ndarray) -> np.ndarray:
        given = np.clip(values, 0, 1).astype(float, copy=False)
        try:
            with np.errstate(all="ignore"):
                found = np.asarray(self._outline(given))
            if found.dtype.kind == "c":
                raise TypeError("the vertices are complex")
            found = found.astype(float, copy=False)
        except Exception as error:
            raise ValueError(
                f"The outline of {self._name} raised {type(error).__name__}: {error}. It is called "
                f"with an array of rows × columns, here {given.shape}, and must return numbers."
            ) from error
        self._check_shape(found.shape, len(values))
        if not np.isfinite(found).all():
            row = np.isfinite(found).all(axis=(1, 2)).argmin()
            value = "NaN" if np.isnan(found[row]).any() else "infinity"
            raise ValueError(
                f"The outline of {self._name} returned {value} for the values "
                f"{values[row].round(4).tolist()}; it must be finite for all values from 0 to 1."
            )
        return found

    def channel_values(self, values: np.ndarray) -> ChannelValues:
        outlines = np.empty((len(values), self.n_vertices, 2), np.int8)
        for start in range(0, len(values), _BLOCK):
            block = slice(start, start + _BLOCK)
            shares = (self(values[block]) / self.reach).clip(-1, 1)
            outlines[block] = np.rint(shares * OUTLINE_RADIUS)
        return ChannelValues(outline=outlines, n_vertices=self.n_vertices)

    def _check_shape(self, shape: tuple[int, ...], n_rows: int) -> None:
        if len(shape) != 3 or shape[0] != n_rows or shape[2] != 2:
            raise ValueError(
                f"The outline of {self._name} must return rows × vertices × 2, here "
                f"({n_rows}, vertices, 2); found shape {shape}. np.stack([x, y], axis=-1) makes it."
            )
        if not 3 <= shape[1] <= MAX_VERTICES:
            raise ValueError(
                f"The outline of {self._name} must have from 3 to {MAX_VERTICES} vertices; "
                f"found {shape[1]:,}."
            )
        if self.n_vertices not in (0, shape[1]):
            raise ValueError(
                f"The outline of {self._name} must always have the same number of vertices; found "
                f"{self.n_vertices} and {shape[1]}. Repeat a vertex to make up the number."
            )

    def _survey(self, values: np.ndarray) -> None:
        outlines = self(values)
        self.reach = max(self.reach, float(np.hypot(*outlines.T).max()))
        if self.reach > _MAX_REACH:
            raise ValueError(
                f"The outline of {self._name} must stay within the unit disc; found a vertex "
                f"{self.reach:.3g} from (0, 0). Divide the vertices by that."
            )
        for row in np.linspace(0, len(values) - 1, _PROBES).astype(int):
            if not np.allclose(self(values[[row]])[0], outlines[row], atol=1e-6):
                raise ValueError(
                    f"The outline of {self._name} gave one row two different polygons. It must "
                    "depend on that row's values alone: not on other rows, and not on chance."
                )
