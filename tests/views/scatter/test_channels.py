import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.base import clone

import perclust_widget as pc
from perclust_widget import channels as ch

X, Y = "bill_length_mm", "bill_depth_mm"


@pytest.fixture
def data():
    return pc.datasets.penguins().iloc[::2]


@pytest.fixture
def view(data):
    return pc.Scatter(data, X, Y, color="sex", size="body_mass_g", n_clusters=5, beta=20)


def test_it_clusters_by_what_it_draws(view, data):
    rows = data.dropna(subset=[X])
    distortion = pc.Distortion([ch.Position(X, Y), ch.Hue("sex"), ch.Size("body_mass_g")])
    for twin in pc.SoftClustering(5, beta=20, distortion=distortion), clone(view.model):
        pd.testing.assert_frame_equal(twin.fit(rows).cluster_centers_, view.model.cluster_centers_)
    pd.testing.assert_frame_equal(
        view.to_frame().iloc[:, :4], twin.cluster_centers_, check_names=False
    )
    view.selected = [1]
    np.testing.assert_allclose(view.membership[data[X].notna()], twin.predict_proba(rows)[:, 1])


def test_marks_and_centroids_have_their_rows_looks(view, data):
    picture = view.picture
    rows = data.iloc[picture.rows.mark_rows]
    colors = rows.sex.astype(object).map({"female": 0, "male": 1}).fillna(9)
    np.testing.assert_array_equal(picture.marks.channel_values.color, colors)
    largest = data.body_mass_g.max()
    np.testing.assert_allclose(picture.marks.channel_values.size, rows.body_mass_g / largest, 1e-6)
    centers = view.to_frame().query("weight > 0")
    np.testing.assert_allclose(
        picture.scene.channel_values.size, centers.body_mass_g / largest, 1e-6
    )
    assert picture.marks.keys[0].legend.labels == ("female", "male", "missing")


def test_unused_categories_take_no_color_and_a_zoom_keeps_the_colors():
    kinds = pd.Categorical(["x", "y", "z"], list("abcdefghijxyz"))
    view = pc.Scatter({"v": [0, 1, 2], "k": kinds}, "v", "v", color="k")
    assert view.picture.marks.channel_values.color.tolist() == [0, 1, 2]
    view.x_domain = (1.5, 3)
    assert view.picture.marks.channel_values.color.tolist() == [2]


def test_error_shares_are_each_channels_part_of_the_distortion(data):
    rows = data.dropna(subset=[X])
    view = pc.Scatter(rows, X, Y, shape=ch.Shape("sex", weight=0.1), n_clusters=3, hard=True)
    centers = view.model.cluster_centers_.iloc[view.model.labels_]
    wrong = np.mean(centers.sex.cat.codes.to_numpy() != rows.sex.cat.codes.to_numpy())
    share = 0.1 * wrong / view.model.distortion_
    assert share > 0.01
    assert view.error_shares == pytest.approx({"position": 1 - share, "shape": share})


def test_a_weight_from_the_browser_changes_the_channel_and_sends_no_rows(view):
    marks = view._marks
    view.set_state({"color": {"weight": 0.2}, "_request": "t"})
    assert view.color == ch.Hue("sex", weight=0.2)
    assert view._marks is marks
    view.set_state({"shape": {"weight": 0.2}, "_request": "u"})
    assert "no channel to weigh" in view._reply["error"]


def test_the_code_makes_the_same_picture(view, data):
    view.update(tilt=ch.Tilt("year", period=None), depth="flipper_length_mm", integrality=2)
    names = {"data": data}
    exec(view.to_code(), names)
    assert names["view"]._scene == view._scene


def test_an_own_channel_is_drawn_by_its_option_and_its_failure_changes_nothing(view):
    sizes = np.sort(view.picture.marks.channel_values.size)
    view.size = ch.Channel("body_mass_g", distance=lambda a, b: abs(a - b))
    np.testing.assert_allclose(np.sort(view.picture.marks.channel_values.size), sizes, 1e-6)
    assert "size=my_size" in view.to_code()
    before = view.get_state()
    with pytest.raises(ValueError, match="returned NaN"):
        view.size = ch.Channel("body_mass_g", distance=lambda a, b: np.sqrt(a - b))
    assert view.get_state() == before


def test_rows_without_a_look_are_set_aside():
    table = {"x": [1, 2, 3, 4], "a": [1, np.nan, 1, 1], "b": [0, 0, 5, 0]}
    view = pc.Scatter(table, "x", "x", ellipse=("a", "b", "a"))
    assert (view.model.labels_ == -1).tolist() == [False, True, True, False]
    assert sorted(view.picture.rows.set_aside.values()) == [1, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "speces"}, "color: the table has no column.*'species'"),
        ({"color": ch.Size("year")}, "Give it as size="),
        ({"shape": "body_mass_g"}, "at most 10"),
        ({"ellipse": "year"}, "three columns"),
        ({"ellipse": ("year",) * 3}, "size cannot be drawn too"),
        ({"integrality": 0.5}, "from 1 to 2"),
        ({"distortion": pc.Distortion([ch.Hue("sex")])}, "color=, size="),
        ({"rate": 2, "beta": 5}, "give one of them"),
        ({"rate": 6}, "out of reach"),
    ],
)
def test_a_refused_design_changes_nothing(view, options, message):
    before = view.get_state()
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert view.get_state() == before


def test_rate_and_beta_take_over_from_each_other(data):
    view = pc.Scatter(data, X, Y, beta=30)
    view.rate = 4
    assert view.beta is None
    assert view.model.rate_ == pytest.approx(4, abs=0.02)
    assert view.model.n_clusters > 16
    view.beta = 30
    assert (view.rate, view.model.beta_) == (None, 30)


@pytest.mark.parametrize("option", ["color", "hover"])
def test_a_lazy_table_is_drawn_by_position_alone(option):
    table = pl.LazyFrame({"x": [0.0, 1, 9], "y": [0.0, 1, 9]})
    view = pc.Scatter(table, "x", "y", n_clusters=2, selected=[0])
    assert view.selected_rows().collect()["x"].to_list() == [0, 1]
    with pytest.raises(ValueError, match=f"{option} needs its rows in memory"):
        setattr(view, option, "x")
