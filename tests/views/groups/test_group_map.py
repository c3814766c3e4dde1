import json

import numpy as np
import pandas as pd
import polars as pl
import pytest
import vl_convert
from sklearn.mixture import GaussianMixture

import perclust_widget as pc
from perclust_widget.views.groups import rows as group_rows
from tests.models.groups import fitted_memberships, recoverable

GIVEN = recoverable(120, 4)[0]
NAMES = ["a.b", "<i>c</i>", 'say "d"', 7]
TABLE = pd.DataFrame(GIVEN, [f"r{i}" for i in range(120)], NAMES)


def test_membership_is_the_given_probability_and_rows_keep_their_kind():
    view = pc.GroupMap(TABLE * 100, selected=[0, 2])
    expected = GIVEN[:, [0, 2]].sum(axis=1)
    np.testing.assert_allclose(view.membership, expected)
    assert view.selected_rows().equals((TABLE * 100)[expected >= 0.5])
    assert view.picture.scene.status.notes == ["rows normalised to sum to 1"]
    frame = view.to_frame()
    assert frame.name.tolist() == NAMES
    np.testing.assert_allclose(frame[["x", "y"]], view.model.prototypes_)
    np.testing.assert_allclose(frame.weight, GIVEN.mean(axis=0))
    two = pc.GroupMap(pl.DataFrame({"a": [0.9, 0.2], "b": [0.1, 0.8]}), selected=[1])
    assert two.selected_rows().to_dict(as_series=False) == {"a": [0.2], "b": [0.8]}


def test_a_scatters_model_keeps_its_rows_and_links():
    scatter = pc.Scatter(pc.datasets.penguins(), "bill_length_mm", "body_mass_g", n_clusters=4)
    view = pc.GroupMap(scatter.model, selected=[1])
    scatter.selected = [1]
    np.testing.assert_allclose(view.membership, scatter.membership)
    assert view.selected_rows().index.equals(scatter.selected_rows().index)
    np.testing.assert_array_equal(np.isnan(view.model.embedding_[:, 0]), scatter.model.labels_ < 0)
    assert "2 rows set aside by the model" in view.picture.scene.status.notes
    view.update(selected=[], drill=[[1, 2]])
    pc.link(scatter, view)
    scatter.selected = [2]
    inside = np.isin(scatter.model.labels_, [1, 2])
    lit = np.frombuffer(view._linked["buffer"], np.uint8)[view.picture.rows.of_row]
    np.testing.assert_allclose(lit / 255, scatter.membership[inside], atol=0.003)


def test_fitted_models_bring_their_names_and_mergers():
    counts = pd.DataFrame([[9, 1], [18, 2], [1, 9]], ["x", "y", "z"])
    model = pc.HistogramClustering(3).fit(counts)
    view = pc.GroupMap(model, selected=[2])
    assert view.selected == [0]
    assert view.selected_rows().index.tolist() == ["x", "y"]
    assert view.picture.scene.centroids.number.tolist() == [0, 1]
    assert view.to_frame().x.isna().tolist() == [False, False, True]
    soft = pc.SoftClustering(2).fit([[0], [1], [5], [6]])
    view = pc.GroupMap(soft, selected=[0])
    soft.fit([[1], [2]])
    assert view.membership.round().tolist() == [1, 1, 0, 0]


def test_drilling_embeds_the_chosen_clusters_afresh():
    view = pc.GroupMap(GIVEN)
    whole = view.model
    view.drill = [[0, 2, 3], [3, 0]]
    inside = np.isin(GIVEN.argmax(axis=1), [0, 3])
    part = GIVEN[inside][:, [0, 3]]
    back = fitted_memberships(view.model.embedding_[inside], view.model.prototypes_)
    np.testing.assert_allclose(back, part / part.sum(axis=1, keepdims=True), atol=1e-4)
    assert np.isnan(view.model.embedding_[~inside]).all()
    view.drill = [[1]]
    assert len(view.picture.marks.x) == np.count_nonzero(GIVEN.argmax(axis=1) == 1)
    assert len(view.model.prototypes_) == 4
    for drill, message in [
        ([0, 1], "list of steps"),
        ([[9]], "no cluster 9"),
        ([[0], [1]], "keep"),
    ]:
        with pytest.raises(ValueError, match=message):
            view.drill = drill
    assert view.drill == [[1]]
    view.drill = []
    assert view.model is whole


def test_contours_lie_where_the_largest_membership_has_their_level():
    picture = pc.GroupMap(recoverable(200, 6, seed=3)[0]).picture
    assert {contour.level for contour in picture.scene.contours} == {0.5, 0.7, 0.9}
    for contour in picture.scene.contours:
        corners = contour.corners.reshape(-1, 2)
        places = np.r_[corners, (corners + np.roll(corners, 1, axis=0)) / 2]
        visible = places[((places > -0.05) & (places < picture.screen.size + 0.05)).all(axis=1)]
        p = fitted_memberships(picture.screen.read(visible), picture.rows.level.prototypes)[
            :, contour.cluster
        ]
        np.testing.assert_allclose(p, contour.level, atol=0.01)


def test_it_points_out_overlaps_and_misfits():
    doubled = np.column_stack([GIVEN[:, :3], GIVEN[:, 3] * 0.4, GIVEN[:, 3] * 0.6])
    scene = pc.GroupMap(doubled).picture.scene
    assert (scene.overlaps, scene.status.notes) == (
        [[3, 4]],
        ["clusters 3 and 4 overlap almost wholly"],
    )
    view = pc.GroupMap(np.random.default_rng(0).dirichlet(np.full(5, 0.5), 60))
    picture = view.picture
    badly = np.flatnonzero(view.model.row_kl_divergence_ > 0.1)
    assert 0 < len(badly) < 60
    assert sorted(picture.rows.order[picture.marks.misfits]) == badly.tolist()


@pytest.mark.parametrize("n_axes", [2, 3])
def test_many_rows_are_drawn_as_cells_with_their_mean_memberships(monkeypatch, n_axes):
    monkeypatch.setattr(group_rows, "MAX_ROW_MARKS", 1_000)
    given = recoverable(8_000, 3)[0]
    view = pc.GroupMap(given, n_components=n_axes)
    picture = view.picture
    assert picture.marks.counts.sum() == 8_000
    assert len(picture.marks.x) <= 1_000
    means = pd.Series(given[:, 1]).groupby(picture.rows.of_row).mean()
    np.testing.assert_allclose(picture.scene.memberships.of(1, len(means)), means, atol=0.002)


def test_each_thumbnail_is_its_own_rows_image():
    images = [np.full((20 + i, 90, 3), (i, 0, 255 - i), np.uint8) for i in range(120)]
    picture = pc.GroupMap(GIVEN, images=images, drill=[[0, 1]]).picture
    found = picture.marks.thumbnails
    rows = np.flatnonzero(GIVEN.argmax(axis=1) < 2)[picture.rows.order[found.mark]]
    assert len(set(rows)) == len(picture.marks.x)
    assert (found.pixels[..., 0] == rows[:, None, None]).all()
    with pytest.raises(ValueError, match="one image for each of the 120 rows; found 3"):
        pc.GroupMap(GIVEN, images=images[:3])


def test_bad_input():
    with pytest.raises(ValueError, match="found NaN at row 1, column 0"):
        pc.GroupMap([[1, 0], [np.nan, 1]])
    with pytest.raises(TypeError, match=r"Pass model.predict_proba\(X\)"):
        pc.GroupMap(GaussianMixture())
    with pytest.raises(ValueError, match="tilt of rotation"):
        pc.GroupMap(GIVEN, rotation=(0, 120))


@pytest.mark.parametrize("given", [np.eye(3)[[0, 2]], [[1.0]], [[0.5, 0.5]] * 3])
def test_degenerate_maps_stay_on_the_screen(given):
    view = pc.GroupMap(given, images=np.zeros((len(given), 4, 4)))
    discs, marks = view.picture.scene.centroids, view.picture.marks
    assert ((discs.x > 0) & (discs.x < 1) & (discs.y > 0) & (discs.y < marks.height)).all()
    assert view.to_altair().to_dict()["layer"]


def test_the_code_makes_the_state_again():
    images = np.zeros((120, 4, 4))
    view = pc.GroupMap(TABLE, images=images, n_components=3, drill=[[0, 1, 2]], rotation=(-40, 5))
    scope = {"data": TABLE, "images": images}
    exec(view.to_code(), scope)
    assert scope["view"].option_values() == view.option_values()
    assert scope["view"]._marks == view._marks
    assert vl_convert.vegalite_to_svg(view.to_altair().to_dict()).count("<line") == 12 + 3


def test_the_chart_lights_the_selected_clusters_rows():
    view = pc.GroupMap(TABLE, selected=[1], images=np.zeros((120, 4, 4)))
    chart = view.to_altair()
    spec = (chart | view.to_altair()).to_dict()
    assert "&lt;i&gt;c&lt;/i&gt;" in vl_convert.vegalite_to_svg(spec)

    def items(node):
        yield node
        for child in node.get("items", []):
            yield from items(child)

    view.show_images = False
    graph = vl_convert.vegalite_to_scenegraph(view.to_altair().to_dict())["scenegraph"]
    lit = next(node for node in items(graph) if node.get("name") == "layer_3_marks")
    opacities = sorted(item["opacity"] for item in lit["items"])
    np.testing.assert_allclose(opacities, np.sort(GIVEN[GIVEN[:, 1] >= 0.01, 1]), atol=1e-3)


def test_the_chart_of_many_rows_is_small():
    text = json.dumps(pc.GroupMap(recoverable(40_000, 4)[0]).to_altair().to_dict())
    assert len(text) < 1_000_000
    assert "data:image/png" in text
