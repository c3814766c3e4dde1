"""Each centre rule against a search that knows nothing of it."""

import itertools

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget import channels as ch
from perclust_widget.data.inputs import as_table
from perclust_widget.perception.distances.members import notable_pairs

KERNEL = [[0, 1, 0.4], [1, 0, 0.5], [0.4, 0.5, 0]]
DESIGNS = {
    "line": [ch.Position("x")],
    "plane": [ch.Position("x", "y")],
    "manhattan": [ch.Position("x", "y", distortion="manhattan")],
    "depth": [ch.Position("x", "y"), ch.Depth("v")],
    "luminance": [ch.Luminance("v"), ch.Saturation("x", weight=0.4)],
    "hue": [ch.Position("x"), ch.Hue("kind")],
    "kernel": [ch.Shape("kind", kernel=KERNEL), ch.Size("v")],
    "map": [ch.Color("v", colors="turbo")],
    "colours76": [ch.Color("paint", delta_e=1976)],
    "colours00": [ch.Color("paint")],
    "tilt": [ch.Tilt("angle")],
    "ellipse": [ch.Ellipse("xx", "xy", "yy")],
    "own": [ch.Channel("v", distance=lambda a, b: abs(a**2 - b**2) ** 0.6)],
    "mixed": [ch.Tilt("angle"), ch.Color("v"), ch.Hue("kind", weight=0.3)],
    "own2": [ch.Channel("x", "y", distance=lambda a, b: (abs(a - b) ** 3).sum(axis=-1))],
}


def rows(seed, n=25):
    rng = np.random.default_rng(seed)
    table = {
        "x": rng.integers(0, 6, n),  # ties, on which Weiszfeld's step would stick
        "y": rng.exponential(size=n),
        "v": rng.random(n),
        "kind": rng.choice(list("abc"), n),
        "angle": rng.normal(0, 90, n),
        "paint": [f"#{value:06x}" for value in rng.integers(0, 2**24, n)],
        "xx": 1 + rng.random(n),
        "xy": rng.uniform(-1, 1, n),
        "yy": 1 + rng.exponential(size=n),
    }
    return pd.DataFrame(table), rng.exponential(size=n)


def least_by_search(metric, points, weights):
    """The best of the rows and of a grid, which closes in on its best point."""
    low, high = points.min(axis=0), points.max(axis=0)
    steps, least = {1: 2001, 2: 61}.get(points.shape[1], 15), np.inf
    for _ in range(4):
        axes = [
            np.unique(points[:, i]) if i in metric.discrete else np.linspace(a, b, steps)
            for i, (a, b) in enumerate(zip(low, high, strict=True))
        ]
        grid = np.vstack([list(itertools.product(*axes)), points])
        costs = metric.distances(points, grid) @ weights / weights.sum()
        least, best, reach = min(least, costs.min()), grid[costs.argmin()], (high - low) * 2 / steps
        low, high = np.maximum(best - reach, low), np.minimum(best + reach, high)
    return least


@pytest.mark.parametrize(
    ("integrality", "kind", "seed"),
    [(1, pc.HardClustering, 0), (1.4, pc.SoftClustering, 1), (2, pc.HardClustering, 0)],
)
@pytest.mark.parametrize("name", DESIGNS)
def test_the_center_ties_with_a_search_or_beats_it(name, integrality, kind, seed):
    distortion = pc.Distortion(DESIGNS[name], integrality)
    table, weights = rows(seed)
    model = kind(1, distortion=distortion).fit(table, sample_weight=weights)
    space = distortion.make_space(as_table(table), None, "optimal")
    least = least_by_search(space.metric, space.encode(as_table(table)), weights)
    assert model.distortion_ <= least * (1 + 1e-5)


def test_centers_are_in_the_datas_units():
    table = {"v": [1, 2, 9], "angle": [350, 355, 20], "kind": ["a", None, None], "c": ["red"] * 3}
    channels = [ch.Size("v"), ch.Tilt("angle"), ch.Hue("kind"), ch.Color("c"), ch.Luminance("v")]
    center = pc.HardClustering(1, distortion=pc.Distortion(channels)).fit(table).cluster_centers_
    np.testing.assert_allclose(center[["v", "angle", "v (luminance)"]], [[2, 355, 2]])
    assert center["kind"].isna().all()
    assert center["c"].tolist() == ["#ff0000"]


def test_the_mean_rule_goes_round_the_circle():
    distortion = pc.Distortion([ch.Position("v"), ch.Tilt("angle")])
    model = pc.HardClustering(1, distortion=distortion, centroid="mean")
    center = model.fit({"v": [1, 2, 9], "angle": [340, 10, 40]}).cluster_centers_
    np.testing.assert_allclose(center, [[4, 10]])


@pytest.mark.parametrize("integrality", [1, 1.5])
def test_every_step_descends_and_memberships_follow_the_formula(integrality):
    table, _ = rows(2, 120)
    channels = [ch.Position("x", "y"), ch.Hue("kind", weight=0.2), ch.Tilt("angle"), ch.Size("v")]
    distortion = pc.Distortion(channels, integrality)
    model = pc.SoftClustering(4, beta=12, distortion=distortion, init=table[:4]).fit(table)
    both = pd.concat([table, model.cluster_centers_])
    gaps = distortion.pairwise(both)[:120, 120:]
    joint = model.weights_ * np.exp(-12 * gaps)
    np.testing.assert_allclose(model.predict_proba(table), joint / joint.sum(1)[:, None], atol=1e-9)

    metric, points = model.result.space.metric, model.result.points
    labels, centers = np.arange(120) % 4, points[:4]
    costs = []
    for _ in range(10):
        costs.append(metric.paired(points, centers[labels]).sum())
        centers = metric.move_hard(points, np.ones(120), labels, centers)
    assert (np.diff(costs) < 1e-12).all()
    assert costs[-1] < 0.9 * costs[0]


def test_position_alone_agrees_with_the_named_distance_on_a_large_table():
    table = pc.datasets.zipcodes()[["longitude", "latitude"]]
    named = pc.SoftClustering(12, beta=60).fit(table)
    distortion = pc.Distortion([ch.Position("longitude", "latitude")])
    model = pc.SoftClustering(12, beta=60, distortion=distortion).fit(table)
    assert model.objective_ == pytest.approx(named.objective_, rel=0.005)


def test_sampling_faint_pairs_keeps_each_clusters_mass():
    joint = np.random.default_rng(0).exponential(size=(40, 20_000)) ** 3
    joint /= joint.sum()
    clusters, _, weights = notable_pairs(joint)
    assert len(weights) < joint.size / 10
    np.testing.assert_allclose(np.bincount(clusters, weights), joint.sum(axis=1), rtol=0.06)


def test_weights_equal_repeats_and_weight_zero_is_absent():
    table, _ = rows(3, 40)
    counts = np.arange(40) % 3
    model = pc.HardClustering(3, distortion=pc.Distortion(DESIGNS["kernel"] + DESIGNS["plane"]))
    weighted = model.fit(table, sample_weight=counts).cluster_centers_
    repeated = model.fit(table.loc[table.index.repeat(counts)]).cluster_centers_
    pd.testing.assert_frame_equal(weighted, repeated)
