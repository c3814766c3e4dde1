import datetime
import decimal

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.views.export.code import source, view_code
from tests.views.export.views import VIEWS, example, hostile


def remade(view, data):
    names = {"data": data}
    exec(view.to_code(), names)
    return names["view"]


@pytest.mark.parametrize(
    ("make", "name"),
    [*((make, name) for make in (example, hostile) for name in VIEWS), (example, "RateDistortion")],
)
def test_the_code_makes_the_same_model_and_picture(make, name):
    view, data = make(name)
    again = remade(view, data)
    pd.testing.assert_frame_equal(again.to_frame(), view.to_frame())
    assert again.option_values() == view.option_values()
    assert again._scene == view._scene


def test_state_set_later_by_python_and_by_the_browser_is_in_the_code():
    data = pc.datasets.weather()
    view = pc.Scatter(data, "date", "temp_max", n_clusters=3)
    view.update(x_domain=(pd.Timestamp("2013-01-01"), np.datetime64("2014-06-01")), color="wind")
    view.set_state({"hard": True, "selected": [1], "_request": "a"})
    again = remade(view, data)
    assert again.hard
    np.testing.assert_array_equal(again.membership, view.membership)
    assert "beta" not in view.to_code()


def test_a_subclass_is_written_as_the_view_that_it_extends():
    class Mine(pc.Scatter):
        pass

    assert "pc.Scatter(data, x=0, y=1)" in Mine(np.eye(2), 0, 1).to_code()


@pytest.mark.parametrize(
    "value",
    [
        0.1 + 0.2,
        -float("inf"),
        np.float32(0.5),
        np.str_("it's\n"),
        ("one",),
        {("a", 1): [(None, 2.5)]},
        datetime.date(2024, 2, 29),
        datetime.datetime(2024, 2, 29, 1, 2, 3, 4),
        datetime.timedelta(hours=3),
        np.datetime64("2024-02-29T01:02"),
        np.timedelta64(3, "h"),
        pd.Timestamp("2024-10-27 01:30:00.000000001", tz="Asia/Tokyo"),
        pd.Timedelta("1s"),
        decimal.Decimal("1.10"),
    ],
)
def test_values_are_written_with_their_imports(value):
    names = {}
    exec(view_code(source(value)), names)
    assert names["view"] == value
