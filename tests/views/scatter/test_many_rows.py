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


@pytest.mark.parametrize("weight", [None, "w"])
@pytest.mark.slow
def test_stand_ins_are_rows_and_keep_the_picture(weight):
    table = heavy_tails(400_000, 1).sort_values("q").assign(w=lambda each: 1 + (each.q > 5) * 3)
    table.loc[7, "side"] = "rare"
    view = pc.Scatter(table, "x", "y", color="q", shape="side", weight=weight, n_clusters=8)
    rows = view.picture.rows
    points = rows.problem.points
    marks = rows.marks.points
    counts = rows.mark_counts
    assert len(marks) == pytest.approx(MAX_STAND_INS, rel=0.06)
    assert set(map(tuple, marks)) <= set(map(tuple, points))
    assert tuple(points[table.index.get_loc(7)]) in set(map(tuple, marks))
    assert counts.sum(dtype=float) == pytest.approx(len(table))

    def histogram(of, weights):
        found = np.histogramdd(of[:, :3], 6, [(0, 1)] * 3, weights=weights)[0]
        return found / found.sum()

    assert np.abs(histogram(marks, counts) - histogram(points, rows.weights)).sum() < 0.02
    # In a crowded spot the marks themselves have the rows' colours, as they are drawn unweighted.
    middle = np.median(points[:, :2], axis=0)
    near = [each[np.hypot(*(each[:, :2] - middle).T) < 0.04, 2] for each in (marks, points)]
    assert near[0].std() == pytest.approx(near[1].std(), rel=0.05)


@pytest.mark.parametrize("seed", [2, 3])
def test_a_hard_fit_of_overlapping_groups_is_as_good_as_k_means(seed):
    X = heavy_tails(50_000, seed)[["x", "y"]].to_numpy()
    model = pc.HardClustering(50, distortion="sqeuclidean", normalize="equal").fit(X)
    error = ((X - model.cluster_centers_[model.labels_]) ** 2).sum()
    assert error <= 1.002 * KMeans(50, n_init=1, random_state=0).fit(X).inertia_
