"""However a Dask frame is split, indexed or sorted, it gives the answers of one in memory."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc

frames = pytest.importorskip("dask.dataframe")

pytestmark = pytest.mark.slow

N_PARTS = 4
PART_ROWS = 30


@pytest.fixture(scope="module")
def table():
    rng = np.random.default_rng(0)
    n_rows = N_PARTS * PART_ROWS
    points = rng.normal(size=(n_rows, 2)) + 4 * rng.integers(2, size=(n_rows, 2))
    points[[7, 67]] = [[-9, 14], [16, -7]]
    return pd.DataFrame({"id": range(n_rows), "x": points[:, 0], "y": points[:, 1]})


def parts_of(table):
    return [table[start : start + PART_ROWS] for start in range(0, len(table), PART_ROWS)]


def from_files(table, folder):
    """Each file's index starts again at 0."""
    for number, part in enumerate(parts_of(table)):
        part.to_parquet(folder / f"{number}.parquet", index=False)
    return frames.read_parquet(folder)


def with_one_label(table, _):
    parts = [part.set_axis(["same"] * PART_ROWS) for part in parts_of(table)]
    return frames.from_map(lambda part: part, parts)


@pytest.fixture(params=[from_files, with_one_label])
def data(request, table, tmp_path):
    return request.param(table, tmp_path)


def ids(rows):
    column = rows["id"]
    return (column.compute() if hasattr(column, "compute") else column).tolist()


def n_shuffles(rows):
    """A shuffle may keep the rows in step by luck, so a right answer does not rule one out."""
    steps = rows.optimize(fuse=False).expr.walk()
    return sum("Shuffle" in type(step).__name__ for step in steps)


def test_a_shuffle_is_noticed(data):
    assert n_shuffles(data.shuffle("id")) > 0


@pytest.mark.parametrize("hard", [True, False])
def test_selected_rows_are_those_in_memory_and_in_their_order(data, table, hard):
    options = {"n_clusters": 4, "hard": hard, "selected": [0, 3]}
    lazy, plain = (pc.Scatter(each, "x", "y", **options) for each in (data, table))
    expected = ids(plain.selected_rows())
    assert 0 < len(expected) < len(table)
    assert ids(lazy.selected_rows()) == expected
    assert n_shuffles(lazy.selected_rows()) == 0


def test_outliers_are_those_in_memory(data, table):
    lazy, plain = (pc.Scatter(each, "x", "y", n_clusters=2) for each in (data, table))
    assert n_shuffles(lazy.outliers(5)) == 0
    assert ids(lazy.outliers(5)) == ids(plain.outliers(5))
    assert sorted(ids(lazy.outliers())) == sorted(ids(plain.outliers())) == [7, 67]


def test_bands_are_those_in_memory(data, table):
    lazy, plain = (pc.Parallel(each, ["x", "y"], n_clusters=4) for each in (data, table))
    pd.testing.assert_frame_equal(lazy.to_frame(), plain.to_frame())


def test_a_sorted_frame_can_be_summarised(table, tmp_path):
    table = table.assign(side=np.where(table["x"] > 2, "right", "left"))
    data = from_files(table, tmp_path).sort_values("y")
    lazy, plain = (pc.Parallel(each, n_clusters=2) for each in (data, table.sort_values("y")))
    pd.testing.assert_frame_equal(lazy.to_frame(), plain.to_frame())
    assert ids(pc.SummaryTree(data, levels=["side"]).selected_rows()) == []
