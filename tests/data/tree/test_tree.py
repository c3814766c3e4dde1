"""Trees from objects in memory, and from folders."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import linkage, to_tree

import perclust_widget as pc
from perclust_widget.data.tree import as_tree, disk, nodes
from tests.data.tree.samples import COLUMNS, EXPECTED, RECORDS, B, by_path


@pytest.mark.parametrize(
    "data",
    [
        COLUMNS,
        RECORDS,
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).convert_dtypes(),
        pd.DataFrame({**COLUMNS, "parent": [3, 0, 1, 1, 3]}),
        pd.DataFrame({**COLUMNS, "parent": ["3", "1", "1.0", "1", " 3"]}),
        pd.DataFrame(
            {"Source": ["top", "top", "b", "b"], "Target": list("abcd"), "Value": [3, 0, 1, 2]}
        ),
        pd.DataFrame({"id": ["top.a", "top.b.c", "top.b.d"], "value": [3, 1, 2]}),
        {"top": {"a": 3, "b": {"c": 1, "d": 2}}},
        {"name": "top", "children": [{"name": "a", "size": 3}, B]},
        {"top/a": 3, "top/b/c": 1, "top/b/d": 2},
    ],
)
def test_every_form_gives_the_same_tree(data):
    assert by_path(as_tree(data)) == EXPECTED


def test_polars_and_arrow_tables():
    for table in (pytest.importorskip("polars").DataFrame, pytest.importorskip("pyarrow").table):
        assert by_path(as_tree(table(COLUMNS))) == EXPECTED


def test_ids_too_long_for_a_float_stay_apart():
    table = pd.DataFrame({"id": [2**60, 2**60 + 1], "parent": pd.array([None, 2**60], "Int64")})
    assert as_tree(table).parents.tolist() == [-1, 0]


def test_nodes_keep_their_input_positions_and_a_forest_gets_a_root_at_the_end():
    weights = np.array([1.0, 2, 3])
    tree = pc.Tree.from_parents([2, -1, -1], weights, ["a", "b", "c"])
    assert tree.parents.tolist() == [2, 3, 3, -1]
    assert (tree.root, tree.names[3]) == (3, "(all)")
    assert tree.totals.tolist() == [1, 2, 4, 6]
    assert tree.to_frame()["depth"].tolist() == [2, 1, 1, 0]
    assert weights.flags.writeable


def test_paths_as_tuples_and_cumulative_totals():
    parts = [("top", "a", None), ("top", "b", "c"), ("top", "b", "d")]
    assert by_path(pc.Tree.from_paths(parts, [3, 1, 2])) == EXPECTED
    assert (
        by_path(pc.Tree.from_paths([Path(*filter(None, p)) for p in parts], [3, 1, 2])) == EXPECTED
    )
    totals = {"top": 10, "top/a": 3, "top/b/c": 1, "top/b/d": 2}
    assert by_path(pc.Tree.from_paths(totals, cumulative=True)) == {**EXPECTED, ("top",): 4}
    with pytest.raises(ValueError, match="not cumulative: node 'top' has 5"):
        pc.Tree.from_paths({**totals, "top": 5}, cumulative=True)


def test_a_linkage_matches_scipy():
    merges = linkage(np.random.default_rng(0).random((30, 2)), "ward")
    tree = as_tree(merges)
    for node in to_tree(merges, rd=True)[1]:
        assert tree.totals[node.id] == node.count
        assert (
            node.is_leaf() or tree.parents[node.left.id] == tree.parents[node.right.id] == node.id
        )


def test_nothing_recurses_on_a_chain():
    n, nested = 100_000, {"name": "leaf"}
    for _ in range(n - 1):
        nested = {"name": "x", "children": [nested]}
    for tree in (pc.Tree.from_nested(nested), pc.Tree.from_paths(["/".join("x" * n)])):
        assert (len(tree), tree.depths.max()) == (n, n - 1)
        assert tree.totals[tree.root] == tree.weights.sum()


def frame(**changes):
    return pc.Tree.from_frame({**COLUMNS, **changes})


def cyclic():
    inner = {}
    inner["again"] = inner
    return pc.Tree.from_nested({"top": inner})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: frame(parent=[3, None, 1, 4, 3]), r"cycle: node '[34]' \('[bc]'\)"),
        (lambda: frame(id=[4, 1, 2, 3, 4]), "id '4' is repeated, at positions 0 and 4"),
        (lambda: frame(parent=[3, None, 9, 1, 3]), r"node '2' \('a'\) is unknown.*'9'"),
        (lambda: frame(parent=[3, 9, 1, 1, 3]), r"node '1' \('top'\) is unknown"),
        (lambda: frame(size=[1, 0, -3, 0, 2]), r"node '2' \('a'\) is -3"),
        (lambda: frame(size=[None, 0, 3, 0, 2]), r"\('c'\) is missing \(NaN\)"),
        (lambda: frame(size=[1, 5, 3, None, 2]), r"\('b'\) is missing"),
        (lambda: frame(size=[1, 0, "x", 0, 2]), "must be a number; found 'x'"),
        (lambda: frame(size=[0] * 5), "All weights are zero"),
        (lambda: pc.Tree.from_frame(COLUMNS, weight="sise"), "Did you mean 'size'"),
        (lambda: pc.Tree.from_frame({"id": [1.5, 2.5]}), "no column is plainly the nodes' parents"),
        (lambda: pc.Tree.from_parents([-1, 1]), "cycle: node 1"),
        (lambda: pc.Tree.from_parents([-1, 0, 3, 4, 2, 4]), "cycle: node [234]"),
        (lambda: pc.Tree.from_parents([-1, 2], names="ab"), "names needs one name"),
        (lambda: pc.Tree.from_parents([-1, 2], names=["a", "b"]), "'b' .* is unknown: 2"),
        (lambda: pc.Tree.from_parents([-1, 0], [np.nan, 1]), "node 0 is missing"),
        (lambda: pc.Tree.from_parents([-1, 0], [1e308] * 2), "larger unit"),
        (lambda: pc.Tree.from_parents([]), "empty"),
        (lambda: pc.Tree.from_paths(["a/b", "a//b/"]), "'a//b/' is repeated"),
        (lambda: pc.Tree.from_nested({"a": 1, "b": None}), "node 'b' .* is missing"),
        (lambda: pc.Tree.from_linkage([[0, 1, 1, 2], [1, 3, 1, 3]]), "node 1 is merged more"),
        (cyclic, "cycle: node 'again'"),
    ],
)
def test_bad_trees_are_refused_by_name(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_too_many_nodes_are_refused_before_they_are_read():
    with pytest.raises(ValueError, match="at most 5,000,000 nodes"):
        pc.Tree.from_parents(range(-1, 10**12))
    with pytest.raises(ValueError, match="at most 5,000,000 nodes"):
        pc.Tree.from_paths(["/" * (nodes.MAX_TREE_NODES + 1)])


@pytest.fixture
def folder(tmp_path):
    top = tmp_path / "top"
    (top / "b").mkdir(parents=True)
    for name, size in (("a", 3), ("b/c", 1), ("b/d", 2)):
        (top / name).write_bytes(b"x" * size)
    return top


def test_a_directory_whose_links_are_not_followed(folder):
    assert by_path(as_tree(folder)) == EXPECTED
    (folder / "b/loop").symlink_to(folder)
    tree = pc.Tree.from_directory(folder, weight="files")
    assert (len(tree), tree.weights.sum()) == (6, 4)


def test_unreadable_folders_are_counted(folder, monkeypatch):
    def scandir(path, real=os.scandir):
        if Path(path).name == "b":
            raise PermissionError(13, "Permission denied")
        return real(path)

    monkeypatch.setattr(disk.os, "scandir", scandir)
    with pytest.warns(UserWarning, match="1 folder could not be read"):
        tree = pc.Tree.from_directory(folder)
    assert (tree.names, tree.n_unreadable) == (("top", "a", "b"), 1)
