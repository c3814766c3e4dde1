"""A squeezed picture offers the click that would mend it, and a sound one offers none."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import perclust_widget as pc

NORMAL = np.random.default_rng(0).normal(size=(2, 1_500))


def remedies(view):
    return {
        r.label: r.options for each in view.picture.scene.status.warnings for r in each.remedies
    }


def scatter(x, y=NORMAL[1]):
    return pc.Scatter({"x": x, "y": y}, "x", "y", n_clusters=2)


@pytest.mark.parametrize(
    "x",
    [NORMAL[0], NORMAL[0] + 4, NORMAL[0].round(), NORMAL[0] > 2.5, np.ones(1_500), abs(NORMAL[0])],
)
def test_a_sound_picture_offers_nothing(x):
    assert remedies(scatter(x)) == {}


@pytest.mark.parametrize(
    ("x", "y", "label"),
    [
        (np.exp(NORMAL[0]), NORMAL[1], "Use a log x axis"),
        (*np.exp(NORMAL), "Use log axes"),
        (np.floor(np.exp(2 * NORMAL[0] + 2)), NORMAL[1], "Use a symlog x axis"),
    ],
)
def test_a_skewed_axis_is_offered_a_scale_that_mends_it(x, y, label):
    view = scatter(x, y)
    view.update(**remedies(view)[label])
    assert remedies(view) == {}
    assert view.picture.rows.set_aside == {}


@pytest.mark.parametrize("kind", [np.asarray, lambda days: pd.to_datetime(days, unit="D")])
def test_far_rows_are_left_out_and_no_others(kind):
    view = scatter(kind(np.r_[NORMAL[0, 3:], -90, 200, 300]))
    view.update(**remedies(view)["Leave out 3 far rows"])
    assert np.flatnonzero(view.model.labels_ < 0).tolist() == [1497, 1498, 1499]
    assert remedies(view) == {}


def test_a_lazy_table_gets_the_same_offers():
    table = pl.DataFrame({"x": np.exp(2 * NORMAL[0]), "y": NORMAL[1]})
    eager, lazy = (pc.Scatter(each, "x", "y", n_clusters=2) for each in (table, table.lazy()))
    assert len(remedies(eager)) == 2
    assert list(remedies(lazy).values()) == list(remedies(eager).values())
