"""A fitted model as a filter that an engine can run on the rows of a plot."""

import math
from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ...perception.lazy import EngineRows
from ...perception.minkowski import ManhattanWithMean
from ...perception.pruning import candidate_clusters, penalties_of

_TILES = 48
#: A cluster this many nats behind changes no membership that a threshold could tell apart.
_NEGLIGIBLE = 16.0


def where_member(rows: EngineRows, model: Any, clusters: Sequence[int], least: float) -> Any:
    """The rows whose membership of these clusters is at least ``least``, as a narwhals frame."""
    frame, chosen = rows.frame, np.isin(model._numbers, clusters)
    if chosen.all():
        return frame
    box, candidates = _neighborhood(rows, model, chosen, least)
    if box is None:
        return frame.filter(nw.col(rows.axes[0]).is_null())
    for axis, (low, high) in zip(rows.axes, box, strict=True):
        frame = frame.filter(nw.col(axis).is_between(low, high))
    if not (candidates & ~chosen).any():
        return frame

    hard = math.isinf(model.beta_)
    scores = {}
    for number, center in zip(
        model._numbers[candidates], model._centers[candidates].tolist(), strict=True
    ):
        distance = _distance(model._space.metric, rows.axes, center)
        prior = math.log(max(model.weights_[number], 1e-300))
        scores[f"score{number}"] = distance * -1 if hard else distance * -model.beta_ + prior
    inside, outside = (
        np.array(list(scores))[side[candidates]].tolist() for side in (chosen, ~chosen)
    )
    frame = frame.with_columns(**scores)
    if hard:
        return frame.filter(nw.max_horizontal(inside) >= nw.max_horizontal(outside))
    frame = frame.with_columns(best=nw.max_horizontal(list(scores)))
    ours, theirs = (
        _total([(nw.col(score) - nw.col("best")).exp() for score in side])
        for side in (inside, outside)
    )
    frame = frame.with_columns(ours=ours, theirs=theirs)
    return frame.filter(nw.col("ours") / (nw.col("ours") + nw.col("theirs")) >= least)


def _neighborhood(
    rows: EngineRows, model: Any, chosen: np.ndarray, least: float
) -> tuple[list[list[float]] | None, np.ndarray]:
    """A box around every row that can pass, and the clusters that matter inside it.

    Without this the engine would score every row against every cluster.
    """
    metric, side = model._space.metric, (rows.high - rows.low) / _TILES
    tiles = np.indices([_TILES] * len(side)).reshape(len(side), -1).T
    middles = rows.low + (tiles + 0.5) * side
    radius = metric.paired(side[None] / 2, np.zeros((1, len(side))))[0] ** (1 / metric.power)
    penalties = penalties_of(model.weights_[model._numbers], model.beta_)
    nats = math.log(max(chosen.sum(), 1) / max(least, 1e-300))

    def within(places: np.ndarray, nats: float) -> np.ndarray:
        return candidate_clusters(
            metric, places, radius, model._centers, penalties, nats / model.beta_
        )

    possible = middles[within(middles, nats)[chosen].any(axis=0)]
    if len(possible) == 0:
        return None, chosen
    low, high = possible.min(axis=0) - 0.501 * side, possible.max(axis=0) + 0.501 * side
    boxed = middles[((middles >= low) & (middles <= high)).all(axis=1)]
    candidates = np.logical_or.reduce(within(boxed, nats + _NEGLIGIBLE), axis=1)
    return np.stack([low - 1e-12, high + 1e-12], axis=1).tolist(), candidates


def _distance(metric: Any, axes: Sequence[str], center: Sequence[float]) -> nw.Expr:
    gaps = [nw.col(axis) - at for axis, at in zip(axes, center, strict=True)]
    if isinstance(metric, ManhattanWithMean):
        return reduce(add, [gap.abs() for gap in gaps])
    squares = reduce(add, [gap * gap for gap in gaps])
    return squares if metric.power == 2 else squares.sqrt()


def _total(terms: list[nw.Expr]) -> nw.Expr:
    """A sum by halves, since engines limit how deep an expression may be."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half else terms[0]
