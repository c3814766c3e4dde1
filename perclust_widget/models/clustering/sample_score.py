"""How well a sample that the user already has stands for its table."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...data.alignment import require_aligned
from ...data.checks import Seed, check_integer, check_seed, counted, suggests_keywords
from ...data.inputs import as_table
from ...data.matrix import check_weights
from ...data.progress import progress
from ...data.table import Table, TableLike
from ...perception.distortion import Distortion
from ...perception.metric import Metric, blocks
from ...perception.minkowski import MetricName
from ...perception.space import Space
from ...threads import one_blas_thread
from .base import Normalize
from .hard import HardClustering
from .representative import Sample

_MAX_RANDOM = 100_000
#: Samples are ranked on as many rows as make this many pairs with them, within these limits.
_PAIR_BUDGET = 1_000_000
_RANKING_ROWS = (2_000, 20_000)
#: From this many sampled rows on, a k-d tree is quicker than trying them all.
_WORTH_A_TREE = 200
#: Two distortions tie if they differ by less than this share, which is only rounding.
_TIE = 1e-9


@dataclass(frozen=True, eq=False)
class SampleScore:
    """What ``score_sample`` returns.

    Attributes
    ----------
    n_rows : int
        The size of the sample.
    distortion : float
        The mean distortion from a row of the table to the nearest row of the sample.
    percentile : float
        The percentage of random samples of that size whose distortion is lower; ties count half.
        Near 0 the sample is better than chance, near 50 like chance, and near 100 worse.
    random_distortions : ndarray
        The distortion of each random sample.
    """

    n_rows: int
    distortion: float
    percentile: float
    random_distortions: np.ndarray

    def __repr__(self) -> str:
        others = counted(len(self.random_distortions), "random sample")
        return (
            f"<Sample of {counted(self.n_rows, 'row')}: distortion {self.distortion:.4g}, "
            f"better than {100 - self.percentile:.3g}% of {others}>"
        )


@suggests_keywords
@one_blas_thread
def score_sample(
    data: TableLike,
    rows: ArrayLike | Sample | TableLike,
    *,
    distortion: MetricName | Distortion = "euclidean",
    normalize: Normalize = "minmax",
    sample_weight: ArrayLike | None = None,
    n_random: int = 200,
    random_state: Seed = 0,
) -> SampleScore:
    """Measure how well some rows stand for a table, and rank them among random samples.

    Parameters
    ----------
    data : table or 2-D array
        The whole table.
    rows : positions, mask, pandas index, table or Sample
        The sample. A pandas index holds labels of ``data``. A table, such as ``data.sample(20)``,
        may also hold rows that are not in ``data``.
    distortion : {"euclidean", "sqeuclidean", "manhattan"} or Distortion, default "euclidean"
        The distance between two rows.
    normalize : {"minmax", "equal", None}, default "minmax"
        "minmax" scales each column to 0..1. "equal" scales all by one factor, so that the widest
        spans 0..1. None keeps the raw units.
    sample_weight : array, optional
        A weight for each row of ``data``. Random samples are drawn by it too.
    n_random : int, default 200
        The number of random samples.
    random_state : int, Generator or None, default 0
        Their seed. None draws a fresh one.

    Returns
    -------
    SampleScore
        With ``distortion`` and ``percentile``. Lower is better for both.

    Examples
    --------
    >>> score = score_sample([[0], [1], [2], [3], [4]], [2], normalize=None)
    >>> score.distortion, score.percentile < 20
    (1.2, True)
    """
    n_random = check_integer("n_random", n_random, 1, _MAX_RANDOM)
    rng = np.random.default_rng(check_seed(random_state))
    table = as_table(data).require_rows()
    if table.lazy:
        raise ValueError("data must be in memory; take a larger sample of it in its engine first.")
    weights = check_weights("sample_weight", sample_weight, table.n_rows, table.index)
    problem, _ = HardClustering(1, distortion=distortion, normalize=normalize).prepare(
        table, weights
    )
    space, points = problem.space, problem.points
    assert points is not None
    sample = _sample_points(rows, table, space, points)
    mass = np.ones(len(points)) if weights is None else weights / weights.max()
    points = points[mass > 0]
    mass = mass[mass > 0]
    if len(sample) > len(points):
        which = "rows" if len(points) == table.n_rows else "rows that have weight"
        raise ValueError(
            f"rows has {counted(len(sample), 'row')}, but data has only {len(points):,} {which}."
        )

    def measure(among: slice | np.ndarray, chosen: np.ndarray) -> float:
        errors = _nearest_errors(space.metric, distortion, points[among], chosen)
        return float(np.average(errors, weights=mass[among]))

    n_ranking = int(np.clip(_PAIR_BUDGET // len(sample), *_RANKING_ROWS))
    among = rng.choice(len(points), min(n_ranking, len(points)), replace=False)
    chances = None if weights is None else mass / mass.sum()
    draws = (
        rng.choice(len(points), len(sample), replace=False, p=chances)
        for _ in progress(range(n_random), "Drawing random samples")
    )
    others = np.array([measure(among, points[draw]) for draw in draws])
    own = measure(among, sample)
    lower = np.where(np.isclose(others, own, rtol=_TIE, atol=0), 0.5, others < own)
    return SampleScore(len(sample), measure(slice(None), sample), 100 * float(lower.mean()), others)


def _nearest_errors(
    metric: Metric, distortion: object, points: np.ndarray, sample: np.ndarray
) -> np.ndarray:
    if isinstance(distortion, str) and len(sample) >= _WORTH_A_TREE:
        from scipy.spatial import KDTree

        nearest = KDTree(sample).query(points, p=1 if distortion == "manhattan" else 2)[1]
        return metric.paired(points, sample[nearest])
    runs = blocks(len(points), len(sample))
    nearest = np.concatenate([metric.distances(points[run], sample).argmin(axis=0) for run in runs])
    return metric.paired(points, sample[nearest])


def _sample_points(rows: Any, table: Table, space: Space, points: np.ndarray) -> np.ndarray:
    pandas = sys.modules.get("pandas")
    if isinstance(rows, Sample):
        rows = rows.rows
    elif pandas is not None and isinstance(rows, pandas.Index) and table.index is not None:
        rows = _labeled(rows, table.index)
    is_table = hasattr(rows, "keys") and not hasattr(rows, "ndim")
    if not (is_table or hasattr(rows, "columns") or np.ndim(rows) > 1):
        return points[_positions(rows, table)]
    try:
        return space.encode(as_table(rows).require_rows())
    except ValueError as error:
        raise ValueError(f"rows: {str(error).removeprefix('X: ').removeprefix('X ')}") from None


def _labeled(labels: Any, index: Any) -> np.ndarray:
    if not index.is_unique:
        raise ValueError("rows holds labels, but the index of data repeats some. Give positions.")
    positions = index.get_indexer(labels)
    if (positions < 0).any():
        raise ValueError(
            f"rows: the index of data has no label {labels[positions < 0].tolist()[0]!r}."
        )
    return positions


def _positions(rows: Any, table: Table) -> np.ndarray:
    """A row that is named twice is in the sample once."""
    given = np.asarray(rows)
    if given.ndim != 1 or (given.size and given.dtype.kind not in "biu"):
        found = f"values of type {given.dtype}" if given.ndim else repr(rows)
        raise ValueError(f"rows must be positions, a mask, or a table of rows; found {found}.")
    if given.dtype.kind == "b":
        require_aligned("rows", rows, table.index, "data")
        if len(given) != table.n_rows:
            raise ValueError(
                f"rows is a mask, so it needs one value for each of the {table.n_rows:,} rows; "
                f"found {len(given):,}."
            )
        given = np.flatnonzero(given)
    if given.size == 0:
        raise ValueError("rows is empty; a sample needs at least one row.")
    if len(outside := given[(given < 0) | (given >= table.n_rows)]):
        raise ValueError(
            f"rows: there is no row {outside[0]}; positions run from 0 to {table.n_rows - 1:,}."
        )
    return np.unique(given)
