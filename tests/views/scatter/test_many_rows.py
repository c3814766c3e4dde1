"""The short cuts of a large table, against the long way."""

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans

import perclust_widget as pc
from perclust_widget.views.scatter.stand_ins import MAX_STAND_INS


def heavy_tails(n_rows, seed):
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, 10, (30, 2))[rng.integers(30, size=n_rows)]
    table = pd.DataFrame(places + rng.standard_t(8, (n_rows, 2)), columns=["x", "y"])
    return table.assign(q=table.x + rng.normal(size=n_rows), side=np.where(table.x > 5, "a", "b"))


@pytest.mark.parametrize(
    "options", [{}, {"beta": 20}, {"hard": True}, {"color": "q"}, {"color": "side"}]
)
def test_screening_misses_no_outlier(options):
    table = heavy_tails(120_000, 0)
    table.loc[:29, ["x", "y"]] += 60  # a tiny cluster, far from all others
    view = pc.Scatter(table, "x", "y", n_clusters=12, **options)
    result = view.picture.clusters
    found = view.picture.outliers
    distances = result.space.metric.distances(result.points, result.centers)
    costs = distances - np.log(result.weights)[:, None] / result.beta
    rows = np.arange(len(table))

    low, high = np.quantile(distances[costs.argmin(axis=0), rows], [0.25, 0.75])
    assert found.fence == pytest.approx(high + 3 * (high - low), rel=0.03)
    costs[~found.standing] = np.inf
    errors = distances[costs.argmin(axis=0), rows]
    worst = np.argsort(-errors, kind="stable")
    count = np.count_nonzero(errors > found.fence)
    assert view.outliers().index.tolist() == worst[:count].tolist()
    assert view.outliers(count + 50).index.tolist() == worst[: count + 50].tolist()
    assert set(worst[:30]) == set(range(30))


def test_stand_ins_are_rows_and_keep_the_picture():
    table = heavy_tails(400_000, 1).sort_values("x")
    table.loc[7, "q"] = 60
    view = pc.Scatter(table, "x", "y", color="q", n_clusters=8)
    rows = view.picture.rows
    marks = rows.marks.points
    counts = rows.mark_counts
    assert len(marks) <= MAX_STAND_INS
    assert set(map(tuple, marks)) <= set(map(tuple, rows.problem.points))
    assert counts.sum(dtype=float) == pytest.approx(len(table))
    assert counts[marks[:, 2] == 1].tolist() == [pytest.approx(1)]  # a rare colour in a crowd
    drawn = np.histogramdd(marks, 8, [(0, 1)] * 3, weights=counts)[0]
    true = np.histogramdd(rows.problem.points, 8, [(0, 1)] * 3)[0]
    assert np.abs(drawn - true).sum() / len(table) < 0.01


@pytest.mark.parametrize("seed", [2, 3])
def test_a_hard_fit_of_overlapping_groups_is_as_good_as_k_means(seed):
    X = heavy_tails(50_000, seed)[["x", "y"]].to_numpy()
    model = pc.HardClustering(50, distortion="sqeuclidean", normalize="equal").fit(X)
    error = ((X - model.cluster_centers_[model.labels_]) ** 2).sum()
    assert error <= 1.002 * KMeans(50, n_init=1, random_state=0).fit(X).inertia_
