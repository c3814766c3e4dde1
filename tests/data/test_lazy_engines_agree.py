"""One table, through every engine and with every type of column, gives one picture."""

import datetime as dt
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import perclust_widget as pc
from perclust_widget.data.inputs import as_table

N_ROWS = 48
ZONE = "America/New_York"
GRADES = ["low", "mid", "high"]
EPOCH = dt.datetime(1970, 1, 1)
DAY = 86_400_000
#: Clocks in New York went forward seven hours later.
BEFORE_SUMMER = dt.datetime(2024, 3, 10, tzinfo=dt.UTC)


def milliseconds(moment):
    return (moment.replace(tzinfo=None) - EPOCH) // dt.timedelta(microseconds=1) / 1000


#: From a whole number below 1,000 to a value, its Arrow type, and the number that it stands for.
TYPES = {
    "int": (lambda i: i - 500, pa.int16(), float),
    "long": (lambda i: i * 2**53, pa.uint64(), float),
    "float32": (lambda i: i / 8, pa.float32(), float),
    "float": (lambda i: i / 7, pa.float64(), float),
    "decimal": (lambda i: Decimal(i) / 100, pa.decimal128(12, 2), float),
    "flag": (lambda i: i > 400, pa.bool_(), float),
    "date": (
        lambda i: dt.date(1900, 1, 1) + dt.timedelta(days=2_900 * i),
        pa.date32(),
        lambda day: (day - EPOCH.date()).days * DAY,
    ),
    "moment": (
        lambda i: EPOCH + dt.timedelta(microseconds=1_234_567_891_011 * (i - 300)),
        pa.timestamp("us"),
        milliseconds,
    ),
    "nanoseconds": (
        lambda i: dt.datetime(2020, 1, 1) + dt.timedelta(milliseconds=1_001 * i),
        pa.timestamp("ns"),
        milliseconds,
    ),
    "zoned": (
        lambda i: BEFORE_SUMMER + dt.timedelta(minutes=i),
        pa.timestamp("us", ZONE),
        milliseconds,
    ),
    "duration": (
        lambda i: dt.timedelta(milliseconds=777_777 * (i - 100)),
        pa.duration("us"),
        dt.timedelta.total_seconds,
    ),
    "time": (
        lambda i: dt.time(i // 60, i % 60, 30),
        pa.time64("us"),
        lambda time: (time.hour * 3_600 + time.minute * 60 + 30) / 3_600,
    ),
    "grade": (lambda i: GRADES[i % 3], pa.string(), GRADES.index),
    "word": (lambda i: "abc"[i % 3], pa.string(), "abc".index),
}


def random_table(seed):
    rng = np.random.default_rng(seed)
    columns = {"id": pa.array(range(N_ROWS)), "y": pa.array(rng.normal(size=N_ROWS))}
    for name, (make, kind, _) in TYPES.items():
        values = [make(int(i)) for i in rng.integers(1_000, size=N_ROWS)]
        columns[name] = pa.array([None if rng.random() < 0.1 else v for v in values], kind)
    return pa.table(columns)


def in_pandas(table, **options):
    frame = table.to_pandas(**options)
    return frame.assign(grade=pd.Categorical(table["grade"].to_pylist(), GRADES, ordered=True))


def in_arrow(table):
    codes = [None if each is None else GRADES.index(each) for each in table["grade"].to_pylist()]
    grade = pa.DictionaryArray.from_arrays(pa.array(codes, pa.int8()), GRADES, ordered=True)
    return table.set_column(table.column_names.index("grade"), "grade", grade)


def in_polars(table):
    return pl.from_arrow(table).with_columns(pl.col("grade").cast(pl.Enum(GRADES)))


def in_duckdb(table, zone="UTC"):
    connection = duckdb.connect()
    connection.sql(f"set TimeZone = '{zone}'")
    grade = "grade::enum('low', 'mid', 'high') as grade"
    connection.from_arrow(table).select(f"* replace ({grade})").create("t")
    return connection.table("t"), connection


def joined(table):
    whole, connection = in_duckdb(table)
    left = whole.select("id, y").set_alias("a")
    return left.join(whole.select("* exclude (y)").set_alias("b"), "id"), connection


def in_dask(table, folder):
    frames = pytest.importorskip("dask.dataframe")
    for part in range(2):
        rows = in_arrow(table).slice(part * N_ROWS // 2, N_ROWS // 2)
        pq.write_table(rows, folder / f"{part}.parquet")
    return frames.read_parquet(folder)


ENGINES = {
    "pandas": lambda table, _: in_pandas(table),
    "pandas on arrow": lambda table, _: in_pandas(table, types_mapper=pd.ArrowDtype),
    "pyarrow": lambda table, _: in_arrow(table),
    "polars": lambda table, _: in_polars(table),
    "lazy polars": lambda table, _: in_polars(table).lazy(),
    "duckdb": lambda table, _: in_duckdb(table),
    "duckdb in Lord Howe": lambda table, _: in_duckdb(table, "Australia/Lord_Howe"),
    "duckdb joined": lambda table, _: joined(table),
    "dask": in_dask,
}


@pytest.fixture(params=ENGINES)
def tables(request, tmp_path):
    """The engine's table, and one of the plain numbers that it stands for."""
    table = random_table(seed=list(ENGINES).index(request.param))
    numbers = table.select(["id", "y"]).to_pandas()
    for name, (_, _, number) in TYPES.items():
        values = table[name].cast(pa.timestamp("us", "UTC")) if name == "zoned" else table[name]
        numbers[name] = [np.nan if v is None else number(v) for v in values.to_pylist()]
    made = ENGINES[request.param](table, tmp_path)
    yield (made[0] if isinstance(made, tuple) else made), numbers, table


def ids(rows):
    if isinstance(rows, duckdb.DuckDBPyRelation):
        return [row[0] for row in rows.select("id").fetchall()]
    column = rows.collect()["id"] if isinstance(rows, pl.LazyFrame) else rows["id"]
    return np.asarray(column.compute() if hasattr(column, "compute") else column).tolist()


def test_every_value_is_read_exactly(tables):
    data, numbers, _ = tables
    table = as_table(data).snapshot()
    if table.lazy:
        found = np.array(table.sample([table.number(name) for name in numbers], N_ROWS)).T
    else:
        found = np.array([table.column(name).values for name in numbers]).T
    np.testing.assert_array_equal(found[np.argsort(found[:, 0])], numbers.to_numpy())


@pytest.mark.slow
def test_a_scatterplot_is_the_same(tables):
    data, numbers, _ = tables
    # Each of Dask's queries takes long to plan.
    names = ["grade", "zoned"] if hasattr(data, "dask") else [n for n in TYPES if n != "word"]
    for name in names:
        options = {"n_clusters": 3, "hard": True, "selected": [1]}
        view, plain = (pc.Scatter(each, name, "y", **options) for each in (data, numbers))
        assert view.picture.rows.set_aside == plain.picture.rows.set_aside
        np.testing.assert_allclose(
            view.picture.clusters.centers, plain.picture.clusters.centers, atol=1e-6, err_msg=name
        )
        assert sorted(ids(view.selected_rows())) == ids(plain.selected_rows()), name
        assert ids(view.outliers(2)) == ids(plain.outliers(2)), name


@pytest.mark.slow
def test_a_columns_own_values_brush_the_same_rows(tables):
    data, numbers, table = tables
    names = ["time", "word"] if hasattr(data, "dask") else list(TYPES)
    axes = ["y", *names] if hasattr(data, "dask") else None
    view = pc.Parallel(data, axes, n_clusters=2)
    assert list(view.to_frame())[:-2] == (axes or list(numbers))
    for name in names:
        low, high = numbers[name].dropna().sort_values().index[[8, 25]]
        view.brushes = {name: [(table[name][int(low)], table[name][int(high)])]}
        inside = numbers[name].between(numbers[name][low], numbers[name][high])
        assert sorted(ids(view.selected_rows())) == numbers["id"][inside].tolist(), name
    made = {"data": data}
    exec(view.to_code(), made)
    assert made["view"].brushes == view.brushes
    assert list(view.shuffled().to_frame()) == list(view.to_frame())
