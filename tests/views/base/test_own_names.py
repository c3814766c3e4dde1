"""The user's names, and the selection, follow their rows."""

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc


def blobs():
    """Six separate blobs in a row, and one far above them. One row cannot be drawn."""
    rng = np.random.default_rng(0)
    blob = np.arange(1400) % 7
    centers = np.array([[0, 0], [10, 0], [20, 0], [30, 0], [40, 0], [50, 0], [35, 50]])
    data = pd.DataFrame(centers[blob] + rng.normal(size=(1400, 2)), columns=["x", "y"])
    data.loc[0, "x"] = np.nan
    return data.assign(blob=blob)


DATA = blobs()


def cluster_of(view, blob):
    return int(view.model.predict(DATA[DATA["blob"] == blob][["x", "y"]].tail(1))[0])


def blobs_named(view, name):
    (number,) = (number for number, text in view.names.items() if text == name)
    view.selected = [number]
    rows = view.selected_rows()
    return set(rows["blob"] if isinstance(rows, pd.DataFrame) else rows.df()["blob"])


@pytest.mark.parametrize("is_lazy", [False, True])
def test_a_name_follows_its_rows_waits_for_them_and_comes_back(is_lazy):
    view = pc.Scatter(duckdb.from_df(DATA) if is_lazy else DATA, "x", "y", n_clusters=7, hard=True)
    given = {cluster_of(view, 6): "Far", cluster_of(view, 1): "Second"}
    view.names = given
    seen = []
    view.observe(lambda change: seen.append(change["new"]), "names")
    view.n_clusters = 20
    assert (blobs_named(view, "Far"), blobs_named(view, "Second")) == ({6}, {1})
    view.n_clusters = 3
    assert list(view.names.values()) == ["Far"]
    assert blobs_named(view, "Far") == {6}
    view.n_clusters = 7
    assert view.names == seen[-1] == given


def test_a_name_follows_to_other_axes_and_in_parallel_coordinates():
    scatter = pc.Scatter(DATA, "x", "y", n_clusters=7, hard=True)
    scatter.names = {cluster_of(scatter, 6): "Far"}
    scatter.update(x="y", y="x", x_domain=(-2, 60))
    assert blobs_named(scatter, "Far") == {6}
    lines = pc.Parallel(DATA, ["x", "y"], n_clusters=3)
    lines.names = {cluster_of(lines, 6): "Far"}
    lines.n_clusters = 7
    assert blobs_named(lines, "Far") == {6}


def test_names_that_are_given_win_and_none_forgets_the_waiting_ones():
    view = pc.Scatter(DATA, "x", "y", n_clusters=7, hard=True, names={0: "First", 1: "Second"})
    view.update(n_clusters=20, names={0: "First", 19: "Last"})
    assert view.names == {0: "First", 19: "Last"}
    view.n_clusters = 2
    view.names = {}
    view.n_clusters = 20
    assert view.names == {}


def test_naming_another_cluster_keeps_a_waiting_name():
    view = pc.Scatter(DATA, "x", "y", n_clusters=7, hard=True, names={1: "Second"})
    view.n_clusters = 3
    view.names = {cluster_of(view, 6): "Far"}
    view.n_clusters = 7
    assert view.names == {1: "Second", cluster_of(view, 6): "Far"}


def moved_control(view, **changes):
    view.set_state({**changes, "_request": "1"})
    assert view._reply["error"] is None


def test_the_selection_follows_its_rows_when_a_control_changes_the_clusters():
    view = pc.Scatter(DATA, "x", "y", n_clusters=7, hard=True)
    view.selected = [cluster_of(view, 6)]
    for n_clusters in 20, 3, 7:
        moved_control(view, n_clusters=n_clusters)
        assert view.selected_rows().equals(DATA[DATA["blob"] == 6])
    view.selected = [cluster_of(view, 1)]
    moved_control(view, n_clusters=3)
    assert view.selected == [cluster_of(view, 1)]
