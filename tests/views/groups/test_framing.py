"""A map of many classes: its frame, its labels, and what it admits."""

import re
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.views.export.labels import place_labels
from tests.models.groups import many_classes, recoverable


@pytest.fixture(scope="module")
def view():
    return pc.GroupMap(many_classes())


def test_the_prototypes_fill_the_frame(view):
    marks, discs = view.picture.marks, view.picture.scene.centroids
    spans = np.ptp(discs.x) / marks.width, np.ptp(discs.y) / marks.height
    assert max(spans) > 0.6
    unframed = np.ptp(view.model.prototypes_, axis=0) / np.ptp(view.model.embedding_, axis=0)
    assert unframed.max() < 0.45


def test_rows_beyond_the_edge_are_counted_and_put_on_it(view):
    marks, discs = view.picture.marks, view.picture.scene.centroids
    prototypes, rows = view.model.prototypes_, view.model.embedding_
    scale = np.ptp(discs.x) / np.ptp(prototypes[:, 0])
    places = (rows - prototypes[0]) * scale + [discs.x[0], discs.y[0]]
    overshoot = np.abs(places / [marks.width, marks.height] - 0.5).max(axis=1) - 0.5
    is_beyond = np.isin(view.picture.rows.of_row, marks.beyond)
    is_clear = np.abs(overshoot) > 1e-5
    np.testing.assert_array_equal(is_beyond[is_clear], overshoot[is_clear] > 0)
    assert f"{is_beyond.sum():,} rows beyond the edge" in view.picture.scene.status.facts
    drawn = np.column_stack([marks.x, marks.y])[marks.beyond] / 65_535
    np.testing.assert_allclose(np.abs(drawn - 0.5).max(axis=1), 0.5, atol=1e-4)


def test_a_poor_map_gives_the_share_of_rows_that_lie_where_another_class_wins(view):
    gaps = np.linalg.norm(view.model.embedding_[:, None] - view.model.prototypes_, axis=2)
    share = np.mean(gaps.argmin(axis=1) != many_classes().to_numpy().argmax(axis=1))
    (warning,) = view.picture.scene.status.warnings
    said = int(re.search(r"(\d+)% of the rows", warning.text)[1])
    assert said == pytest.approx(100 * share, abs=2)
    assert share > 0.1


def test_a_faithful_map_has_no_warning():
    assert pc.GroupMap(recoverable(300, 4)[0]).picture.scene.status.warnings == []


def test_the_figure_labels_every_prototype_and_warns(view, tmp_path):
    view.save(tmp_path / "map.svg")
    texts = [element.text for element in ElementTree.parse(tmp_path / "map.svg").iter()]
    assert set(many_classes().columns) <= set(texts)
    assert "only a rough guide" in " ".join(filter(None, texts))


@pytest.mark.parametrize("seed", range(3))
def test_labels_of_huddled_discs_overlap_nothing(seed):
    rng = np.random.default_rng(seed)
    centers = rng.normal([300, 200], 25, (30, 2))
    sizes = np.column_stack([rng.uniform(10, 70, 30), np.full(30, 14)])
    middles, _ = place_labels(centers, np.full(30, 5.0), sizes, (600, 400))
    lows, highs = middles - sizes / 2, middles + sizes / 2
    assert (lows >= 0).all()
    assert (highs <= [600, 400]).all()
    overlaps = ((lows[:, None] < highs - 1e-9) & (lows < highs[:, None] - 1e-9)).all(axis=2)
    assert overlaps.sum() == 30
    assert not ((lows[:, None] < centers) & (centers < highs[:, None])).all(axis=2).any()
