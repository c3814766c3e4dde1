"""Colour that overlaps, has many classes, or is missing."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget import channels as ch
from perclust_widget.views.scatter.overlap import share_told
from perclust_widget.views.studio.channel_changes import changed_channel


@pytest.fixture
def table():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(900, 2)), columns=["x", "y"])
    return table.assign(coin=rng.choice(list("ABCD"), 900), side=np.where(table.x > 0, "R", "L"))


def color_weight(view):
    return view.model.distortion.channels[1].weight


def test_the_share_told_is_that_of_a_noisy_channel():
    rng = np.random.default_rng(0)
    places = rng.random((20_000, 2))
    squares = np.floor(places * 8).astype(int).sum(axis=1) % 2
    noisy = squares ^ (rng.random(20_000) < 0.11)  # whose entropy is half a bit
    assert share_told(places, noisy) == pytest.approx(0.5, abs=0.06)
    assert share_told(places[:500], rng.integers(8, size=500)) < 0.05


def test_overlapping_classes_get_no_weight_unless_it_is_asked_for(table):
    view = pc.Scatter(table, "x", "y", color="coin")
    assert (view.color, color_weight(view)) == ("coin", 0)
    assert "classes overlap" in view.picture.scene.status.notes[0]
    assert np.hypot(view.to_frame().x, view.to_frame().y).min() < 0.5  # no ring
    view.set_state({"color": {"weight": 1}, "_request": "t"})
    assert (view.color, color_weight(view)) == (ch.Hue("coin"), 1)
    status = view.picture.scene.status
    assert status.notes == []
    view.update(**status.warnings[0].remedies[0].options)
    assert color_weight(view) == 0
    view.color = "side"
    assert color_weight(view) == 1
    assert view.picture.scene.status.warnings == []


def test_the_studio_overrides_the_weight_and_forgets_it_for_another_column(table):
    view = pc.Scatter(table, "x", "y", color="coin", n_clusters=3)
    channel = view.picture.channels["color"]
    assert changed_channel(view, "color", channel, {"color_weight": 1}) == ch.Hue("coin")
    assert changed_channel(view, "color", channel, {"color": 3}) == "side"


def test_a_color_of_no_weight_makes_no_outlier(table):
    view = pc.Scatter(table, "x", "y", color="coin", n_clusters=4, hard=True)
    places = table[["x", "y"]]
    gaps = (places - view.to_frame()[["x", "y"]].to_numpy()[view.model.labels_]) / np.ptp(places, 0)
    assert view.outliers(5).index.tolist() == np.hypot(gaps.x, gaps.y).nlargest(5).index.tolist()


def test_slices_are_each_clusters_mix(table):
    table["n"] = np.where(table.coin == "A", 3, 1)
    view = pc.Scatter(table, "x", "y", color="coin", weight="n", n_clusters=5)
    joint = pd.DataFrame(view.model.predict_proba(table)).mul(table.n, axis=0)
    mix = joint.groupby(table.coin).sum() / joint.sum()
    slices = view.picture.scene.slices
    np.testing.assert_allclose(slices.share, mix.to_numpy()[slices.color, slices.disc], 1e-5)
    assert len(slices.share) == 20


@pytest.mark.parametrize("count", [11, 30, 40])
def test_each_of_many_classes_has_a_color_of_its_own(table, count):
    table["kind"] = pd.qcut(table.x, count, labels=False).astype(str).where(table.index > 0)
    table.loc[table.kind == "0", "kind"] = None
    view = pc.Scatter(table, "x", "y", color="kind", n_clusters=4)
    legend = view.picture.marks.keys[0].legend
    colors = dict(zip(legend.labels, legend.samples.color.tolist(), strict=True))
    assert len(set(colors.values())) == count
    expected = table.kind.fillna("missing").map(colors).to_numpy()[view.picture.rows.mark_rows]
    np.testing.assert_array_equal(view.picture.marks.channel_values.color, expected)
    assert color_weight(view) == 0


def test_beyond_the_colors_the_rarest_classes_share_one():
    names = np.r_[np.arange(1_200), np.repeat(np.arange(500, 539), 5)]
    table = pd.DataFrame({"x": names, "y": names % 7, "kind": [f"k{name}" for name in names]})
    view = pc.Scatter(table, "x", "y", color=ch.Hue("kind"), n_clusters=3, hard=True)
    labels = view.picture.marks.keys[0].legend.labels
    assert labels == (*(f"k{name}" for name in range(500, 539)), "1,161 others")
    for cluster, kind in enumerate(view.to_frame().kind):
        counts = table.kind[view.model.labels_ == cluster].value_counts()
        assert counts[kind] == counts.max()


def test_many_classes_are_named_where_they_lead():
    table = pd.DataFrame(
        {"x": np.arange(12) % 3, "y": np.arange(12) // 3, "k": list("abcdefghijkl")}
    )
    view = pc.Scatter(table, "x", "y", color="k", n_clusters=12, hard=True)
    named = {label.disc: label.text for label in view.picture.scene.class_labels}
    assert named == dict(zip(view.model.labels_.tolist(), table.k, strict=True))


@pytest.mark.parametrize(
    "color",
    ["v", ch.Luminance("v", scale="log"), ch.Channel("v", distance=lambda a, b: abs(a - b))],
)
@pytest.mark.parametrize("integrality", [1, 2])
def test_a_missing_quantity_keeps_its_row_and_has_no_say_in_the_color(color, integrality):
    values = [1, 1, np.nan, np.nan, np.nan, 9, 9, 9, np.nan, np.nan]
    table = pd.DataFrame({"x": [0] * 5 + [1] * 3 + [2] * 2, "v": values})
    view = pc.Scatter(
        table, "x", "x", color=color, n_clusters=3, hard=True, integrality=integrality
    )
    labels = view.model.labels_
    assert view.picture.rows.set_aside == {}
    np.testing.assert_array_equal(view.model.predict(table), labels)
    np.testing.assert_allclose(view.to_frame().v[labels], [1] * 5 + [9] * 3 + [np.nan] * 2, 1e-3)
    marks = view.picture.marks
    drawn = np.take(marks.channel_values.palette, marks.channel_values.color)
    is_missing = table.v.isna().to_numpy()[view.picture.rows.mark_rows]
    np.testing.assert_array_equal(drawn == marks.keys[0].legend.missing, is_missing)
    slices = view.picture.scene.slices
    assert slices.share[slices.disc == labels[0]] == pytest.approx([0.4, 0.6])
    assert "missing" in view.to_altair().to_json()


@pytest.mark.parametrize("color", ["c", ch.Hue("c", colors=["red", "blue"])])
def test_a_row_without_one_of_the_users_colors_stays(color):
    view = pc.Scatter({"x": [0, 1, 2], "c": ["#ff0000", None, "#0000ff"]}, "x", "x", color=color)
    values = view.picture.marks.channel_values
    assert len({values.palette[code] for code in values.color}) == 3
