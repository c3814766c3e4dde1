"""A map of two clusters, whose rows are spread up and down."""

import re

import numpy as np
import pytest
from scipy.spatial import KDTree

import perclust_widget as pc
from perclust_widget.views.groups import rows as group_rows
from tests.views.groups.test_truth import P

#: Most rows are near 0.2, and they tie, as the votes of a forest do.
SHARES = np.random.default_rng(0).beta(2, 6, 800).round(2)
BINARY = np.column_stack([SHARES, 1 - SHARES])


def drawn(view):
    """Each shown row's place as the browser gets it, in the embedding's units."""
    marks = view.picture.marks
    shares = np.column_stack([marks.x, marks.y])[view.picture.rows.of_row] / 65_535
    return marks.low[:2] + shares * np.subtract(marks.high, marks.low)[:2]


@pytest.mark.parametrize("n_components", [2, 3])
def test_rows_are_apart_and_the_model_is_untouched(n_components):
    view = pc.GroupMap(BINARY, n_components=n_components)
    places = drawn(view)
    assert KDTree(places).query(places, 2)[0][:, 1].min() > 0
    assert np.ptp(places[:, 1]) > 0.2 * np.ptp(places[:, 0])
    alone = pc.GroupEmbedding(n_components, random_state=0).fit(BINARY)
    np.testing.assert_allclose(view.model.embedding_, alone.embedding_, atol=1e-9)
    np.testing.assert_array_equal(drawn(pc.GroupMap(BINARY, n_components=n_components)), places)
    tooltips = view.picture.marks.tooltip_data
    np.testing.assert_allclose(tooltips.modeled, tooltips.target, atol=5)


def test_the_band_is_taller_where_rows_are_denser():
    heights = drawn(pc.GroupMap(BINARY))[:, 1]
    assert np.ptp(heights[np.abs(SHARES - 0.25) < 0.05]) > 2 * np.ptp(heights[SHARES > 0.62])


@pytest.mark.parametrize(("data", "drill"), [(BINARY, []), (P, [[0, 1]])])
def test_a_region_selects_the_rows_that_are_drawn_in_it(data, drill):
    view = pc.GroupMap(data, drill=drill)
    least = 0.1234 * np.ptp(drawn(view)[:, 1])
    view.region = [(-99, least), (99, least), (99, 99), (-99, 99)]
    is_above = drawn(view)[:, 1] > least
    np.testing.assert_array_equal(view.picture.rows.of_shown(view.membership), is_above)
    assert view.membership.sum() == is_above.sum() > 20


def test_a_region_round_the_edge_selects_the_rows_that_are_drawn_on_it():
    odds = np.exp(np.r_[np.linspace(-2, 2, 99), -14])
    view = pc.GroupMap(np.column_stack([odds, np.ones(100)]) / (odds[:, None] + 1))
    assert "1 row beyond the edge" in view.picture.scene.status.facts
    edge = drawn(view)[-1, 0]
    view.region = [(edge - 0.01, -99), (edge + 0.01, -99), (edge + 0.01, 99), (edge - 0.01, 99)]
    assert np.flatnonzero(view.membership).tolist() == [99]


def test_cells_are_spread_too(monkeypatch):
    monkeypatch.setattr(group_rows, "MAX_ROW_MARKS", 400)
    marks = pc.GroupMap(BINARY).picture.marks
    assert marks.counts.sum() == len(BINARY)
    assert np.ptp(marks.y) > 65_535 / 2


def test_the_figure_says_that_the_spread_has_no_meaning():
    assert "Up and down has no meaning" in pc.GroupMap(BINARY).to_altair().to_json(validate=False)
    assert not pc.GroupMap(P).picture.marks.is_strip


def test_the_figures_key_of_areas_has_filled_discs(tmp_path):
    pc.GroupMap(BINARY[:50]).save(tmp_path / "map.svg")
    key = (tmp_path / "map.svg").read_text("utf-8").partition("Colour: likeliest")[2]
    discs = re.findall(r'role-legend-symbol"[^>]*><path([^>]*opacity="0.82")', key)
    assert {'fill="#' in disc for disc in discs} == {True}
