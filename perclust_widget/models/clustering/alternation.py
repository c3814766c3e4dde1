"""The one loop of every soft model: assign the points, then move the centres."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import info
from ...data.progress import progress
from ...perception.cells import Cells
from ...perception.metric import Metric, blocks
from ...pickles import renaming

#: Exponents stop here. Lower ones add nothing to a sum, and lead to slow denormal numbers.
_FLOOR = {np.dtype("float32"): -40.0, np.dtype("float64"): -200.0}
#: Up to this many entries, a pass keeps p(x, c) for centroid rules that read it again.
_KEPT_ENTRIES = 1_000_000
#: The rate is the objective less β × distortion, unless rounding could cost this many nats.
_MAX_RATE_ERROR = 1e-4


@dataclass(frozen=True, eq=False)
class Mixture:
    """Centres and their probabilities p(c)."""

    centers: np.ndarray
    weights: np.ndarray

    __setstate__ = renaming(centres="centers")


@dataclass(frozen=True, eq=False)
class Pass:
    """What one pass learns of a mixture."""

    mixture: Mixture
    objective: float  # −mean ln Z(x), in nats
    distortion: float
    successor: Mixture  # the mixture after one step


@dataclass(frozen=True)
class Stop:
    """When to stop: an iteration that gains less than ``tol`` of the objective is the last.

    After ``patience`` iterations, ``coarse_tol`` is enough. A fit that is not ``final`` only
    starts a finer one.
    """

    max_iter: int
    tol: float
    patience: int = 0
    coarse_tol: float = 0.0
    final: bool = True

    def reached(self, n_iter: int, before: float, after: float) -> bool:
        tol = self.tol if n_iter < self.patience else max(self.tol, self.coarse_tol)
        return abs(before - after) <= tol * abs(after)


def _logits(
    distances: np.ndarray, log_weights: np.ndarray, beta: float
) -> tuple[np.ndarray, np.ndarray]:
    """ln p(c) − β·d less each point's largest, and that largest."""
    logits = distances * distances.dtype.type(-beta)
    logits += log_weights
    largest = logits.max(axis=0)
    logits -= largest
    return logits.clip(_FLOOR[logits.dtype], 0, out=logits), largest


def _affinities(
    distances: np.ndarray, log_weights: np.ndarray, beta: float
) -> tuple[np.ndarray, np.ndarray]:
    """p(c)·exp(−β·d) over each point's largest, and the logarithm of that largest."""
    logits, largest = _logits(distances, log_weights, beta)
    return np.exp(logits, out=logits), largest


def _log_column(weights: np.ndarray, dtype: Any) -> np.ndarray:
    return np.log(np.maximum(weights, 1e-300)).astype(dtype)[:, None]


def memberships(metric: Metric, points: Any, mixture: Mixture, beta: float) -> np.ndarray:
    """p(c|x), clusters by points, in the precision of ``points``."""
    distances = metric.distances(points, mixture.centers.astype(points.dtype))
    affinity, _ = _affinities(distances, _log_column(mixture.weights, distances.dtype), beta)
    affinity /= affinity.sum(axis=0)
    return affinity


def _runs(cells: Cells, mixture: Mixture, beta: float) -> list[tuple[slice, Any]]:
    """Blocks of cells, each with the clusters that matter to it."""
    if cells.pruning is None:
        return [(rows, slice(None)) for rows in blocks(len(cells), len(mixture.weights))]
    return cells.pruning.runs(mixture.centers, mixture.weights, beta)


def pairs_in_a_pass(cells: Cells, mixture: Mixture, beta: float) -> int:
    runs = _runs(cells, mixture, beta)
    return sum((rows.stop - rows.start) * len(mixture.weights[among]) for rows, among in runs)


def _widened(summary: Any, among: np.ndarray, k: int) -> Any:
    if not isinstance(summary, np.ndarray):
        return summary and [_widened(part, among, k) for part in summary]
    whole = np.zeros((k, *summary.shape[1:]))
    whole[among] = summary
    return whole


def one_pass(metric: Metric, cells: Cells, mixture: Mixture, beta: float) -> Pass:
    """Assign every cell and move every centre, a block at a time. The masses sum to 1."""
    points, k = cells.points, len(mixture.weights)
    centers = mixture.centers.astype(points.dtype)
    log_weights = _log_column(mixture.weights, points.dtype)
    objective, distortion, mass, summaries = 0.0, 0.0, np.zeros(k), []
    for rows, among in _runs(cells, mixture, beta):
        block, share = points[rows], cells.mass[rows]
        distances = metric.distances(block, centers[among])
        joint, largest = _affinities(distances, log_weights[among], beta)
        partition = joint.sum(axis=0)
        objective -= float(share @ (np.log(partition) + largest))
        joint *= (share / partition).astype(joint.dtype)
        mass[among] += joint.sum(axis=1)
        distortion += float(np.vdot(joint, distances))
        summary = metric.summarize(block, joint, distances)
        summaries.append(summary if cells.pruning is None else _widened(summary, among, k))

    kept: list[np.ndarray] = []

    def joint_at(rows: slice | np.ndarray) -> np.ndarray:
        if len(cells) * k > _KEPT_ENTRIES:
            return memberships(metric, points[rows], mixture, beta) * cells.mass[rows]
        if not kept:
            kept.append(memberships(metric, points, mixture, beta) * cells.mass)
        return kept[0][:, rows]

    moved = metric.move(points, mixture.centers, mass, summaries, joint_at)
    return Pass(mixture, objective, distortion, Mixture(moved, mass / mass.sum()))


def information(metric: Metric, cells: Cells, last: Pass, beta: float) -> float:
    """I(X; C) in nats, of the mixture that a pass over these cells measured."""
    if rounding_error(cells, last) > _MAX_RATE_ERROR:
        return _information_by_entropies(metric, cells, last.mixture, beta)
    # −mean ln Z measures information against p(c); the channel's own marginal gives I(X; C).
    marginal = np.maximum(last.successor.weights, 1e-300)
    mismatch = float(marginal @ np.log(marginal / np.maximum(last.mixture.weights, 1e-300)))
    nats = last.objective - beta * last.distortion - mismatch
    return min(max(nats, 0.0), info.entropy(last.successor.weights) * math.log(2))


def rounding_error(cells: Cells, last: Pass) -> float:
    """How far rounding may have moved a pass's objective, in nats."""
    return 16 * float(np.finfo(cells.points.dtype).eps) * (1 + abs(last.objective))


def _information_by_entropies(metric: Metric, cells: Cells, mixture: Mixture, beta: float) -> float:
    """H(C) − H(C|X). It costs a pass, but keeps its digits however large β × distortion is."""
    dtype = cells.points.dtype
    centers = mixture.centers.astype(dtype)
    log_weights = _log_column(mixture.weights, dtype)
    marginal = np.zeros(len(centers))
    equivocation = 0.0
    for rows, among in _runs(cells, mixture, beta):
        distances = metric.distances(cells.points[rows], centers[among])
        logits, _ = _logits(distances, log_weights[among], beta)
        affinities = np.exp(logits, out=distances)
        partition = affinities.sum(axis=0)
        share = cells.mass[rows]
        mean_logit = np.einsum("ij,ij->j", affinities, logits) / partition
        equivocation += float(share @ (np.log(partition) - mean_logit))
        marginal[among] += affinities @ (share / partition).astype(dtype)
    return max(info.entropy(marginal) * math.log(2) - equivocation, 0.0)


def alternate(
    metric: Metric, cells: Cells, mixture: Mixture, beta: float, stop: Stop
) -> tuple[Pass, list[float], bool]:
    """Iterate from a mixture. Returns the last pass, every objective, and whether it converged.

    Plain steps crawl along flat valleys, so each one carries on some of the last (Nesterov's
    momentum). A step that would raise the objective is dropped for the plain one.
    """
    current = one_pass(metric, cells, mixture, beta)
    history, previous, streak = [current.objective], current.successor, 0
    for _ in progress(iter(lambda: len(history) <= stop.max_iter, False), "Fitting"):
        plain = current.successor
        momentum = metric.descends and streak > 0
        trial = _extrapolate(metric, previous, plain, streak / (streak + 2)) if momentum else plain
        following = one_pass(metric, cells, trial, beta)
        if momentum and not following.objective <= current.objective:
            following, streak = one_pass(metric, cells, plain, beta), 0
        if metric.descends and following.objective > current.objective:
            return current, history, True  # only rounding is left
        current, previous, streak = following, plain, streak + 1
        history.append(current.objective)
        if stop.reached(len(history), history[-2], history[-1]):
            if streak == 1 or not stop.final:
                return current, history, True
            streak = 0  # end on a plain step, whose p(c) has not overshot
    return current, history, False


def _extrapolate(metric: Metric, before: Mixture, after: Mixture, share: float) -> Mixture:
    centers = after.centers
    if metric.continuous:
        centers = centers + share * (centers - before.centers)
    old, new = np.maximum(before.weights, 1e-100), np.maximum(after.weights, 1e-100)
    weights = new * (new / old) ** share
    return Mixture(centers, weights / weights.sum())
