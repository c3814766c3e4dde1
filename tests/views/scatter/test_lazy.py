"""Each engine against the same rows in memory."""

import threading

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import psutil
import pyarrow as pa
import pytest

import perclust_widget as pc

ENGINES = {
    # Through Arrow without a mask, so that NaN reaches the engine as NaN and not as null.
    "duckdb": lambda t: duckdb.from_arrow(as_arrow(t)),
    "polars": lambda t: pl.from_arrow(as_arrow(t)).lazy(),
    "dask": lambda t: pytest.importorskip("dask.dataframe").from_pandas(t, npartitions=3),
}
each_engine = pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)


def as_arrow(table):
    return pa.table(
        {n: pa.array(c.to_numpy() if c.dtype == float else c) for n, c in table.items()}
    )


def in_memory(lazy):
    if isinstance(lazy, pl.LazyFrame):
        return lazy.collect().to_pandas()
    return lazy.compute() if hasattr(lazy, "dask") else lazy.df()


def rows(n=20_000):
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, n)) + 3 * rng.integers(3, size=(2, n))
    return pd.DataFrame({"id": np.arange(n), "x": x, "y": y, "w": rng.integers(0, 4, n)})


def flawed():
    table = rows()
    table.loc[:2, "x"] = [np.nan, np.inf, -np.inf]
    return table.astype({"w": "Int64"}).assign(w=lambda t: t.w.mask(t.id == 7))


def assert_same_picture(lazy, eager):
    cells, expected = lazy.picture.rows.problem.cells, eager.picture.rows.problem.cells
    np.testing.assert_allclose(cells.points, expected.points, atol=1e-9)
    np.testing.assert_allclose(cells.mass, expected.mass)
    np.testing.assert_allclose(lazy.model.weights_, eager.model.weights_, atol=1e-4)
    assert lazy.picture.rows.set_aside == eager.picture.rows.set_aside


@each_engine
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weight": "w", "x_scale": "log", "y_scale": "symlog", "distortion": "manhattan"},
        {"x_domain": (5, 1), "aspect": 2, "hard": True, "distortion": "sqeuclidean"},
    ],
)
def test_an_engine_gives_the_picture_and_the_rows_that_memory_does(engine, options):
    table = flawed()
    source = engine(table)
    lazy, eager = (pc.Scatter(t, "x", "y", n_clusters=6, **options) for t in (source, table))
    assert_same_picture(lazy, eager)
    for selected in [], [1, 4]:
        lazy.selected = eager.selected = selected
        found = lazy.selected_rows(0.7)
        assert type(found) is type(source)
        found = in_memory(found)
        assert list(found.columns) == list(table.columns)
        assert len(set(found.id) ^ set(eager.selected_rows(0.7).id)) <= 1


@each_engine
@pytest.mark.parametrize("column", ["day", "moment", "span", "flag", "size"])
def test_every_kind_of_axis(engine, column):
    table = rows(300)
    moments = pd.Timestamp("2024-01-01") + pd.to_timedelta(table.id * 7, "h")
    table = table.assign(
        day=moments.dt.normalize(),
        moment=moments.dt.tz_localize("UTC").dt.tz_convert("Europe/Paris"),
        span=pd.to_timedelta(table.id * 5000, "s"),
        flag=table.w > 1,
        size=pd.Categorical(np.array(["a", "b", "c'--", "d"])[table.w]),
    )
    source = duckdb.from_df(table) if engine is ENGINES["duckdb"] else engine(table)
    assert_same_picture(*(pc.Scatter(t, column, "y", n_clusters=4) for t in (source, table)))


@each_engine
@pytest.mark.parametrize("name", ['x"); DROP TABLE t; --', "*", "^x.*$", "a.b", "c0", "axis0"])
def test_a_column_name_is_never_syntax(engine, name):
    table = rows(200).rename(columns={"x": name})
    view = pc.Scatter(engine(table), name, "y", n_clusters=2, selected=[0, 1])
    found = in_memory(view.selected_rows())
    assert list(found.columns) == list(table.columns)
    assert sorted(found[name]) == sorted(table[name])


@each_engine
def test_what_cannot_be_done_says_what_can(engine):
    view = pc.Scatter(engine(rows(200)), "x", "y")
    with pytest.raises(ValueError, match="selected_rows"):
        _ = view.membership
    with pytest.raises(ValueError, match="predict"):
        _ = view.model.labels_
    with pytest.raises(ValueError, match="200 rows outside the view"):
        view.x_domain = (100, 200)
    with pytest.raises(ValueError, match="must not be negative"):
        view.weight = "x"
    with pytest.raises(ValueError, match="empty"):
        pc.Scatter(engine(rows(200).iloc[:0]), "x", "y")
    with pytest.raises(ValueError, match="holds text"):
        pc.Scatter(engine(rows(5).assign(x="a")), "x", "y")


@each_engine
@pytest.mark.parametrize("model", [pc.SoftClustering, pc.HardClustering])
def test_estimators(engine, model):
    table = rows()[["x", "y", "w"]]
    lazy = model(5).fit(engine(table), sample_weight="w")
    eager = model(5).fit(table[["x", "y"]], sample_weight=table.w)
    np.testing.assert_allclose(lazy.cluster_centers_, eager.cluster_centers_, atol=1e-3)
    with pytest.raises(ValueError, match="column 'x' holds NaN or infinity in 3 rows"):
        model().fit(engine(flawed()[["x", "y"]]))


@each_engine
def test_many_axes_are_fitted_on_a_repeatable_sample(engine, monkeypatch):
    monkeypatch.setattr("perclust_widget.models.clustering.lazy_problem.SAMPLED_ROWS", 3000)
    table = rows()[["x", "y"]].assign(u=lambda t: t.x + t.y, v=lambda t: t.x - t.y)
    first, second = (pc.HardClustering(9).fit(engine(table)) for _ in range(2))
    assert (first.cluster_centers_ == second.cluster_centers_).all()
    assert first.distortion_ == pytest.approx(pc.HardClustering(9).fit(table).distortion_, rel=0.04)


@pytest.mark.slow
def test_a_cluster_of_workers_survives_losing_one():
    dd = pytest.importorskip("dask.dataframe")
    from dask.distributed import Client, Event, LocalCluster, Status, get_worker

    table = rows()
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        eager = pc.Scatter(table, "x", "y", n_clusters=6)
        source = dd.from_pandas(table, npartitions=6)
        assert_same_picture(pc.Scatter(source, "x", "y", n_clusters=6), eager)

        victim = min(cluster.workers)

        def stall_the_victim(part):
            if get_worker().name == victim:
                Event("working").set()
                Event("never").wait(60)
            return part

        def kill_the_victim():
            if Event("working", client).wait(60):
                nanny = cluster.workers[victim]
                lost.append(nanny.pid)
                nanny.status = Status.closing_gracefully  # so that it starts no replacement
                psutil.Process(nanny.pid).kill()

        lost = []
        killer = threading.Thread(target=kill_the_victim)
        killer.start()
        view = pc.Scatter(
            source.map_partitions(stall_the_victim, meta=table), "x", "y", n_clusters=6
        )
        killer.join()
        assert len(lost) == 1
        assert len(client.scheduler_info()["workers"]) == 1
        assert_same_picture(view, eager)
