import gc
import weakref

import ipywidgets
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from sklearn.base import clone

import perclust_widget as pc

X, Y = "bill_length_mm", "body_mass_g"


@pytest.fixture
def penguins():
    return pc.datasets.penguins().set_index(np.arange(344) * 3)


@pytest.fixture
def view(penguins):
    return pc.Scatter(penguins, X, Y, n_clusters=6)


def sent_by(view):
    messages = []
    view._send = lambda message, buffers=None: messages.append(message)
    return messages


def test_the_model_is_the_estimators(view, penguins):
    rows = penguins[[X, Y]].dropna()
    for twin in pc.SoftClustering(6), clone(view.model):
        np.testing.assert_allclose(view.model.cluster_centers_, twin.fit(rows).cluster_centers_)


def test_membership_and_selected_rows_keep_the_input_order(view, penguins):
    assert not view.membership.any()
    view.selected = [1, 4]
    whole = penguins[[X, Y]].notna().all(axis=1).to_numpy()
    expected = np.zeros(344)
    expected[whole] = view.model.predict_proba(penguins[whole])[:, [1, 4]].sum(axis=1)
    np.testing.assert_allclose(view.membership, expected)
    pd.testing.assert_frame_equal(view.selected_rows(0.8), penguins[expected >= 0.8])
    assert ((view.model.labels_ == -1) == ~whole).all()
    assert view.picture.rows.set_aside == {"missing or infinite": 2}


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.table, lambda t: t.to_dict("list")])
def test_every_kind_of_table_gives_the_same_picture(view, penguins, convert):
    data = convert(penguins[[X, Y]])
    other = pc.Scatter(data, X, Y, n_clusters=6, selected=[0])
    assert other._scene == view._scene
    assert type(other.selected_rows()) is type(data)


def test_the_picture_does_not_depend_on_the_path(view, penguins):
    for name, value in ("beta", 2), ("n_clusters", 11), ("hard", True), ("beta", 70):
        setattr(view, name, value)
    view.update(hard=False, n_clusters=6)
    assert view._scene == pc.Scatter(penguins, X, Y, n_clusters=6, beta=70)._scene


@pytest.mark.parametrize(
    ("scale", "warp"), [("log", np.log), ("symlog", lambda v: np.sign(v) * np.log1p(abs(v)))]
)
def test_the_scale_changes_the_distance(scale, warp):
    rows = np.exp(np.random.default_rng(0).normal(size=(300, 2)) * 2) - (scale == "symlog") * 3
    model = pc.Scatter(rows, 0, 1, x_scale=scale, y_scale=scale, n_clusters=5).model
    expected = pc.SoftClustering(5).fit(warp(rows))
    np.testing.assert_allclose(warp(model.cluster_centers_), expected.cluster_centers_, atol=1e-6)
    np.testing.assert_allclose(
        model.predict_proba(rows), expected.predict_proba(warp(rows)), atol=1e-6
    )


@pytest.mark.parametrize(
    ("aspect", "sides"), [(2, [1, 0.5]), (0.25, [0.25, 1]), ("equal", [0.2, 1])]
)
def test_a_distance_in_the_model_is_a_distance_on_the_screen(aspect, sides):
    unit = np.r_[np.random.default_rng(0).random((200, 2)), [[0, 0], [1, 1]]]
    model = pc.Scatter(unit * [2, 10], 0, 1, aspect=aspect, n_clusters=4, hard=True).model
    centers = model.cluster_centers_[model.labels_] / [2, 10]
    assert model.distortion_ == pytest.approx(
        np.linalg.norm((unit - centers) * sides, axis=1).mean()
    )


def test_a_domain_fits_its_rows_in_its_own_screen(view, penguins):
    view.update(x_domain=(35, 45), y_domain=(3000, 4500), beta=20)
    inside = penguins[X].between(35, 45) & penguins[Y].between(3000, 4500)
    unit = (penguins.loc[inside, [X, Y]] - [35, 3000]) / [10, 1500]
    expected = pc.SoftClustering(6, beta=20, normalize=None).fit(unit)
    assert view.model.objective_ == pytest.approx(expected.objective_, rel=1e-4)
    assert ((view.model.labels_ >= 0) == inside).all()


def test_a_weight_column_equals_repeated_rows():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"x": rng.random(80), "y": rng.random(80), "n": rng.integers(0, 4, 80)})
    weighted = pc.Scatter(table, "x", "y", weight="n", n_clusters=4)
    repeated = pc.Scatter(table.loc[table.index.repeat(table.n)], "x", "y", n_clusters=4)
    pd.testing.assert_frame_equal(weighted.to_frame(), repeated.to_frame())
    assert weighted.picture.rows.set_aside == {"with zero weight": (table.n == 0).sum()}


def test_dates_categories_flags_and_odd_names_are_axes():
    size = pd.Categorical(["S", "S", "L", "L"], ["S", "M", "L"], ordered=True)
    days = pd.to_datetime(["2024-01-01", "2024-01-03", "2024-06-01", "2024-06-03"])
    table = pd.DataFrame({0: days, ("a", 1): size, 2.5: [True, True, False, False]})
    view = pc.Scatter(table, 0, ("a", 1), n_clusters=2, hard=True, centroid="mean")
    assert view.to_frame()[0].dt.round("s").tolist() == list(
        pd.to_datetime(["2024-01-02", "2024-06-02"])
    )
    assert view.to_frame()[("a", 1)].tolist() == ["S", "L"]
    view.update(y=2.5, x_domain=("2024-05-01", pd.Timestamp("2024-07-01")))
    assert (view.model.labels_ == -1).tolist() == [True, True, False, False]


def test_non_positive_values_on_a_log_axis_are_set_aside():
    view = pc.Scatter({"x": [-1, 0, 1, 10], "y": [1, 2, 3, 4]}, "x", "y", x_scale="log")
    assert view.picture.rows.set_aside == {"not positive on a log axis": 2}
    assert view.model.labels_.tolist() == [-1, -1, 0, 1]


def test_one_row_lies_in_the_middle():
    view = pc.Scatter({"weight": [3], "y": [4]}, "weight", "y", selected=[0])
    assert view.picture.scene.centroids.x.tolist() == [0.5]
    expected = {"weight": 3, "y": 4, "cluster_weight": 1, "merged_into": 0}
    assert view.to_frame().to_dict("records") == [expected]
    assert view.membership.tolist() == [1]


def test_the_selection_follows_a_merger(view):
    view.selected = [5, 3]
    view.beta = 1e-9
    assert view.selected == [0]
    assert view.picture.scene.centroids.number.tolist() == [0]


def test_observers_see_the_new_model_and_links_work(view):
    seen = []
    view.observe(lambda change: seen.append(view.model.beta_), "beta")
    slider = ipywidgets.FloatSlider(25)
    ipywidgets.link((slider, "value"), (view, "beta"))
    slider.value = 50
    assert seen == [25, 50]


def test_a_new_fit_does_not_send_the_rows_again(view):
    messages = sent_by(view)
    view.beta = 33
    sent = [set(message["state"]) for message in messages]
    assert sent == [{"beta", "_scene", "_stop", "_names"}]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("x", "bill_lenght_mm", "Did you mean 'bill_length_mm'"),
        ("hover", ["nope"], "hover: the table has no column"),
        ("beta", -1, "above 0"),
        ("n_clusters", 0, "from 1 to 2,000"),
        ("x_scale", "logarithm", "Did you mean 'log'"),
        ("x_domain", (1, None), "both ends"),
        ("x_domain", (1, 1), "two different"),
        ("x_domain", (500, 600), "No row is left.*outside the view"),
        ("aspect", 0, "aspect"),
        ("weight", "species", "holds categories"),
        ("selected", [6], "from 0 to 5"),
        ("selected", 1, "list of cluster numbers"),
        ("hard", "yes", "True or False"),
    ],
)
def test_a_refused_value_changes_nothing(view, name, value, message):
    before, model, messages = view.get_state(), view.model, sent_by(view)
    with pytest.raises(ValueError, match=message):
        setattr(view, name, value)
    assert (view.get_state(), view.model, messages) == (before, model, [])


def test_a_refused_browser_write_is_put_right(view):
    messages = sent_by(view)
    view.set_state({"beta": -5, "_scene": None, "_request": "t"})
    state = messages[-1]["state"]
    assert state["beta"] is None
    assert state["_scene"]["n_clusters"] == 6
    assert state["_reply"]["token"] == "t"
    assert "above 0" in state["_reply"]["error"]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({"x": [], "y": []}, {}, "empty"),
        ({"x": ["a", "b"], "y": [1, 2]}, {}, "x: column 'x' holds text such as 'a'"),
        ({"x": [np.nan], "y": [1]}, {}, "1 row missing"),
        ({"x": [-1], "y": [1]}, {"x_scale": "log"}, "symlog"),
        ({"x": [1, 2], "y": [1, -2]}, {"weight": "y"}, "-2 at position 1"),
        ({"x": [1], "y": [0]}, {"weight": "y"}, "zero weight"),
        ({"x": [1], "y": [1]}, {"n_cluster": 3}, "Did you mean 'n_clusters'"),
    ],
)
def test_bad_input_is_named(data, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pc.Scatter(data, "x", "y", **options)


def test_a_closed_widget_is_freed(penguins):
    view = pc.Scatter(penguins, X, Y)
    references = [weakref.ref(view), weakref.ref(view.layout)]
    view.close()
    del view
    gc.collect()
    assert [reference() for reference in references] == [None, None]
