"""Bundles of the drawn lines, for any order and flips of the axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.progress import progress
from ...models.bundling.field import Field, grid_program, solve_field
from ...models.bundling.forces import Settings
from ...models.bundling.lines import RESOLUTION, Bundles, bent
from ...models.bundling.program import Program
from ..base.wire import Int16

#: Two axes, the lower number first, and whether just one of them is flipped. Swapping the two or
#: flipping both only mirrors their bundles.
Pair = tuple[int, int, bool]


@dataclass(frozen=True)
class Arrangement:
    """The axes from left to right, and those that are upside down."""

    order: tuple[int, ...]
    flipped: frozenset[int]

    @property
    def pairs(self) -> list[Pair]:
        return [
            (min(a, b), max(a, b), (a in self.flipped) != (b in self.flipped))
            for a, b in zip(self.order, self.order[1:], strict=False)
        ]

    def heights(self, points: np.ndarray) -> np.ndarray:
        """Points as the screen has them."""
        return np.array(
            [1 - points[:, a] if a in self.flipped else points[:, a] for a in self.order]
        ).T


@dataclass(frozen=True, eq=False)
class PairField:
    """A pair's moves at the nodes of its grid, in 32,767ths of an axis."""

    first: int
    second: int
    opposed: bool
    moves: Int16


@dataclass(frozen=True, eq=False)
class FieldsScene:
    settings: Settings
    resolution: int
    pairs: list[PairField]


class Bundler:
    """Solves each pair of axes once. Those that differ only in straightness share ``programs``."""

    def __init__(
        self, points: np.ndarray, settings: Settings, programs: dict[Pair, Program]
    ) -> None:
        self._points = points
        self._settings = settings
        self._programs = programs
        self._fields: dict[Pair, Field] = {}

    def scene(self, pairs: Sequence[Pair]) -> FieldsScene:
        fields = [
            PairField(*pair, np.round(self._field(pair).moves * 32_767).astype(np.int16))
            for pair in progress(pairs, "Bundling")
        ]
        return FieldsScene(self._settings, RESOLUTION, fields)

    def bundles(self, arrangement: Arrangement) -> Bundles:
        def solve(gap: int) -> tuple[np.ndarray, float]:
            pair = arrangement.pairs[gap]
            field = self._field(pair)
            moves = field.moves_at(*self._ends(pair))
            moves = moves if arrangement.order[gap] == pair[0] else moves[:, ::-1]
            return -moves if pair[0] in arrangement.flipped else moves, field.energy

        return bent(arrangement.heights(self._points), self._settings, solve)

    def _field(self, pair: Pair) -> Field:
        if pair not in self._programs:
            self._programs[pair] = grid_program(*self._ends(pair), RESOLUTION, self._settings)
        if pair not in self._fields:
            self._fields[pair] = solve_field(self._programs[pair], self._settings.straightness)
        return self._fields[pair]

    def _ends(self, pair: Pair) -> tuple[np.ndarray, np.ndarray]:
        first, second = self._points[:, pair[0]], self._points[:, pair[1]]
        return first, 1 - second if pair[2] else second
