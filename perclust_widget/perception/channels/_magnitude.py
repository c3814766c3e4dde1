"""A channel that shows one quantity between two ends."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.checks import check_choice, suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..encoding import ChannelValues, Legend
from ..scales import SCALE_KINDS, Scale, ScaleKind
from ._numbers import Numbers, check_domain, log_flaws, scale_for
from .channel import Channel

#: The colours of a ramp, as many as a screen has levels.
STEPS = 256


class Magnitude(Channel):
    @suggests_keywords
    def __init__(
        self,
        column: Hashable,
        *,
        weight: float = 1,
        scale: ScaleKind = "linear",
        domain: Sequence[Any] | None = None,
    ) -> None:
        self._show([column], weight)
        self.scale = check_choice("scale", scale, SCALE_KINDS)
        self.domain = check_domain("domain", domain)

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return False

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        return super().find_flaws(columns) + log_flaws(self.scale, columns[0])

    def _scale(self, column: Column) -> Scale:
        return scale_for(column, self.scale, self.domain)


class Amounts(Numbers):
    """One axis on 0..1. A value beyond an end looks like that end, so it lies there."""

    #: Where the legend's samples lie along the scale.
    samples: tuple[float, ...] = (0, 0.5, 1)

    def __init__(self, column: Column, scale: Scale) -> None:
        super().__init__([column], [scale])

    def place(self, columns: Sequence[Column]) -> np.ndarray:
        return super().place(columns).clip(0, 1)

    def legend(self) -> Legend:
        places, labels = self.keyed()
        return Legend(self.channel_values(places), labels)

    def keyed(self) -> tuple[np.ndarray, tuple[str, ...]]:
        """The places and the labels of the legend's samples."""
        column, scale = self.columns[0], self.scales[0]
        shares = np.array(self.samples if scale.low != scale.high else [0.5], dtype=float)
        values = np.array(list(dict.fromkeys(self._rounded(scale.read(shares)).tolist())))
        places = self.place([replace(column, values=values)])
        return places, tuple(column.texts(values))

    def _rounded(self, values: np.ndarray) -> np.ndarray:
        """Values with the digits that a legend needs."""
        kind, scale = self.columns[0].kind, self.scales[0]
        span = abs(scale.high - scale.low)
        if kind == "date":
            step = 86_400_000 if span > 20 * 86_400_000 else 1_000
            return np.round(values / step) * step
        if kind == "category":
            return np.round(values)
        if span == 0:
            return values
        digits = 3 + max(int(np.log10(max(abs(scale.low), abs(scale.high)) / span)), 0)
        values = np.where((abs(values) < span * 1e-12) & (scale.kind != "log"), 0, values)
        return np.array([float(f"{value:.{digits}g}") for value in values.tolist()])


class Shades(Amounts):
    """Amounts drawn as the colours of a ramp."""

    samples = (0, 1)

    def __init__(self, column: Column, scale: Scale, palette: tuple[str, ...]) -> None:
        super().__init__(column, scale)
        self.palette = palette

    def channel_values(self, places: np.ndarray) -> ChannelValues:
        steps = np.rint(places[0].clip(0, 1) * (len(self.palette) - 1))
        return ChannelValues(color=steps.astype(np.uint16), palette=self.palette)

    def quantity(self) -> tuple[Column, Scale]:
        return self.columns[0], self.scales[0]

    def legend(self) -> Legend:
        ends = super().legend()
        if len(ends.labels) == 1:
            return ends
        return Legend(self.channel_values(np.linspace(0, 1, 17)[None]), ends.labels, ramp=True)
