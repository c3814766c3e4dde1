"""A fit as a query, so that an engine can label and filter the rows that it holds."""

import math
from collections.abc import Sequence
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from ...data.lazy import no_rows, total, with_extreme
from ...perception.lazy import EngineRows
from ...perception.minkowski import ManhattanWithMean
from ...perception.mixed_polylines import SAME_CATEGORY, MixedPolylines
from ...perception.polylines import PolylineManhattan, PolylineMetric, PolylineSquares
from ...perception.pruning import candidate_clusters, penalties_of
from .outliers import Outliers
from .result import ClusterResult

#: Tiles along each side of a plot, when looking for the part in which rows can pass.
_TILES = 48
#: A cluster this many nats behind changes no membership that a threshold could tell apart.
_NEGLIGIBLE_NATS = 16.0


def with_labels(rows: EngineRows, result: ClusterResult) -> Any:
    """The rows' frame, with each one's most probable cluster in the column ``cluster``."""
    everyone = np.ones(len(result.numbers), bool)
    frame, scores = _with_scores(rows.frame, rows, result, everyone)
    return _with_label(frame, scores, result.n_clusters)


def where_member(
    frame: Any, rows: EngineRows, result: ClusterResult, clusters: Sequence[int], least: float
) -> Any:
    """The rows of ``frame`` whose membership of these clusters is above 0 and at least ``least``.

    ``frame`` is that of ``rows``, or a part of it.
    """
    chosen = np.isin(result.numbers, clusters)
    if chosen.all():
        return frame
    box, candidates = _neighborhood(rows, result, chosen, least)
    if box is None:
        return no_rows(frame)
    for axis, (low, high) in box.items():
        frame = frame.filter(nw.col(axis).is_between(low, high))
    if not (candidates & ~chosen).any():
        return frame
    frame, scores = _with_scores(frame, rows, result, candidates)
    if result.hard:
        frame = _with_label(frame, scores, result.n_clusters)
        return frame.filter(nw.col("cluster").is_in([float(number) for number in clusters]))
    odds = {number: (score - nw.col("best")).exp() for number, score in scores.items()}
    frame = frame.with_columns(
        inside=total([each for number, each in odds.items() if number in clusters]),
        outside=total([each for number, each in odds.items() if number not in clusters]),
    )
    share = nw.col("inside") / (nw.col("inside") + nw.col("outside"))
    return frame.filter((share >= least) & (share > 0))


def worst_rows(rows: EngineRows, result: ClusterResult, rule: Outliers, n: int | None) -> Any:
    """The rows beyond the rule's fence, or the worst ``n``; worst first."""
    if n is None:
        return outlying(rows, result, rule).sort("error", descending=True)
    frame = _with_errors(rows, result, rule)
    if frame.implementation.is_duckdb():  # an older top_k knows only the default connection
        return frame.sort("error", descending=True).head(n)
    return frame.top_k(n, by="error").sort("error", descending=True)


def outlying(rows: EngineRows, result: ClusterResult, rule: Outliers) -> Any:
    """The rows beyond the rule's fence, in any order."""
    return _with_errors(rows, result, rule).filter(nw.col("error") > rule.fence)


def _with_errors(rows: EngineRows, result: ClusterResult, rule: Outliers) -> Any:
    frame, scores = _with_scores(rows.frame, rows, result, rule.standing)
    errors = []
    for number, score in scores.items():
        prior = math.log(max(result.weights_by_number[number], 1e-300))
        distance = score * -1 if result.hard else (score - prior) / -result.beta
        errors.append(distance * (score >= nw.col("best")).cast(nw.Float64))
    return with_extreme(frame, "error", "max", errors)


def _with_scores(
    frame: Any, rows: EngineRows, result: ClusterResult, among: np.ndarray
) -> tuple[Any, dict[int, nw.Expr]]:
    """The frame with the best score as ``best``, and each cluster's score by its number."""
    scores = {}
    for place in np.flatnonzero(among):
        distance = _distance(rows, result, result.centers[place].tolist())
        prior = math.log(max(result.weights[place], 1e-300))
        score = distance * -1 if result.hard else distance * -result.beta + prior
        scores[int(result.numbers[place])] = score
    names = {number: f"score{number}" for number in scores}
    frame = frame.with_columns(**{names[number]: score for number, score in scores.items()})
    columns = {number: nw.col(name) for number, name in names.items()}
    return with_extreme(frame, "best", "max", list(columns.values())), columns


def _with_label(frame: Any, scores: dict[int, nw.Expr], n_clusters: int) -> Any:
    """The lowest number among the best, as in memory: the others are pushed past every number."""
    beaten = {number: (score < nw.col("best")).cast(nw.Float64) for number, score in scores.items()}
    numbers = [flag * n_clusters + number for number, flag in beaten.items()]
    return with_extreme(frame, "cluster", "min", numbers)


def _distance(rows: EngineRows, result: ClusterResult, center: Sequence[float]) -> nw.Expr:
    metric = result.space.metric
    nominal: list[str] = []
    weights = metric.axis_weights if isinstance(metric, MixedPolylines | PolylineMetric) else None
    if isinstance(metric, MixedPolylines):
        nominal = [rows.axes[axis] for axis in metric.nominal]
        metric = metric.inner
    absolute = isinstance(metric, ManhattanWithMean | PolylineManhattan)
    terms = []
    # Unordered categories are added last, as in memory, so that ties agree.
    for axis, at in sorted(
        zip(rows.axes, center, strict=True), key=lambda each: each[0] in nominal
    ):
        gap = nw.col(axis) - at
        term = gap.abs() if absolute else gap * gap
        if axis in nominal:
            term = (gap.abs() > SAME_CATEGORY).cast(nw.Float64)
        if weights is not None:
            term = term * float(weights[rows.axes.index(axis)])
        terms.append(term.fill_null(0.0) if axis in rows.gapped else term)
    if absolute or metric.power == 2 or isinstance(metric, PolylineSquares):
        return total(terms)
    return total(terms).sqrt()


def _neighborhood(
    rows: EngineRows, result: ClusterResult, chosen: np.ndarray, least: float
) -> tuple[dict[str, list[float]] | None, np.ndarray]:
    """A box around every row that can pass, or None if none can; and the clusters that matter.

    Without this the engine would score every row against every cluster.
    """
    metric = result.space.metric
    if not chosen.any():
        return None, chosen
    if metric.power is None or len(rows.axes) > 2:
        return {}, np.ones(len(chosen), bool)
    side = (rows.high - rows.low) / _TILES
    tiles = np.indices([_TILES] * len(side)).reshape(len(side), -1).T
    middles = rows.low + (tiles + 0.5) * side
    radius = metric.paired(side[None] / 2, np.zeros((1, len(side))))[0] ** (1 / metric.power)
    penalties = penalties_of(result.weights, result.beta)
    nats = math.log(chosen.sum() / max(least, 1e-300))

    def within(places: np.ndarray, nats: float) -> np.ndarray:
        slack = nats / result.beta
        return candidate_clusters(metric, places, radius, result.centers, penalties, slack)

    possible = middles[within(middles, nats)[chosen].any(axis=0)]
    if len(possible) == 0:
        return None, chosen
    low = possible.min(axis=0) - 0.501 * side
    high = possible.max(axis=0) + 0.501 * side
    boxed = middles[((middles >= low) & (middles <= high)).all(axis=1)]
    candidates = np.logical_or.reduce(within(boxed, nats + _NEGLIGIBLE_NATS), axis=1)
    ends = np.stack([low - 1e-12, high + 1e-12], axis=1).tolist()
    return dict(zip(rows.axes, ends, strict=True)), candidates
