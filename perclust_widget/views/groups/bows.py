"""The way of an arrow between two discs, in pixels. js/src/groups/join-shapes.ts has the same."""

import math
from dataclasses import dataclass

import numpy as np

#: A join bows by this share of its length, and a short one by so many pixels less a quarter of it.
_BOW = 0.11
_SHORT_BOW = 24
#: Clear of both discs, a shaft is at least this long, plus so many times its width.
_MIN_SHAFT = 14
_SHAFT_PER_WIDTH = 4
#: Until it is, the bow grows by this factor.
_BOW_GROWTH = 1.05


@dataclass(frozen=True)
class Bow:
    """A part of a circle from one disc's middle to another's, which is ``length`` away."""

    length: float
    height: float

    @property
    def radius(self) -> float:
        return (self.length**2 / 4 + self.height**2) / (2 * self.height)

    @property
    def angle(self) -> float:
        """How far it turns."""
        return 4 * math.atan2(self.height, self.length / 2)

    def turn_within(self, pixels: float) -> float:
        """How far it turns until it is so many pixels from its end."""
        return 2 * math.asin(min(pixels / (2 * self.radius), 1))

    def clear_length(self, reaches: tuple[float, float]) -> float:
        """How far it runs outside the given reaches round its two ends."""
        first, last = map(self.turn_within, reaches)
        # If one disc holds the other's middle, it hides a part at that end too.
        unused = 2 * math.pi - self.angle
        hidden = max(first, last - unused) + max(last, first - unused)
        return self.radius * (self.angle - hidden)

    def points(self, reaches: tuple[float, float], count: int) -> np.ndarray:
        """From one reach to the other: how far each point is ahead of the start, and aside."""
        first, last = map(self.turn_within, reaches)
        turns = np.linspace(first, self.angle - last, count) - self.angle / 2
        ahead = self.length / 2 + self.radius * np.sin(turns)
        return np.column_stack([ahead, self.height - self.radius * (1 - np.cos(turns))])


def clear_bow(length: float, reaches: tuple[float, float], width: float) -> Bow:
    """The flattest bow that gives an arrow of this width a clear shaft."""
    bow = Bow(length, max(_BOW * length, _SHORT_BOW - length / 4))
    while bow.clear_length(reaches) < _MIN_SHAFT + _SHAFT_PER_WIDTH * width:
        bow = Bow(length, bow.height * _BOW_GROWTH)
    return bow
