"""``order="auto"`` and ``axis_weights``."""

import pickle

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc


@pytest.fixture(scope="module")
def table():
    """A chain: kind – a – b – c, where c falls as b rises. The table has them apart."""
    rng = np.random.default_rng(0)
    kind = rng.integers(3, size=600)
    a = np.array([0, 4, 2])[kind] + rng.standard_normal(600)
    b = a + 1.5 * rng.standard_normal(600)
    c = -b + 1.5 * rng.standard_normal(600)
    b[:20] = np.nan
    kinds = pd.Categorical.from_codes(kind, ["p", "q", "r"])
    return pd.DataFrame({"b": b, "kind": kinds, "c": c, "a": a})


def remade(view, data):
    scope = {"data": data}
    exec(view.to_code(), scope)
    return scope["view"]


@pytest.mark.parametrize("lazy", [False, True])
def test_related_axes_stand_together(table, lazy):
    data = duckdb.from_df(table) if lazy else table
    view = pc.Parallel(data, order="auto")
    assert (view.columns, view.flipped) == (["kind", "a", "b", "c"], ["c"])
    assert "pc.Parallel(data, order='auto')" in view.to_code()
    assert remade(view, data).picture.arrangement == view.picture.arrangement
    assert view.shuffled().picture.arrangement == view.picture.arrangement


def test_the_users_move_or_flip_wins(table):
    view = pc.Parallel(table)
    fit = view.picture.fit
    view.order = "auto"
    assert view.picture.fit is fit
    view.n_clusters = 2
    assert view.order == "auto"
    view.flipped = ["a"]
    view.n_clusters = 3
    assert (view.order, view.columns, view.flipped) == (None, ["kind", "a", "b", "c"], ["a"])
    view.order = "auto"
    view.columns = ["a", "c", "b", "kind"]
    assert (view.order, view.columns, view.flipped) == (None, ["a", "c", "b", "kind"], ["c"])
    assert remade(view, table).picture.arrangement == view.picture.arrangement


def test_other_axes_are_arranged_and_given_flips_are_kept(table):
    view = pc.Parallel(table, order="auto")
    view.columns = ["b", "c", "a"]
    assert (view.order, view.columns) == ("auto", ["c", "b", "a"])
    own = pc.Parallel(table, order="auto", flipped="a")
    for each in (view, own):
        assert remade(each, table).option_values() == each.option_values()
    assert own.flipped == ["a"]


@pytest.mark.parametrize(("distortion", "power"), [("manhattan", 1), ("sqeuclidean", 2)])
def test_weights_multiply_each_axis_term(table, distortion, power):
    view = pc.Parallel(table, axis_weights=[3, 0.5, 0, 1], distortion=distortion, n_clusters=4)
    assert view.axis_weights == {"b": 3, "kind": 0.5, "c": 0}
    centers = view.to_frame()
    costs = 0.5 * (table["kind"].to_numpy()[:, None] != centers["kind"].to_numpy())
    for name, weight in (("b", 3), ("a", 1)):
        gaps = np.abs(table[name].to_numpy()[:, None] - centers[name].to_numpy())
        costs += weight * np.nan_to_num(gaps / (table[name].max() - table[name].min())) ** power
    assert view.model.distortion_ == pytest.approx(costs.min(axis=1).mean())
    assert view.picture.outliers.errors == pytest.approx(costs.min(axis=1))
    thawed = pickle.loads(pickle.dumps(view.model))
    assert thawed.predict(table).tolist() == costs.argmin(axis=1).tolist()
    assert "axis weights: b ×3, kind ×0.5, c ×0" in view.picture.scene.status.notes
    assert remade(view, table).model.distortion_ == view.model.distortion_


@pytest.mark.parametrize("hard", [True, False])
def test_one_weighted_category_gives_its_own_classes(table, hard):
    view = pc.Parallel(table, axis_weights={"a": 0, "b": 0, "c": 0}, n_clusters=5, hard=hard)
    assert (pd.crosstab(view.model.labels_, table["kind"]) > 0).sum().tolist() == [1, 1, 1]
    assert len(set(view.model.labels_)) == 3


def test_an_engine_selects_under_the_same_weights(table):
    view = pc.Parallel(duckdb.from_df(table), axis_weights={"c": 5, "kind": 0.1}, selected=[0])
    expected = table["a"][view.model.predict(table) == 0]
    assert sorted(view.selected_rows().df()["a"]) == sorted(expected)


def test_the_estimator_takes_the_same_weights(table):
    view = pc.Parallel(table, axis_weights={"c": 5}, n_clusters=3)
    alone = pc.KMedians(**view.model.get_params()).fit(table)
    assert alone.distortion_ == pytest.approx(view.model.distortion_)
    with pytest.raises(ValueError, match="axis_weights needs the rows in memory"):
        pc.KMedians(2, axis_weights=[1, 2], resolution=8).fit(table[["a", "c"]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "best"}, "order must be"),
        ({"axis_weights": {"kin": 2}}, "axis_weights: 'kin' is not an axis"),
        ({"axis_weights": {"a": -1}}, r"axis_weights\['a'\]"),
        ({"axis_weights": {"a": np.nan}}, r"axis_weights\['a'\]"),
        ({"axis_weights": [1, 2]}, "each of the 4 axes"),
        ({"axis_weights": [0] * 4}, "all 0"),
        ({"axis_weights": 2}, "must be a dict"),
    ],
)
def test_bad_input_leaves_the_view_as_it_was(table, options, message):
    view = pc.Parallel(table)
    before = view.option_values()
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert view.option_values() == before
