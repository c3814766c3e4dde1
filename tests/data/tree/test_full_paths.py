"""The column of paths."""

import os
import pickle
from pathlib import Path

import numpy as np
import pytest

import perclust_widget as pc


def paths(tree):
    return tree.to_frame(paths=True)["path"].tolist()


@pytest.fixture
def view(tmp_path, monkeypatch):
    (tmp_path / "top/b/c").mkdir(parents=True)
    for name, size in (("a", 30), ("b/a", 1), ("b/c/a", 2), ("d", 1), ("e", 1)):
        (tmp_path / "top" / name).write_bytes(b"x" * size)
    monkeypatch.chdir(tmp_path)
    return pc.SummaryTree(Path("top"), n_nodes=4, criterion="entropy")


def test_a_folders_paths_lead_to_its_files_from_anywhere(view, tmp_path):
    os.chdir("top/b")
    top = (tmp_path / "top").resolve()
    assert sorted(paths(view.tree)) == sorted(map(str, [top, *top.rglob("*")]))
    files = view.tree.to_frame(paths=True).query("weight > 0")
    assert [os.path.getsize(path) for path in files["path"]] == files["weight"].tolist()
    assert paths(pickle.loads(pickle.dumps(view.tree))) == paths(view.tree)
    assert list(view.tree.to_frame()) == ["name", "parent", "weight", "total", "depth"]


def test_tiles_and_selected_rows_have_paths(view, tmp_path):
    top = (tmp_path / "top").resolve()
    assert view.selected_rows(paths=True)["path"].tolist() == []
    tiles = view.to_frame(paths=True)
    assert tiles["path"].isna().tolist() == [False, False, False, True]
    view.selected = tiles.index[tiles["path"] == str(top / "b")].tolist()
    rows = view.selected_rows(paths=True)
    assert sorted(rows["path"]) == sorted(map(str, [top / "b", *(top / "b").rglob("*")]))
    assert rows.drop(columns="path").equals(view.selected_rows())


@pytest.mark.parametrize(
    ("given", "separator"),
    [(["/usr/a", "/b"], "/"), (["a/b", "c", "/d"], "/"), (["C:\\a\\b"], "\\"), (["a.b", "c"], ".")],
)
def test_given_paths_come_back(given, separator):
    assert paths(pc.Tree.from_paths(given, separator=separator))[: len(given)] == given


@pytest.mark.parametrize("top", ["/srv/www", "."])
def test_a_listing_of_du_keeps_its_paths(top, tmp_path):
    (tmp_path / "sizes").write_text(f"8\t{top}/a/b\n12\t{top}/a\n16\t{top}\n")
    assert paths(pc.Tree.read(tmp_path / "sizes")) == [f"{top}/a/b", f"{top}/a", top]


def test_refusals():
    with pytest.raises(ValueError, match="your own table"):
        pc.SummaryTree({"id": ["a", "b"], "parent": [None, "a"]}).selected_rows(paths=True)
    chain = pc.Tree.from_parents(np.arange(5_000) - 1, names=["n" * 200] * 5_000)
    with pytest.raises(ValueError, match="characters of text"):
        chain.to_frame(paths=True)
