"""A plot of points in outline, without labels, for outputs whose widgets cannot start."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..base import theme
from ..base.centroids import Centroids
from .canvas import Canvas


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
