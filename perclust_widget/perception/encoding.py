"""A channel with its scale fixed by one table: where values lie, and how they look."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..data.column import Column
from ..pickles import renaming
from .distances.base import ChannelDistance
from .distances.straight import Straight
from .scales import Scale

#: The vertices of an outline are whole numbers, with the unit disc at this radius.
OUTLINE_RADIUS = 127
#: The steps of lightness that a hue can take.
N_SHADES = 64


@dataclass(frozen=True, eq=False)
class ChannelValues:
    """How some marks are drawn, one value a mark. None stands for the plain mark."""

    color: NDArray[np.uint16] | None = None  # places in the palette
    palette: tuple[str, ...] | None = None  # "#rrggbb"; None for the theme's categories
    size: NDArray[np.float32] | None = None  # area, as a share of the largest
    shape: NDArray[np.uint8] | None = None  # places in SHAPES
    tilt: NDArray[np.float32] | None = None  # turns, clockwise from upright
    depth: NDArray[np.float32] | None = None  # from 0, on the page, to 1, nearest the eye
    ellipse: NDArray[np.float32] | None = None  # marks by (xx, xy, yy): from circle to outline
    outline: NDArray[np.int8] | None = None  # marks by vertices by (x, y), with y up
    n_vertices: int | None = None
    shade: NDArray[np.uint8] | None = None  # the step of lightness, where ``color`` is only a hue
    shades: tuple[str, ...] | None = None  # then these take the palette's place: hues by steps

    def __or__(self, other: "ChannelValues") -> "ChannelValues":
        return replace(self, **{k: v for k, v in vars(other).items() if v is not None})


@dataclass(frozen=True, eq=False)
class Legend:
    """Sample marks and their labels. A ramp has many samples, and labels for its two ends.

    ``missing`` is the colour of rows that have no value, beside a ramp.
    """

    samples: ChannelValues
    labels: tuple[str, ...]
    ramp: bool = False
    missing: str | None = None


class Encoding(ABC):
    """Places are axes by marks."""

    n_axes = 1
    #: Whether it has a place for a missing quantity.
    takes_gaps = False
    distance: ChannelDistance = Straight()

    __setstate__ = renaming(gauge="distance")

    @abstractmethod
    def place(self, columns: Sequence[Column]) -> np.ndarray:
        """Where the rows of these columns lie; NaN for a row that has no place."""

    @abstractmethod
    def read(self, places: np.ndarray) -> list[Column]:
        """The columns whose rows would lie at these places."""

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        return ChannelValues()

    def quantity(self) -> tuple[Column, Scale] | None:
        """What a colour bar of it measures, if it has one."""
        return None

    def legend(self) -> Legend:
        return Legend(ChannelValues(), ())


def bare(column: Column) -> Column:
    """A column's description, which keeps none of the user's rows alive."""
    return replace(column, values=np.empty(0))
