"""The memberships that travel to the browser, against the model's own."""

import numpy as np
import pytest

import perclust_widget as pc


@pytest.fixture(scope="module")
def view():
    rng = np.random.default_rng(0)
    return pc.Scatter(rng.normal(size=(60_000, 2)) ** 3, 0, 1, n_clusters=40, x_scale="symlog")


@pytest.mark.parametrize(
    "options",
    [
        {"beta": 10},
        {"beta": 100},
        {"beta": 1000},
        {"beta": 1e7},
        {"hard": True},
        {"beta": 2000, "distortion": "sqeuclidean"},
        {"beta": 60, "distortion": "manhattan"},
    ],
)
def test_sent_memberships_stay_within_two_hundredths(view, options):
    view.update(**{"hard": False, "distortion": "euclidean", **options})
    frame, sent = view.picture.rows, view.picture.scene.memberships
    exact = view.model.predict_proba(view._table.native[frame.mark_rows])
    for cluster in np.flatnonzero(view.model.weights_):
        p = exact[:, cluster]
        errors = np.abs(sent.of(cluster, len(p)) - p)
        assert np.average(errors, weights=p) < 0.02
        assert errors[p < 1e-4].max(initial=0) < 0.005


def test_many_rows_are_drawn_as_cells():
    X = np.random.default_rng(1).normal(size=(400_000, 2))
    view = pc.Scatter(X, 0, 1, n_clusters=5, selected=[2])
    marks = view.picture.marks
    assert len(marks.x) < 150_000
    assert marks.counts.sum() == pytest.approx(400_000, rel=1e-5)
    sent = view.picture.scene.memberships.of(2, len(marks.x))
    assert np.average(sent, weights=marks.counts) == pytest.approx(
        view.membership.mean(), abs=0.002
    )
    assert np.abs(view.picture.at_marks(view.membership) - sent).mean() < 0.005
