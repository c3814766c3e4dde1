"""What a summary hides, and whether noise would look the same."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import perclust_widget as pc

NAMES = list("wxyz")
NOISE = pd.DataFrame(np.random.default_rng(0).normal(size=(5_000, 4)), columns=NAMES)
FAR = pd.concat([NOISE, NOISE[:12] * 0.2 + [9, -9, 9, -9]], ignore_index=True)
VIEWS = {
    "Scatter": lambda table, **options: pc.Scatter(table, "w", "x", **options),
    "Parallel": lambda table, **options: pc.Parallel(table, **options),
}
each_view = pytest.mark.parametrize("make", VIEWS.values(), ids=VIEWS)


@each_view
@pytest.mark.parametrize("hard", [False, True])
def test_outliers_are_those_beyond_the_fence_worst_first(make, hard):
    table = np.exp(NOISE / 2).mask(NOISE.index.to_series() < 3, axis=0)
    view = make(table, n_clusters=3, hard=hard)
    shown = table.dropna()[list(view.model.feature_names_in_)]
    gaps = (shown - view.model.cluster_centers_[view.model.predict(shown)]) / np.ptp(shown, axis=0)
    errors = np.hypot(gaps.w, gaps.x) if isinstance(view, pc.Scatter) else gaps.abs().sum(axis=1)
    low, high = errors.quantile([0.25, 0.75])
    worst = errors.sort_values(ascending=False)
    expected = worst.index[worst > high + 3 * (high - low)]
    assert 0 < len(expected) < 200
    pd.testing.assert_frame_equal(view.outliers(), table.loc[expected])
    assert view.outliers(300).index.tolist() == worst.index[:300].tolist()
    assert len(view.outliers(10**6)) == len(shown)


@each_view
@pytest.mark.parametrize("n_clusters", [2, 30])
def test_far_rows_are_outliers_even_with_a_cluster_of_their_own(make, n_clusters):
    view = make(FAR, n_clusters=n_clusters)
    assert sorted(view.outliers().index[:12]) == list(range(5_000, 5_012))
    assert len(view.outliers()) < 0.03 * len(FAR)


def test_a_perfect_summary_has_no_outliers_and_n_is_checked():
    view = pc.Scatter({"w": [0, 0, 1], "x": [0, 0, 1]}, "w", "x", hard=True)
    assert view.outliers() == {"w": [], "x": []}
    with pytest.raises(ValueError, match="n must be a whole number"):
        view.outliers(0)


@each_view
@pytest.mark.parametrize("engine", [duckdb.from_df, pl.LazyFrame], ids=["duckdb", "polars"])
def test_an_engine_finds_the_worst_rows_and_shuffles_a_sample(make, engine):
    view = make(engine(FAR), n_clusters=4)
    for n in None, 12:
        found = view.outliers(n)
        rows = found.df() if hasattr(found, "df") else found.collect()
        assert len(rows) == 12 if n else 12 <= len(rows) < 100
        assert sorted(rows["w"].to_list()[:12]) == sorted(FAR.w[5_000:])
    noise = view.shuffled()
    noise.selected = range(4)
    assert sorted(noise.selected_rows()["w"]) == sorted(FAR.w)


@each_view
@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table, dict])
def test_shuffling_keeps_each_column_and_no_relation(make, kind):
    values = NOISE.w.to_numpy()[:900]
    view = make(kind({"w": values, "x": 2 * values}), n_clusters=3, selected=[1], height=300)
    noise = view.shuffled()
    assert (noise.n_clusters, noise.height, noise.selected) == (3, 300, [])
    noise.selected = [0, 1, 2]
    rows = noise.selected_rows()
    assert type(rows) is type(view.selected_rows())
    w, x = np.asarray(rows["w"]), np.asarray(rows["x"])
    assert np.array_equal(np.sort(w), np.sort(values))
    assert np.array_equal(np.sort(x), np.sort(2 * values))
    assert abs(np.corrcoef(w, x)[0, 1]) < 0.1


def test_an_array_is_shuffled_and_a_tensor_stays_whole():
    radius = np.linspace(1, 9, 50)
    table = np.column_stack([radius, radius, radius, 0.9 * radius, radius])
    noise = pc.Scatter(table, 0, 1, ellipse=(2, 3, 4), n_clusters=1).shuffled()
    noise.selected = [0]
    rows = noise.selected_rows()
    assert len(rows) == 50
    assert np.array_equal(rows[:, 2], rows[:, 4])
    assert not np.array_equal(rows[:, 0], rows[:, 1])


@each_view
def test_the_noise_shown_is_that_of_shuffled_and_follows_the_options(make):
    view = make(NOISE[:300], show_noise=True)
    view.n_clusters = 5
    twin = view.shuffled()
    assert (view._noise["_marks"], view._noise["_scene"]) == (twin._marks, twin._scene)
    assert "show_noise=True" in view.to_code()
    view.show_noise = False
    assert view._noise is None


@each_view
@pytest.mark.slow
def test_a_figure_has_the_noise_beside_the_data(make, tmp_path):
    make(NOISE[:200], show_noise=True).save(tmp_path / "both.svg")
    figure = (tmp_path / "both.svg").read_text("utf-8")
    assert figure.count(">200 rows") == 2
    assert "Noise: each column shuffled" in figure
    assert "Opacity: how surely a row belongs" not in figure
