"""What only one lazy engine can hold or do."""

import datetime as dt
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.data.inputs import as_table

DAY = 86_400_000


def numbers(data, name):
    table = as_table(data)
    return np.sort(table.sample([table.number(name)], 100)[0]).tolist()


@pytest.mark.parametrize(
    "literal, number",
    [
        ("date '1970-01-03'", 2 * DAY),
        ("date 'infinity'", np.inf),
        ("timestamp '-infinity'", np.inf),
        ("timestamp '1970-01-01 00:00:02'::timestamp_s", 2_000),
        ("timestamp '1970-01-01 00:00:02'::timestamp_ms", 2_000),
        ("timetz '01:30:00+02'", 1.5),
        ("interval 1 month", 30 * 86_400),
        ("1::hugeint << 100", 2.0**100),
        ("7::uhugeint", 7),
    ],
)
def test_a_duckdb_type(literal, number):
    assert numbers(duckdb.sql(f"select {literal} as v"), "v") == [number]


def related():
    a = duckdb.sql('select i as id, i as x, i + 1 as "a.b" from range(9) r(i)').set_alias("a")
    b = duckdb.sql('select i as id, 100 * i as "#1", -i as x from range(9) r(i)').set_alias("b")
    return a, b


@pytest.mark.parametrize(
    "join",
    [
        lambda a, b: a.join(b, "id"),
        lambda a, b: a.join(b, "a.id = b.id"),
        lambda a, b: a.join(b, "id", "outer"),
        lambda a, b: b.join(a, "id", "right").filter("id >= 0"),
        lambda a, b: a.join(b, "id").order("id desc").limit(9),
    ],
)
def test_a_join_keeps_its_columns(join):
    relation = join(*related())
    view = pc.Scatter(relation, "a.b", "#1", n_clusters=1, centroid="mean", selected=[0])
    assert view.to_frame().iloc[0, :2].tolist() == pytest.approx([5, 400])
    assert view.selected_rows().columns == relation.columns
    assert sorted(view.selected_rows().fetchall()) == sorted(relation.fetchall())
    with pytest.raises(ValueError, match="2 columns are named 'x'"):
        view.x = "x"


@pytest.mark.slow
def test_dask_objects_tuple_names_and_later_changes():
    frames = pytest.importorskip("dask.dataframe")
    import dask

    columns = {
        ("a", "day"): [None, None, dt.date(1970, 1, 2), dt.date(1970, 1, 3)],
        ("a", "price"): [Decimal("0.1"), 2, 3.5, 4],
        ("b", "gears"): pd.Categorical([8, 4, None, 8]),
    }
    with dask.config.set({"dataframe.convert-string": False}):
        data = frames.from_pandas(pd.DataFrame(columns), npartitions=2)
        day, price, gears = columns
        assert numbers(data, day)[:2] == [DAY, 2 * DAY]
        assert numbers(data, gears)[:3] == [0, 1, 1]
        view = pc.Scatter(data, price, gears, n_clusters=1, selected=[0])
        data.columns = ["x", "y", "z"]
        assert view.selected_rows().compute()[price].tolist() == [Decimal("0.1"), 2, 4]
