"""A plot of points in outline, for outputs whose widgets cannot start."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..base import theme
from ..base.centroids import Centroids
from .canvas import Canvas
from .frame import Frame

#: Only the heaviest discs are numbered.
_MAX_NUMBERS = 20
_NUMBER_ROOM = 40


class Points(Protocol):
    """``x`` and ``y`` run from 0 to 65535 along sides of length ``width`` and ``height``."""

    @property
    def width(self) -> float: ...
    @property
    def height(self) -> float: ...
    @property
    def x(self) -> np.ndarray: ...
    @property
    def y(self) -> np.ndarray: ...


def sketch_points(marks: Points, discs: Centroids, colors: Sequence[str]) -> bytes:
    """A PNG of the marks under their discs, each of which has a colour."""
    canvas = Canvas(marks.width, marks.height)
    x = marks.x * np.float32(marks.width / 65535)
    y = marks.y * np.float32(marks.height / 65535)
    canvas.dots(x, y, theme.DATA, 2 if len(x) < 3_000 else 0.9)
    for i in np.argsort(-discs.weight):
        canvas.disc(discs.x[i], discs.y[i], discs.unit_radius * discs.weight[i] ** 0.5, colors[i])
    return canvas.png()


def with_numbers(png: bytes, marks: Points, discs: Centroids) -> str:
    """An SVG of a sketch with its clusters' numbers."""
    frame = Frame.around(png)
    for i in np.argsort(-discs.weight)[:_MAX_NUMBERS]:
        place = discs.x[i] / marks.width, discs.y[i] / marks.height
        frame.text(*place, str(discs.number[i]), room=_NUMBER_ROOM, is_title=True)
    return frame.svg()
