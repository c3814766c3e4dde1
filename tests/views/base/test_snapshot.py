"""Nothing that the user later does to their table changes a view."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import perclust_widget as pc

NAMES = ["a", "b", "c"]
#: Each shares the array's memory if it can.
TABLES = {
    "array": lambda values: values,
    "dict": lambda values: dict(enumerate(values.T)),
    "pandas": lambda values: pd.DataFrame(values, copy=False),
    "polars": lambda values: pl.DataFrame(dict(zip(NAMES, values.T, strict=True))),
    "arrow": lambda values: pa.table(dict(zip(NAMES, values.T, strict=True))),
}
#: How to make each view, and a change that makes it read more of the table.
VIEWS = {
    "Scatter": (lambda table, n: pc.Scatter(table, n[0], n[1]), lambda n: {"y": n[2]}),
    "Parallel": (lambda table, n: pc.Parallel(table, n[:2]), lambda n: {"columns": n}),
    "GroupMap": (lambda table, n: pc.GroupMap(table), lambda n: {"drill": [[0, 1]]}),
}


def as_array(rows):
    if isinstance(rows, dict):
        return np.column_stack(list(rows.values()))
    return np.asarray(rows.to_pandas() if isinstance(rows, pa.Table) else rows)


@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.parametrize("kind", TABLES)
def test_writing_to_the_values(kind, name):
    make, change = VIEWS[name]
    names = NAMES if kind in ("polars", "arrow") else [0, 1, 2]
    values = np.asfortranarray(np.random.default_rng(0).dirichlet([1, 1, 1], 40))
    untouched = make(TABLES[kind](values.copy(order="F")), names)
    view = make(TABLES[kind](values), names)
    values[:] = values[::-1] ** 2
    for each in view, untouched:
        each.update(selected=[0], **change(names))
    pd.testing.assert_frame_equal(view.to_frame(), untouched.to_frame())
    assert len(as_array(view.selected_rows())) > 0
    assert np.array_equal(as_array(view.selected_rows()), as_array(untouched.selected_rows()))


def test_sorting_and_deleting_in_place():
    table = pd.DataFrame({"x": [9.0, 0, 10, 1], "y": 0.0, "gone": 100.0, "z": [1.0, 2, 3, 4]})
    view = pc.Scatter(table, "x", "y", n_clusters=2, centroid="mean", hard=True, selected=[0])
    table.iloc[:] = table.sort_values("x").to_numpy()
    del table["gone"]
    assert view.selected_rows()["x"].tolist() == [0, 1]
    view.update(y="z", n_clusters=1)
    assert view.to_frame()["z"][0] == pytest.approx(2.5)


def test_a_trees_table():
    table = pd.DataFrame({"id": ["r", "a", "b"], "parent": [None, "r", "r"], "value": [0, 5, 3]})
    view = pc.SummaryTree(table, selected=[1])
    table["id"] = ["r", "b", "a"]
    assert view.selected_rows()["id"].tolist() == ["a"]


def test_a_view_made_after_a_sort_cannot_be_linked():
    table = pd.DataFrame({"x": [3.0, 1, 2], "y": [1.0, 2, 3]})
    first = pc.Scatter(table, "x", "y")
    table.iloc[:] = table.sort_values("x").to_numpy()
    with pytest.raises(ValueError, match="holds other values"):
        pc.link(first, pc.Scatter(table, "x", "y"))


@pytest.mark.parametrize("make", [lambda X: pc.Scatter(X, 0, 1), pc.Parallel])
def test_refitting_the_model_changes_no_view(make):
    values = np.random.default_rng(0).normal(size=(60, 2))
    view = make(values)
    view.selected = [0]
    frame, membership = view.to_frame(), view.membership
    view.model.fit(values[:9] + 50)
    pd.testing.assert_frame_equal(view.to_frame(), frame)
    assert np.array_equal(view.membership, membership)


def test_a_file_mapped_for_reading_is_not_copied(tmp_path):
    np.save(tmp_path / "rows.npy", np.random.default_rng(0).normal(size=(50, 3)))
    mapped = np.load(tmp_path / "rows.npy", mmap_mode="r")
    assert np.shares_memory(pc.Scatter(mapped, 0, 1).picture.rows.table.native, mapped)
