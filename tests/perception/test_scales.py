import pickle

import numpy as np
import polars as pl
import pytest

import perclust_widget as pc
from perclust_widget.perception.scales import Scale


@pytest.mark.parametrize("unit", [1, 1e-3, 1e-9])
def test_symlog_spreads_a_small_range_whatever_its_unit(unit):
    values = np.array([0, 0.001, 0.01, 0.1, 0.9])
    scale = Scale(0, 0.9 * unit, "symlog")
    places = scale.place(values * unit)
    np.testing.assert_allclose(places, np.log1p(values * 1000) / np.log(901))
    np.testing.assert_allclose(scale.read(places), values * unit)


def test_a_scale_pickled_without_a_constant_bends_at_1():
    scale = Scale(0, 0.5, "symlog")
    del vars(scale)["constant"]
    loaded = pickle.loads(pickle.dumps(scale))
    assert loaded.place(np.array([0.1])) == pytest.approx(np.log(1.1) / np.log(1.5))


def test_an_engine_bends_a_symlog_axis_in_the_same_place():
    table = pl.DataFrame(np.random.default_rng(0).normal(size=(200, 2)) ** 3 / 1e4, ["x", "y"])
    eager, lazy = (
        pc.Scatter(each, "x", "y", x_scale="symlog", n_clusters=3) for each in (table, table.lazy())
    )
    np.testing.assert_allclose(lazy.model.cluster_centers_, eager.model.cluster_centers_, 1e-4)
