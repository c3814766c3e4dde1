"""Unordered categories have Hamming distance and the mode; discrete axes are blocks."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.views.parallel import rows as parallel_rows
from perclust_widget.views.parallel.heights import decoded
from tests.views.parallel.test_lazy import ENGINES

NAMES = ["ant", "bee", "cat", "dog"]


@pytest.fixture(scope="module")
def data():
    rng = np.random.default_rng(0)
    kind = rng.choice(NAMES, 600, p=[0.4, 0.03, 0.22, 0.35])
    table = pd.DataFrame(
        {
            "x": rng.normal(2 * (kind == "dog")),
            "kind": pd.Categorical(kind),
            "flag": rng.random(600) < 0.3,
            "size": rng.choice([1, 2, 64], 600),
        }
    )
    table.loc[::17, "kind"] = None
    return table


def distances(data, view, power=1):
    """Rows by clusters, from the definition."""
    columns = []
    for _, center in view.to_frame().iterrows():
        total = (data.kind.notna() & (data.kind != center.kind)) * 1.0 + (data.flag != center.flag)
        for name in ("x", "size"):
            total += (abs(data[name] - center[name]) / np.ptp(data[name])) ** power
        columns.append(total)
    return np.array(columns).T


def test_a_band_does_not_pass_through_a_value_that_one_row_has():
    words = ["a"] * 149 + ["b"] + ["c"] * 149 + ["d"] * 2
    data = pd.DataFrame({"x": range(301), "word": ["d", *words[1:]]})
    data.loc[150, "word"] = "a"
    assert pc.Parallel(data, n_clusters=1).to_frame().word[0] == "a"
    data["word"] = pd.Categorical(data.word, ordered=True)
    assert pc.Parallel(data, n_clusters=1).to_frame().word[0] == "c"


@pytest.mark.parametrize(("distortion", "power"), [("manhattan", 1), ("sqeuclidean", 2)])
@pytest.mark.parametrize("hard", [True, False])
def test_no_other_categories_would_be_a_better_centre(data, hard, distortion, power):
    view = pc.Parallel(data, n_clusters=3, hard=hard, beta=4, distortion=distortion)
    model = pickle.loads(pickle.dumps(view.model))
    gaps = distances(data, view, power)
    p = np.eye(3)[gaps.argmin(axis=1)] if hard else model.weights_ * np.exp(-4 * gaps)
    p /= p.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(model.predict_proba(data), p, atol=1e-9)
    assert model.distortion_ == pytest.approx((p * gaps).sum(axis=1).mean(), rel=1e-3)
    for weights, (_, center) in zip(p.T, view.to_frame().iterrows(), strict=True):
        costs = {
            (kind, flag): weights @ ((data.kind != kind) * 1.0 + (data.flag != flag))
            for kind, flag in itertools.product(NAMES, [False, True])
        }
        assert costs[center.kind, center.flag] == pytest.approx(min(costs.values()))


def test_k_medians_agrees_with_the_view_also_on_categories_alone(data):
    for table in (data, data[["kind", "flag"]]):
        model = pc.KMedians(3, missing="partial").fit(table)
        np.testing.assert_array_equal(model.labels_, pc.Parallel(table, n_clusters=3).model.labels_)
        modes = table.kind.groupby(model.labels_).agg(lambda own: own.mode()[0])
        codes = model.cluster_centers_[:, table.columns.get_loc("kind")].round().astype(int)
        assert [NAMES[code] for code in codes] == modes.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_measures_and_counts_categories_as_memory_does(data, engine, monkeypatch):
    monkeypatch.setattr(parallel_rows, "MAX_LINES", 300)
    monkeypatch.setattr(parallel_rows, "SAMPLED_LINES", 200)
    make, collect = ENGINES[engine]
    view = pc.Parallel(make(data.assign(id=range(600))), list(data), n_clusters=3, selected=[1])
    labels = view.model.predict(data)
    np.testing.assert_array_equal(labels, distances(data, view).argmin(axis=1))
    assert sorted(collect(view.selected_rows()).id) == np.flatnonzero(labels == 1).tolist()
    for axis in view.picture.marks.axes[1:]:
        assert axis.levels.counts.tolist() == data[axis.name].value_counts().sort_index().tolist()


def test_blocks_are_as_high_as_their_counts_and_hold_their_lines_by_cluster(data):
    view = pc.Parallel(data, n_clusters=3)
    scene = view.picture.scene
    drawn = data.iloc[view.picture.rows.drawn_rows]
    assert view.picture.marks.axes[0].levels is None
    for number, axis in list(enumerate(view.picture.marks.axes))[1:]:
        levels = axis.levels
        counts = data[axis.name].value_counts().sort_index()
        assert levels.labels == [str(value) for value in counts.index]
        sizes = levels.high - levels.low
        np.testing.assert_allclose(sizes / sizes.sum(), counts / counts.sum())
        assert (levels.low[1:] > levels.high[:-1]).all()
        heights = decoded(scene.spread[number])
        np.testing.assert_array_equal(np.isnan(heights), drawn[axis.name].isna())
        for block, value in enumerate(counts.index):
            own = (drawn[axis.name] == value).to_numpy()
            cuts = scene.fit.bands.parts[number][block]
            assert cuts[[0, -1]] == pytest.approx([levels.low[block], levels.high[block]])
            pieces = np.searchsorted(cuts, heights[own]) - 1
            np.testing.assert_array_equal(pieces, scene.fit.labels[own])
            assert len(np.unique(heights[own])) == own.sum()


def test_ribbons_hold_the_middle_half_or_the_mode_inside_the_outline(data):
    view = pc.Parallel(data, n_clusters=3)
    bands = view.picture.scene.fit.bands
    shares = ((data.x - data.x.min()) / np.ptp(data.x)).groupby(view.model.labels_)
    np.testing.assert_allclose(bands.ribbon_low[:, 0], shares.quantile(0.25))
    np.testing.assert_allclose(bands.ribbon_high[:, 0], shares.quantile(0.75))
    for cluster, mode in enumerate(view.to_frame().kind):
        piece = bands.parts[1][NAMES.index(mode), cluster : cluster + 2]
        assert [bands.ribbon_low[cluster, 1], bands.ribbon_high[cluster, 1]] == pytest.approx(piece)
    for quantiles in [(0, 1), (0.4, 0.6)]:
        view.quantiles = quantiles
        bands = view.picture.scene.fit.bands
        nested = [bands.low, bands.ribbon_low, bands.center, bands.ribbon_high, bands.high]
        assert np.diff(nested, axis=0).min() > -1e-9


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([1 / 3, 2 / 3, 1], ["0.33", "0.67", "1"]),
        ([174 / 190, 175 / 190, 176 / 190], ["0.916", "0.921", "0.926"]),
        ([0.0625, 19.99, 129.99], ["0.0625", "19.99", "129.99"]),
        ([10**-4.5, 10**-2.5, 10**3.5], ["3.2e-05", "0.0032", "3162"]),
        ([-1234567, 1 / 7, 1234568], ["-1234567", "0.14", "1234568"]),
    ],
)
def test_blocks_have_only_the_digits_that_tell_them_apart(values, labels):
    table = {"score": np.repeat(values, 10), "other": np.arange(30)}
    view = pc.Parallel(table, scales={"score": "linear"}, n_clusters=2)
    assert view.picture.marks.axes[0].levels.labels == labels
