"""The rate–distortion curve, and the point on it that a scatterplot shows."""

import math
from dataclasses import dataclass

import numpy as np

from ...data.checks import counted
from ...models.clustering.base import Clustering
from ...models.clustering.curve import Curve
from ..base.axes import AxisScene
from ..base.status import Status, brief, fit_facts

AXIS_TITLES = {"distortion": "Visual error (distortion)", "rate": "Information kept (rate, bits)"}
_ASPECT = 1.25


@dataclass(frozen=True)
class CurvePoint:
    """``beta`` is None for a hard fit; ``n_clusters`` counts those that remain."""

    beta: float | None
    rate: float
    distortion: float
    n_clusters: int


@dataclass(frozen=True, eq=False)
class CurveScene:
    """``points`` are in order of β and include ``current`` if it is soft.

    ``splits`` are the first critical β values, placed on the curve by interpolation.
    """

    x_axis: AxisScene
    y_axis: AxisScene
    width: float
    height: float
    points: list[CurvePoint]
    splits: list[CurvePoint]
    current: CurvePoint
    status: Status


def _point(model: Clustering) -> CurvePoint:
    beta = None if math.isinf(model.beta_) else model.beta_
    return CurvePoint(beta, model.rate_, model.distortion_, int(np.count_nonzero(model.weights_)))


def _status(point: CurvePoint) -> Status:
    price = "Hard" if point.beta is None else f"detail β = {brief(point.beta)}"
    clusters = counted(point.n_clusters, "cluster")
    return Status([price, clusters, *fit_facts(point.rate, point.distortion)])


def curve_scene(curve: Curve, model: Clustering) -> CurveScene:
    current = _point(model)
    by_beta = {point.beta: point for point in (*map(_point, curve), current) if point.beta}
    points = [by_beta[beta] for beta in sorted(by_beta)]
    along = np.log(curve.betas)
    splits = [
        CurvePoint(
            beta,
            float(np.interp(math.log(beta), along, curve.rates)),
            float(np.interp(math.log(beta), along, curve.distortions)),
            count,
        )
        for count, beta in enumerate(curve.critical_betas.tolist(), start=2)
    ]
    farthest = max(point.distortion for point in (*points, current)) or 1.0
    highest = max(point.rate for point in (*points, current)) or 1.0
    return CurveScene(
        AxisScene(AXIS_TITLES["distortion"], "number", "linear", 0.0, farthest, ()),
        AxisScene(AXIS_TITLES["rate"], "number", "linear", 0.0, highest, ()),
        1.0,
        1 / _ASPECT,
        points,
        splits,
        current,
        _status(current),
    )
