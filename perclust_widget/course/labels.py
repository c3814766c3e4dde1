"""Finds room for a label beside each dot."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .svg import FONT_SIZE

#: An average letter is about this much of the font's size in width.
LETTER_WIDTH = 0.6
#: The pixels to leave free around a dot's center.
DOT_ROOM = 7
#: The pixels between the places that are tried.
STEP = 4


@dataclass(frozen=True)
class Label:
    center: np.ndarray
    half_size: np.ndarray

    def nearest(self, point: np.ndarray) -> np.ndarray:
        """The point of the label's box that is nearest to another point."""
        return np.clip(point, self.center - self.half_size, self.center + self.half_size)


def place_labels(dots: np.ndarray, texts: Sequence[str], frame: np.ndarray) -> list[Label]:
    """Give each text in turn the nearest place that covers no dot and no earlier label."""
    grid = np.mgrid[0 : frame[0] : STEP, 0 : frame[1] : STEP].reshape(2, -1).T
    taken = [Label(dot, np.full(2, DOT_ROOM)) for dot in dots]
    for dot, text in zip(dots, texts, strict=True):
        half_size = np.array([LETTER_WIDTH * len(text), 1.3]) * FONT_SIZE / 2
        is_free = np.all((grid >= half_size) & (grid <= frame - half_size), axis=1)
        for other in taken:
            is_free &= np.any(np.abs(grid - other.center) >= half_size + other.half_size, axis=1)
        if not is_free.any():
            raise ValueError(f"There is no room for the label {text!r}; use fewer words.")
        free = grid[is_free]
        # The second term centers the label on its dot where several places are equally near.
        offsets = np.abs(free - dot)
        gaps = np.hypot(*np.maximum(offsets - half_size, 0).T) + 0.1 * np.hypot(*offsets.T)
        taken.append(Label(free[gaps.argmin()], half_size))
    return taken[len(dots) :]
