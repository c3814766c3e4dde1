"""What the picture says besides its clusters: correlations, warnings, outliers and extremes."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import perclust_widget as pc
from perclust_widget.views.parallel import rows as parallel_rows
from perclust_widget.views.parallel.extremes import extremes_of
from perclust_widget.views.parallel.heights import decoded
from perclust_widget.views.parallel.relations import chance_of_pair
from tests.views.parallel.test_chart import rendered
from tests.views.parallel.test_lazy import ENGINES


def with_far_rows(n_rows=3_000, n_far=8):
    noise = np.random.default_rng(0).normal(size=(n_rows + n_far, 4))
    noise[n_rows:] = 0.2 * noise[n_rows:] + [7, -7, 7, -7]
    return pd.DataFrame(noise, columns=list("wxyz"))


def test_correlations_are_scipys_over_the_rows_that_have_both_values():
    cars = pc.datasets.cars()[["mpg", "cylinders", "horsepower", "weight", "origin"]]
    ranked = pd.Categorical(cars.origin, ["Japan", "Europe", "USA"], ordered=True)
    assert cars.mpg.isna().any()
    rho = pc.Parallel(cars.assign(ranked=ranked, same=1)).picture.marks.correlations.rho
    numbers = cars.drop(columns="origin").assign(ranked=ranked.codes)
    expected = spearmanr(numbers, nan_policy="omit").statistic
    kept = [0, 1, 2, 3, 5]
    apart = ~np.eye(5, dtype=bool)
    np.testing.assert_allclose(rho[np.ix_(kept, kept)][apart], expected[apart], atol=1e-6)
    assert np.isnan(rho[[4, 6]]).all()


def test_a_figure_gives_the_datas_sign_and_marks_a_flip():
    data = pd.DataFrame({"a": [1, 2, 3, 4], "b": [9, 5, 2, 1], "c": [1, 3, 2, 4]})
    texts = rendered(pc.Parallel(data, flipped="a").to_altair())[0]
    assert {"ρ −1.00*", "ρ −0.80"} <= set(texts)
    assert "opposite sign" in " ".join(texts)


def test_bundles_warn_and_name_only_the_unrelated_neighbours():
    a, b, c, d = np.random.default_rng(0).normal(size=(4, 500))
    view = pc.Parallel({"a": a, "b": b, "curved": b**2, "c": c, "d": d}, ["a", "b", "c"])
    assert view.picture.scene.status.warnings == []

    def warning(*columns):
        view.update(columns=columns, mode="bundles", n_controls=1)
        return view.picture.scene.status.warnings[0].text

    assert "are not real groups" in warning("a", "b")
    assert "No relation" not in warning("b", "curved")
    assert warning("a", "b", "curved").endswith("No relation shows between a and b.")
    assert "between a and b" in " ".join(rendered(view.to_altair())[0])


def test_unrelated_columns_seldom_pass_for_related():
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.lognormal(size=(300, 30)))
    data[[0, 1, 2]] = rng.choice(list("abc"), (300, 3))
    rows = pc.Parallel(data, n_clusters=1).picture.rows
    chances = np.array([chance_of_pair(rows, i, j) for i in range(30) for j in range(i)])
    assert 0.02 < np.mean(chances < 0.05) < 0.08


@pytest.mark.slow
@pytest.mark.parametrize("engine", [None, *ENGINES])
def test_outliers_are_drawn_and_counted_though_the_sample_lacks_them(engine, monkeypatch):
    monkeypatch.setattr(parallel_rows, "MAX_LINES", 500)
    monkeypatch.setattr(parallel_rows, "SAMPLED_LINES", 400)
    data = with_far_rows()
    make, collect = ENGINES[engine] if engine else (pd.DataFrame, pd.DataFrame)
    view = pc.Parallel(make(data), n_clusters=2)
    far = view.picture.scene.outliers
    worst = collect(view.outliers())
    assert far.status.facts == [f"{len(worst)} outliers"]
    assert np.count_nonzero(worst.w > 6) == 8
    assert (far.marks < 0).any()
    heights = (worst - data.min()) / (data.max() - data.min())
    np.testing.assert_allclose(decoded(np.array(far.heights).T), heights, atol=1e-4)


def test_only_the_worst_outliers_are_drawn_and_the_rest_counted():
    view = pc.Parallel(np.random.default_rng(0).lognormal(0, 1.5, (12_000, 2)), n_clusters=1)
    far = view.picture.scene.outliers
    assert far.count == len(view.outliers()) > 300 == len(far.labels)
    assert far.status.notes == ["only the worst 300 outliers are marked"]


def test_a_figure_draws_every_outlier_straight_and_a_linked_selection_in_the_accent():
    data = with_far_rows()
    view = pc.Parallel(data, mode="bundles", n_clusters=2, n_controls=1)
    leader = pc.Parallel(data, n_clusters=1, brushes={"w": (2, 3)})
    linked = pc.link(leader, view)
    count = data.w.between(2, 3).sum()
    assert view._tally["count"] == count
    texts, paths = rendered(view.to_altair())
    assert f"{count} selected in a linked view" in " ".join(texts)
    strokes = [path.get("stroke") for path in paths]
    assert strokes.count("#d9530b") == count
    far = [path.get("d").count("L") for path in paths if path.get("stroke") == "#1f2933"]
    assert far == [3] * len(view.outliers())
    linked.unlink()
    assert view._tally is None


def test_extreme_colours_are_the_ends_and_the_rare():
    data = pd.DataFrame(
        {"score": np.r_[np.arange(100.0), [np.nan] * 3], "tied": np.arange(103) % 2}
    )
    data["state"] = ["fine"] * 100 + ["broken"] * 3
    picture = pc.Parallel(data).picture
    found = [
        {kind: sorted(picture.rows.drawn_rows[lines]) for kind, lines in extremes_of(axis).items()}
        for axis in picture.marks.axes
    ]
    last = [100, 101, 102]
    ends = {"lowest": [*range(5)], "highest": [*range(95, 100)], "missing": last}
    assert found == [ends, {}, {"rare": last}]


def test_only_a_column_over_many_powers_of_ten_gets_a_log_axis_unasked():
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"rate": 10 ** rng.uniform(-5, 1, 200), "skewed": rng.lognormal(size=200)})
    data["spike"] = np.r_[1e9, rng.uniform(1, 2, 199)]
    view = pc.Parallel(data)
    assert [scale.kind for scale in view.picture.rows.scales] == ["log", "linear", "linear"]
    view.scales = {"rate": "linear"}
    assert {scale.kind for scale in view.picture.rows.scales} == {"linear"}
