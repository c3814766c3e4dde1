"""Where a mark lies, along one axis or in the plane."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from ...data.checks import check_choice, check_number, suggests_keywords
from ...data.column import Column
from ...internal import internal
from ..distances.searched import CityBlock, Squared
from ..encoding import Encoding
from ..minkowski import METRIC_NAMES, MetricName
from ..scales import SCALE_KINDS, Scale, ScaleKind
from ._numbers import Numbers, check_domain, log_flaws, scale_for
from .channel import Channel

#: A plot's width over its height, or the same units on both axes.
Aspect = float | Literal["equal"]


def check_aspect(name: str, value: Any) -> float | str:
    if isinstance(value, str):
        return check_choice(name, value, ("equal",))
    return check_number(name, value, 0.05, 20)


class Position(Channel):
    """Place along one axis or two, each on 0..1. The centre is the (geometric) median.

    Parameters
    ----------
    x, y : column name
        The names of columns of numbers, dates or categories; ``y`` may be left out.
    weight : float, default 1
        Its weight in a ``Distortion``.
    x_scale, y_scale : {"linear", "log", "symlog"}, default "linear"
        The scales of the axes. Distances are measured after the scale.
    x_domain, y_domain : pair of values, optional
        The values at an axis's two ends; by default, the least and the greatest.
    aspect : float or "equal", default 1
        The plot's width over its height, or "equal" for the same units on both axes.
    distortion : {"euclidean", "sqeuclidean", "manhattan"}, default "euclidean"
        The distance between two places.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> seen = pc.Distortion([pc.channels.Position("x", "y")])
    >>> seen.pairwise({"x": [0, 3, 8], "y": [0, 4, 8]})[0, 1].item()
    0.625
    """

    @suggests_keywords
    def __init__(
        self,
        x: Hashable,
        y: Hashable | None = None,
        *,
        weight: float = 1,
        x_scale: ScaleKind = "linear",
        y_scale: ScaleKind = "linear",
        x_domain: Sequence[Any] | None = None,
        y_domain: Sequence[Any] | None = None,
        aspect: Aspect = 1,
        distortion: MetricName = "euclidean",
    ) -> None:
        self._show([x] if y is None else [x, y], weight)
        self.x_scale = check_choice("x_scale", x_scale, SCALE_KINDS)
        self.y_scale = check_choice("y_scale", y_scale, SCALE_KINDS)
        self.x_domain = check_domain("x_domain", x_domain)
        self.y_domain = check_domain("y_domain", y_domain)
        self.aspect = check_aspect("aspect", aspect)
        self.distortion = check_choice("distortion", distortion, METRIC_NAMES)

    @internal
    def is_nominal(self, columns: Sequence[Column]) -> bool:
        return False

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        axes = zip((self.x_scale, self.y_scale), columns, strict=False)
        return super().find_flaws(columns) + [flaw for axis in axes for flaw in log_flaws(*axis)]

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        choices = (self.x_scale, self.x_domain), (self.y_scale, self.y_domain)
        scales = [scale_for(c, *choice) for c, choice in zip(columns, choices, strict=False)]
        if len(scales) == 2:
            x, y = scales
            aspect = self.aspect
            if isinstance(aspect, str):
                aspect = abs(x.span / y.span) if x.span and y.span else 1.0
            scales = [replace(x, length=min(aspect, 1.0)), replace(y, length=min(1 / aspect, 1.0))]
        return self.encoding_along(columns, scales)

    @internal
    def encoding_along(self, columns: Sequence[Column], scales: Sequence[Scale]) -> Encoding:
        encoding = Numbers(columns, scales)
        if self.distortion != "euclidean":
            encoding.distance = CityBlock() if self.distortion == "manhattan" else Squared()
        return encoding
