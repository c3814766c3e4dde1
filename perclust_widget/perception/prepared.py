"""What a metric works out once for an array of points, such as its sorted axes."""

from collections.abc import Callable
from typing import Generic, TypeVar

import numpy as np

Preparation = TypeVar("Preparation")


class Prepared(Generic[Preparation]):
    """It keeps that of the last points, and that of the most, to which every fit comes back."""

    def __init__(self) -> None:
        self._kept: list[tuple[np.ndarray, Preparation]] = []

    def of(self, points: np.ndarray, prepare: Callable[[], Preparation]) -> Preparation:
        for known, found in self._kept:
            if known is points:
                return found
        largest = sorted(self._kept, key=lambda each: len(each[0]))[-1:]
        self._kept = [*largest, (points, prepare())]
        return self._kept[-1][1]
