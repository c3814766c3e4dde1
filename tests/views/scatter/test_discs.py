"""No disc hides another, and each can be seen."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

import perclust_widget as pc
from perclust_widget.views.scatter.separation import separated


def least_gap(places, radii):
    first, second = np.triu_indices(len(radii), 1)
    return (pdist(places) - radii[first] - radii[second]).min()


@pytest.mark.parametrize("spread", [0, 0.02, 0.3])
@pytest.mark.parametrize("corner", [0, 0.5])
def test_discs_part_and_stay_on_the_screen(spread, corner):
    rng = np.random.default_rng(0)
    radii = rng.uniform(0.007, 0.03, 80)
    moved = separated(corner + spread * rng.random((80, 2)), radii, np.ones(2))
    assert least_gap(moved, radii) > -1e-12
    assert moved.min() >= 0 and moved.max() <= 1


@pytest.mark.parametrize(("height", "radius"), [(1, 0.007), (0.05, 0.0039)])
def test_a_heap_of_hundreds_parts(height, radius):
    radii = np.full(300, radius)
    assert least_gap(separated(np.zeros((300, 2)), radii, np.array([1, height])), radii) > -1e-12


def test_discs_that_are_clear_stay_where_they_are():
    places = np.array([[0.2, 0.2], [0.21, 0.2], [0.8, 0.8]])
    moved = separated(places, np.full(3, 0.02), np.ones(2))
    assert moved[2].tolist() == [0.8, 0.8]
    assert np.linalg.norm(moved - places, axis=1).max() < 0.017


def test_a_disc_that_leaves_the_value_of_its_rows_is_listed_as_moved():
    # How far one fit's discs move depends on rounding, so several fits are checked.
    n_off = 0
    for seed in range(5):
        rng = np.random.default_rng(seed)
        table = {"x": rng.normal(size=2_000), "y": np.r_[np.zeros(1_500), rng.normal(30, 6, 500)]}
        layout = pc.Scatter(table, "x", "y", n_clusters=30).picture.scene.layout
        is_off = np.hypot(layout.shift_x, layout.shift_y) >= layout.radius
        assert set(np.flatnonzero(is_off)) <= set(layout.moved)
        n_off += is_off.sum()
    assert n_off >= 5


@pytest.mark.parametrize(
    "options",
    [{}, {"centroid_style": "ring"}, {"size": "year", "shape": "sex"}, {"aspect": 10}],
)
def test_no_centroid_covers_another(options):
    view = pc.Scatter(pc.datasets.penguins(), "year", "body_mass_g", n_clusters=40, **options)
    centroids = view.picture.scene.centroids
    layout = view.picture.scene.layout
    places = np.c_[centroids.x + layout.shift_x, centroids.y + layout.shift_y]
    assert least_gap(places, layout.radius) > 0


def test_areas_are_true_down_to_a_size_that_can_be_seen():
    table = {"x": [0, 1, 2, 3], "n": [6000, 3000, 999, 1]}
    layout = pc.Scatter(table, "x", "x", weight="n", n_clusters=4, hard=True).picture.scene.layout
    radii = np.sort(layout.radius)
    assert radii[1:] ** 2 / radii[-1] ** 2 == pytest.approx([999 / 6000, 0.5, 1])
    assert radii[0] * 480 * 0.91 == pytest.approx(3)
    assert layout.least_share == pytest.approx(0.6 * (radii[0] / radii[-1]) ** 2)


def test_squeezed_rows_get_only_the_clusters_that_have_room():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(2_500, 2)))
    assert pc.Scatter(table, 0, 1).model.n_clusters == 25
    table.iloc[0] = 2_000
    assert pc.Scatter(table, 0, 1).model.n_clusters == 3
    assert pc.Scatter(table, 0, 1, n_clusters=25).model.n_clusters == 25


@pytest.mark.parametrize("most_marks", [300_000, 100])
def test_linked_shares_are_weighted_means_and_no_cell_hides_a_row(monkeypatch, most_marks):
    monkeypatch.setattr("perclust_widget.views.scatter.rows.MAX_ROW_MARKS", most_marks)
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.integers(1, 9, (3_000, 3)), columns=["x", "y", "n"])
    view = pc.Scatter(table, "x", "y", weight="n", n_clusters=5)
    chosen = (rng.random(3_000) < table.x * table.n / 80).to_numpy(float)
    view.show_linked(chosen)
    joint = view.model.predict_proba(table[["x", "y"]]) * table[["n"]].to_numpy()
    shares = np.frombuffer(view._linked["shares"]["buffer"], np.float32)
    np.testing.assert_allclose(shares, chosen @ joint / joint.sum(axis=0), atol=0.003)
    view.show_linked(np.arange(3_000) == 7)
    assert sorted(view._linked["opacity"]["buffer"])[-2:] == [0, 255]


def test_the_status_line_counts_the_outliers_and_the_worst_are_marked():
    rows = np.random.default_rng(0).standard_cauchy(size=(9_000, 2))
    view = pc.Scatter(rows, 0, 1, n_clusters=4, x_domain=(-99, 99), y_domain=(-99, 99))
    found = view.outliers()
    scene = view.picture.scene
    assert f"{len(found)} outliers (the worst 300 marked)" in scene.status.facts
    marked = np.c_[scene.outliers.x, scene.outliers.y] / 65535 * 198 - 99
    np.testing.assert_allclose(marked, found[:300], atol=0.01)
