import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from perclust_widget.data.inputs import as_table

DAY = 86_400_000
RAW = {
    "int": [1, None, 3],
    "long": [2**60 + 1, None, 0],
    "float": [0.5, None, np.inf],
    "decimal": [Decimal("1.5"), None, Decimal("2.0")],
    "flag": [True, None, False],
    "day": [dt.date(1970, 1, 2), None, dt.date(1970, 1, 4)],
    "moment": [dt.datetime(1970, 1, 2, 12), None, dt.datetime(1970, 1, 1)],
    "zoned": [dt.datetime(1970, 1, 2, tzinfo=dt.UTC), None, None],
    "span": [dt.timedelta(minutes=1), None, dt.timedelta(0)],
    "word": ["b", None, "a"],
}
EXPECTED = {
    "int": ("number", [1, np.nan, 3]),
    "long": ("number", [2.0**60, np.nan, 0]),
    "float": ("number", [0.5, np.nan, np.inf]),
    "decimal": ("number", [1.5, np.nan, 2]),
    "flag": ("category", [1, np.nan, 0]),
    "day": ("date", [DAY, np.nan, 3 * DAY]),
    "moment": ("date", [1.5 * DAY, np.nan, 0]),
    "zoned": ("date", [DAY, np.nan, np.nan]),
    "span": ("number", [60, np.nan, 0]),
    "word": ("text", [1, np.nan, 0]),
}
MAKERS = {
    "dict": dict,
    "pandas": pd.DataFrame,
    "nullable pandas": lambda raw: np.errstate(invalid="ignore")(
        pd.DataFrame(raw).convert_dtypes
    )(),
    "arrow pandas": lambda raw: pa.table(raw).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "pyarrow": pa.table,
}


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize("name", RAW)
def test_every_library_reads_alike(maker, name):
    column = as_table(MAKERS[maker]({name: RAW[name]})).column(name)
    assert column.kind == EXPECTED[name][0]
    np.testing.assert_array_equal(column.values, EXPECTED[name][1])


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize("rows", [[0, 2], []])
def test_rows_come_back_as_the_same_kind(maker, rows):
    data = MAKERS[maker]({"int": RAW["int"]})
    taken = as_table(data).take(np.array(rows, dtype=int))
    assert type(taken) is type(data)
    assert as_table(taken).column("int").values.tolist() == [RAW["int"][row] for row in rows]


def test_categories_keep_their_order():
    levels, values = ["low", "mid", "high"], ["high", "low"]
    frame = pd.DataFrame({"c": pd.Categorical(values, levels, ordered=True)})
    for data in (
        frame,
        pa.table(frame),
        pl.DataFrame({"c": pl.Series(values, dtype=pl.Enum(levels))}),
    ):
        column = as_table(data).column("c")
        assert (column.categories, column.values.tolist()) == (tuple(levels), [2, 0])


def test_masked_and_structured_arrays():
    masked = np.ma.array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]])
    np.testing.assert_array_equal(as_table(masked).column(1).values, [np.nan, 4])
    structured = np.array([(1, 2.5)], dtype=[("a", int), ("b", float)])
    assert as_table(structured).column("b").values.tolist() == [2.5]


def test_dates_come_back_in_their_zone():
    moments = pd.date_range("2024-03-30", periods=3, tz="Europe/Paris")
    column = as_table({"t": moments}).column("t")
    assert list(column.from_numbers(column.values)) == list(moments)
    assert column.to_number("t", moments[1]) == column.values[1]


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        ({"length": [1]}, "lenght", "no column 'lenght'. Did you mean 'length'"),
        ({0: [1]}, "0", "Did you mean 0"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "a", "2 columns are named 'a'"),
        ({"a": [1], "b": [1, 2]}, "a", "one length"),
        ({"a": 1}, "a", "list or a 1-D array"),
        ({"a": [1j]}, "a", "complex"),
        ({"a": [1]}, ["a"], "name of a column"),
        (3, "a", "data must be"),
    ],
)
def test_bad_tables_are_named(data, name, message):
    with pytest.raises((ValueError, TypeError), match=message):
        as_table(data).column(name)
