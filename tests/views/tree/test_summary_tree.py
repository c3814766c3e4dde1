"""SummaryTree in Python."""

import json

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.views.base.wire import to_json
from perclust_widget.views.tree import rows as tree_rows
from perclust_widget.views.tree.outline import Outline

NESTED = {"top": {"a": 8, "b": {"c": 3, "d": 4}, "e": 1, "f": 1, "none": {"g": 0}}}


@pytest.fixture
def flare():
    return pc.datasets.flare()


def held(view):
    return sorted(view.selected_rows()["name"])


def test_the_model_is_that_of_summarize_tree_and_the_rows_are_the_table(flare):
    flare.index += 1000
    view = pc.SummaryTree(flare, n_nodes=12, max_nodes=20, criterion="entropy", selected=[2, 11])
    labels = pc.summarize_tree(flare, 12, criterion="entropy")[12].labels
    np.testing.assert_array_equal(view.model.labels, labels)
    np.testing.assert_array_equal(view.membership, np.isin(labels, [2, 11]))
    assert view.selected_rows().equals(flare[np.isin(labels, [2, 11])])
    np.testing.assert_allclose(view.to_frame()["weight"], flare.groupby(labels)["size"].sum())


def test_an_added_root_is_no_row():
    view = pc.SummaryTree({"id": ["a", "b"], "parent": [None, None]}, selected=[0, 2])
    assert view.membership.tolist() == [0, 1]


def test_n_nodes_sends_no_new_scene_and_the_selection_follows():
    view = pc.SummaryTree(NESTED, criterion="entropy", n_nodes=6)
    scene, names = view._scene, view.to_frame()["name"].tolist()
    view.selected = [names.index("d")]
    view.n_nodes = 4
    assert held(view) == ["b", "c", "d"]
    view.n_nodes = 9
    assert held(view) == ["b"]
    assert view._scene is scene
    view.n_nodes = 5000
    assert view.model.n_nodes == 9
    view.max_nodes = 3
    assert view.n_nodes == view.model.n_nodes == 3


def test_a_subtree_is_summarized_as_a_tree_of_its_own():
    view = pc.SummaryTree(NESTED, exclude=["a", "e"], n_nodes=4)
    rest = {"top": {k: v for k, v in NESTED["top"].items() if k not in "ae"}}
    assert view.model.objective == pytest.approx(pc.summarize_tree(rest, 4)[4].objective)
    view.update(root="b", exclude=[])
    assert view.root == 2
    assert view.model.labels.tolist() == [-1, -1, 0, 1, 2, -1, -1, -1, -1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"root": "non"}, "Did you mean 'none'"),
        ({"root": 9}, "no node 9"),
        ({"root": "none"}, "All weights under 'none' are zero"),
        ({"exclude": [0]}, "leaves nothing"),
        ({"selected": [4]}, "no cluster 4"),
        ({"criterion": "dept"}, "Did you mean 'depth'"),
    ],
)
def test_a_refused_option_changes_nothing(options, message):
    view = pc.SummaryTree(NESTED, n_nodes=4, selected=[1])
    code, model = view.to_code(), view.model
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert (view.to_code(), view.model) == (code, model)


def test_the_limit_on_nodes():
    with pytest.raises(ValueError, match="max_nodes must be at most 1,000"):
        pc.SummaryTree([-1] + [0] * 2000, max_nodes=2000)


def test_to_code_makes_the_same_state(flare):
    view = pc.SummaryTree(flare, root="vis", exclude="legend", n_nodes=9, beta=30, selected=[3])
    names = {"data": flare}
    exec(view.to_code(), names)
    np.testing.assert_array_equal(names["view"].model.labels, view.model.labels)
    np.testing.assert_array_equal(names["view"].membership, view.membership)


def test_a_low_beta_is_noticed(flare):
    view = pc.SummaryTree(flare, criterion="hamming", beta=2, max_nodes=20)
    assert view._scene["most_useful"] == 1
    view.beta = None
    assert view._scene["most_useful"] is None


def test_a_linked_selection_is_averaged_by_weight(flare):
    view = pc.SummaryTree(flare, max_nodes=15, exclude="util")
    values, weights = np.random.default_rng(0).random(len(flare)), view.tree.weights
    expected = [
        np.average(values[inside], weights=weights[inside] if weights[inside].any() else None)
        for summary in view.summaries.values()
        for inside in summary.labels == np.arange(summary.n_nodes)[:, None]
    ]
    np.testing.assert_allclose(view.picture.at_marks(values), expected)


def test_a_large_tree_sends_its_heaviest_nodes_and_python_finds_the_rest(flare, monkeypatch):
    monkeypatch.setattr(tree_rows, "MAX_INDEXED", 10)
    view = pc.SummaryTree(flare, max_nodes=8)
    heaviest = view.tree.to_frame().nlargest(10, "total")["name"]
    assert view._marks["index"]["name"] == heaviest.tolist()
    answer = json.loads(json.dumps(to_json(view._answer({"search": "MERGE"}))))
    assert (answer["count"], answer["index"]["name"]) == (1, ["cluster", "MergeEdge"])


def test_the_chart_draws_every_label_as_text(tmp_path):
    pytest.importorskip("vl_convert")
    view = pc.SummaryTree({"<b>'top": {"a.b[0]\udcff": 2, "c": 1, "d": 1}}, n_nodes=3, selected=[2])
    assert (view.to_altair() | view.to_altair()).to_dict()["hconcat"]
    for view.color_by in ("kind", "branch"):
        view.save(tmp_path / "tree.svg")
        drawn = (tmp_path / "tree.svg").read_text(encoding="utf-8")
        for text in ("&lt;b&gt;'top", "a.b[0]\ufffd", "2 others", "2 others holds c, d"):
            assert f">{text}</text>" in drawn


def test_below_gives_all_that_is_in_an_open_node():
    view = pc.SummaryTree(NESTED, n_nodes=9)
    view.selected = view.to_frame().query("name == 'b'").index.tolist()
    assert held(view) == ["b"]
    assert sorted(view.selected_rows(below=True)["name"]) == ["b", "c", "d"]
    assert view.selected_rows(below=True, paths=True)["path"].str.startswith("top/b").all()
    view.selected = []
    assert view.selected_rows(below=True).empty


#: Depth opens the deep branch, and leaves the folders, larger than its files, in one group.
LOPSIDED = {
    "disk": {
        **{f"folder{i}": {f"small{j}": 1 for j in range(100 - i)} for i in range(4)},
        "one": {"two": {"three": {f"file{i}": 40 for i in range(4)}}},
    }
}


def warnings_of(view):
    return view.picture.scene.statuses[view.model.n_nodes - 1].warnings


def test_a_group_that_hides_larger_items_is_warned_of_and_the_remedy_shows_them():
    view = pc.SummaryTree(LOPSIDED, n_nodes=7)
    frame = view.to_frame()
    assert "folder0" not in frame["name"].tolist()
    (warning,) = warnings_of(view)
    assert f"holds {frame['share'].max():.0%} of the total" in warning.text
    assert warning.text.endswith("such as folder0.")
    assert "folder0" in json.dumps(view.to_altair().to_dict()["title"])
    view.update(**warning.remedies[0].options)
    assert "folder0" in view.to_frame()["name"].tolist()
    assert warnings_of(view) == []


def test_a_large_group_of_small_items_is_not_warned_of():
    view = pc.SummaryTree({"disk": {f"file{i}": 300 - i for i in range(200)}})
    assert view.to_frame()["share"].max() > 0.5
    assert not any(status.warnings for status in view.picture.scene.statuses)


_CROSSED = pd.MultiIndex.from_product(
    [[*"ABCDEFGH"], range(2000, 2008), range(1, 7)], names=["city", "year", "month"]
).to_frame(index=False)
SALES = {
    "tree": _CROSSED.assign(sold=np.linspace(2, 1, len(_CROSSED))),
    "levels": ["city", "year", "month"],
    "weight": "sold",
}


def labels_of(view):
    return Outline.of(view.picture.scene, view.model.n_nodes).labels


def test_groups_that_repeat_a_level_say_which_and_entropy_is_offered(flare):
    view = pc.SummaryTree(**SALES, n_nodes=17, style="treemap")
    assert labels_of(view).count("all 8 by year") == 8
    assert "all 8 by year" in view.to_altair().to_json()
    (warning,) = warnings_of(view)
    assert warning.text.startswith("8 of the 17 nodes only repeat")
    before = view.model.entropy
    view.update(**warning.remedies[0].options)
    assert "all 8 by year" not in labels_of(view)
    assert view.model.entropy > before
    assert warnings_of(view) == []
    assert warnings_of(pc.SummaryTree(flare)) == []


@pytest.mark.parametrize("style", ["tree", "icicle"])
def test_a_total_that_leaves_out_excluded_nodes_is_marked(style):
    view = pc.SummaryTree(NESTED, exclude="c", style=style)
    assert [label for label in labels_of(view) if "part" in label] == ["top (part)", "b (part)"]
    assert "b (part)" in view.to_altair().to_json()
    assert {"top", "b"} <= set(view.to_frame()["name"])
    view.update(n_nodes=3, criterion="entropy")
    assert labels_of(view) == ["top (part)", "a", "4 others (part)"]
    view.update(n_nodes=4)
    assert labels_of(view) == ["top (part)", "a", "b (part)", "3 others"]
    view.update(root="b", exclude=["a"])
    assert labels_of(view) == ["b", "c", "d"]


def test_the_list_of_largest_leaves_is_named_for_a_folder_and_needs_unequal_leaves(tmp_path):
    for name in ("a", "bb"):
        (tmp_path / name).write_text(name)
    assert pc.SummaryTree(tmp_path).picture.scene.leaf_list.title == "Largest files"
    assert pc.SummaryTree(NESTED).picture.scene.leaf_list.title == "Largest items"
    assert pc.SummaryTree("((a,b),c);").picture.scene.leaf_list is None


def test_warnings_point_at_the_users_line(tmp_path):
    table = pd.DataFrame({"a": [*"xyz"], "whole": [1, 2, 3], "gaps": [1, 2, None]})
    view = pc.SummaryTree(table, levels="a", weight="whole")
    path = tmp_path / "old.nwk"
    path.write_bytes("(été:1,b:2);".encode("latin-1"))
    for call in (
        lambda: pc.SummaryTree(table, levels="a", weight="gaps"),
        lambda: pc.Tree.from_levels(table, "a", "gaps"),
        lambda: view.update(weight="gaps"),
        lambda: setattr(pc.SummaryTree(table, levels="a", weight="whole"), "weight", "gaps"),
        lambda: pc.summarize_tree(table[["a", "whole"]].assign(b="c")[["b", "a", "whole"]], 2),
        lambda: pc.SummaryTree(path),
    ):
        with pytest.warns(UserWarning) as caught:
            call()
        assert {warning.filename for warning in caught} == {__file__}


def test_a_file_with_hard_links_takes_its_bytes_once(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "a").write_bytes(bytes(1000))
    (tmp_path / "twin").write_bytes(bytes(1000))
    for name in "b", "sub/c":
        (tmp_path / name).hardlink_to(tmp_path / "a")
    view = pc.SummaryTree(tmp_path)
    assert view.tree.totals[view.tree.root] == 2000
    assert "2 hard links" in view.picture.scene.statuses[0].notes[0]
    assert pc.Tree.from_directory(tmp_path / "sub").weights.sum() == 1000
    assert pc.Tree.from_directory(tmp_path, hard_links="each").weights.sum() == 4000
    assert pc.Tree.from_directory(tmp_path, weight="files").weights.sum() == 4


def test_a_group_that_is_nearly_all_one_sibling_names_it():
    tree = {"top": {"a": 100, "b": 90, "c": 1, "d": 1}}
    view = pc.SummaryTree(tree, n_nodes=3, criterion="hamming")
    assert view.to_frame()["name"].tolist() == ["top", "a", "3 others"]
    assert "3 others, mostly b" in view.picture.scene.items.label
    assert "2 others" in view.picture.scene.items.label
