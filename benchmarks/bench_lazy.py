"""A hundred million rows in Parquet, through DuckDB."""

import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb

import perclust_widget as pc
from benchmarks.measure import Figure, seconds, timed

ROWS = 100_000_000
QUIET = "SET enable_progress_bar = false"
SPIRAL = """
    SELECT (turn * cos(turn) + spread * cos(angle))::FLOAT AS x,
           (turn * sin(turn) + spread * sin(angle))::FLOAT AS y
    FROM (SELECT 12 * sqrt(random()) AS turn, 0.8 * sqrt(-2 * ln(1 - random())) AS spread,
                 2 * pi() * random() AS angle FROM range(?))
"""
CELLS = """
    SELECT count(*), sum(x), sum(y) FROM read_parquet(?)
    GROUP BY floor((x - ?) * ?)::INTEGER, floor((y - ?) * ?)::INTEGER
"""


def engine_alone(path: str) -> None:
    ranges = "SELECT min(x), max(x), min(y), max(y), count(*) FROM read_parquet(?)"
    left, right, bottom, top, _ = duckdb.execute(ranges, [path]).fetchall()[0]
    duckdb.execute(
        CELLS, [path, left, 512 / (right - left), bottom, 512 / (top - bottom)]
    ).fetchnumpy()


def measured(path: str) -> tuple[float, float, float]:
    """In a fresh process, whose peak memory is the view's and the engine's together."""
    duckdb.execute(QUIET)
    pc.Scatter(duckdb.sql("SELECT 1 AS x, 2 AS y"), "x", "y")
    ours = timed(lambda: pc.Scatter(duckdb.read_parquet(path), "x", "y", n_clusters=100))[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        ours,
        timed(lambda: engine_alone(path))[0],
        peak / (1e6 if sys.platform == "darwin" else 1e3),
    )


def run() -> Iterator[Figure]:
    duckdb.execute(QUIET)
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(1) as pool,
    ):
        path = str(Path(folder, "spiral.parquet"))
        duckdb.sql(SPIRAL.replace("?", str(ROWS))).write_parquet(path)
        ours, engine, peak = pool.apply(measured, [path])
    yield Figure(
        "`Scatter`, k = 100, against the engine's own two queries (ranges, then cells)",
        f"{seconds(ours)} against {seconds(engine)}: {ours / engine:.2f}×",
        "2× at most",
        ours <= 2 * engine,
    )
    yield Figure("Peak memory of the whole process", f"{peak:.0f} MB", "under 1 GB", peak < 1000)
