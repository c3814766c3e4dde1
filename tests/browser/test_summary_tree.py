"""The summary tree in real JupyterLab, and in a saved page."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from perclust_widget.views.tree import rows as tree_rows
from perclust_widget.views.tree import widget as tree_widget
from perclust_widget.views.tree.outline import Outline
from tests.browser.lab import ready
from tests.browser.pages import opened
from tests.views.tree.test_summary_tree import LOPSIDED, SALES

_READ = """all => all.map(node => {
  const [pill, label] = node.children, box = pill.getBoundingClientRect();
  const texts = [...node.querySelectorAll('text')].map(text => text.getBoundingClientRect());
  return {
    number: +node.dataset.cluster, label: label.textContent, fill: getComputedStyle(pill).fill,
    bold: getComputedStyle(label).fontWeight >= 600,
    box: [box.left, box.top, box.right, box.bottom],
    fits: texts[0].right <= texts[1].left && texts[1].right <= box.right,
  };
}).sort((a, b) => a.number - b.number)"""


def drawn(view):
    return ready(view).locator("[data-cluster]").evaluate_all(_READ)


def named(view, label):
    return view.locator("[data-cluster]").filter(has=view.page.get_by_text(label, exact=True))


def slide(view, n_nodes):
    view.get_by_role("slider", name="Nodes").fill(str(n_nodes - 1))


def test_selecting_drilling_down_and_the_controls_reach_python(lab):
    view = lab.show("w = pc.SummaryTree(pc.datasets.flare(), n_nodes=12, max_nodes=30); w")
    view.get_by_role("button", name="Entropy").click()
    lab.until("w.model.criterion", "entropy")
    assert [node["label"] for node in drawn(view)] == lab.value("list(w.to_frame()['name'])")

    named(view, "query").click()
    lab.until("w.selected_rows()['name'].tolist()[:2]", ["query", "AggregateExpression"])
    expect(view.locator(".perclust-tree-holds")).to_contain_text("Holds 62 nodes")
    slide(view, 30)
    lab.until("[w.n_nodes, [w.model.nodes[n].name for n in w.selected]]", [30, ["query"]])

    named(ready(view), "vis").dblclick()
    lab.until("w.model.nodes[0].name", "vis")
    expect(view.get_by_role("navigation")).to_have_text("flare›vis")
    view.get_by_role("navigation").get_by_role("button", name="flare").click()
    lab.until("w.root", None)

    lab.run("w.n_nodes = 5")
    expect(view.locator("[data-cluster]")).to_have_count(5)
    weight = lab.value("w.model.nodes[4].weight")
    ready(view).locator('[data-cluster="4"][data-kind="group"]').dblclick()
    lab.until("sum(node.weight for node in w.model.nodes)", weight)
    expect(view.get_by_role("navigation")).to_have_text("flare›the others")
    expect(named(view, "flare (part)")).to_have_count(1)

    lab.run("w.update(exclude=[], criterion='hamming', n_nodes=20)")
    expect(view.locator("[data-cluster]")).to_have_count(20)
    view.get_by_role("slider", name="β").fill("0")
    expect(view.get_by_role("status")).to_contain_text("β is too low")


def test_python_finds_what_the_browser_was_not_sent(lab):
    paths = "{f'top/n{i}': 30_000 - i for i in range(21_000)}"
    view = lab.show(f"w = pc.SummaryTree({paths}, max_nodes=4, criterion='entropy'); w")
    view.get_by_role("searchbox").fill("n20999")
    expect(view.locator(".perclust-tree-found")).to_contain_text("n20999 → 20,998 others in top")


def test_found_namesakes_are_told_apart_by_their_folders(lab):
    paths = "{'top/big': 99, 'top/doc/guava': 2, 'top/java/guava': 3}"
    view = lab.show(f"w = pc.SummaryTree({paths}, max_nodes=1); w")
    view.get_by_role("searchbox").fill("guava")
    found = view.locator(".perclust-tree-found .perclust-tree-name")
    expect(found).to_have_text(["guava in java → top", "guava in doc → top"])


def test_a_saved_page_needs_no_python(browser, tmp_path):
    widget = pc.SummaryTree(pc.datasets.flare(), criterion="entropy")
    widget.save(tmp_path / "tree.html")
    with opened(browser, tmp_path / "tree.html") as view:
        for n_nodes, width in ((7, 1100), (100, 1100), (100, 380)):
            view.page.set_viewport_size({"width": width, "height": 1000})
            slide(view, n_nodes)
            nodes, expected = drawn(view), widget.summaries[n_nodes].nodes
            assert [node["bold"] for node in nodes] == [node.kind != "node" for node in expected]
            for node in nodes:
                red, green, blue = map(int, node["fill"][4:-1].split(","))
                assert green > max(red, blue) if node["bold"] else blue > max(red, green)
                assert node["fits"]
            left, top, right, bottom = np.array([node["box"] for node in nodes]).T
            apart = (right[:, None] <= left) | (bottom[:, None] <= top)
            assert (apart | apart.T).sum() == n_nodes * (n_nodes - 1)

        view.page.set_viewport_size({"width": 1100, "height": 1000})
        slide(view, 7)
        view.get_by_role("searchbox").fill("mergeedge")
        holder = widget.summaries[7].labels[widget.tree.names.index("MergeEdge")]
        expect(view.locator("[data-found]")).to_have_attribute("data-cluster", str(holder))
        view.get_by_role("button", name="MergeEdge").click()
        expect(view.locator("[data-found]")).to_have_attribute("aria-pressed", "true")
        tree, labels = widget.tree, widget.summaries[7].labels
        tops = np.flatnonzero((labels == holder) & (labels[tree.parents] != holder))
        listed = view.locator(".perclust-tree-holds .perclust-tree-name").all_inner_texts()
        assert [text.split()[0] for text in listed] == [
            tree.names[node] for node in sorted(tops, key=lambda node: -tree.totals[node])
        ]

        view.get_by_role("searchbox").press("Escape")
        view.get_by_label("Colour by branch").check()
        assert len({node["fill"] for node in drawn(view)}) > 3
        view.locator('[data-cluster="0"]').press("ArrowRight")
        view.page.keyboard.press("Enter")
        expect(view.locator("[data-cluster]:focus")).to_have_attribute("aria-pressed", "true")


@pytest.mark.parametrize("unit", [None, "$", "KiB", "people"])
def test_the_view_and_the_figure_read_alike_from_the_top(browser, tmp_path, unit):
    weights = 10 ** np.linspace(-1, 12, 14)
    nested = {"top": {f"n{i}": {"a": weight, "b": weight / 7} for i, weight in enumerate(weights)}}
    view = pc.SummaryTree(nested, n_nodes=43, unit=unit)
    outline = Outline.of(view.picture.scene, 43)
    view.save(tmp_path / "tree.html")
    with opened(browser, tmp_path / "tree.html") as live:
        texts = live.locator("[data-cluster]").evaluate_all(
            "all => all.map(node => [+node.dataset.cluster, node.textContent])"
        )
        tops = [node["box"][1] for node in drawn(live)]
    for number, text in texts:
        assert outline.amounts[number] in text
        assert outline.shares[number] in text
    assert len(texts) == 43
    assert sorted(outline.children[0], key=tops.__getitem__) == outline.children[0]
    assert [outline.labels[child] for child in outline.children[0][:2]] == ["n13", "n12"]


def test_a_page_keeps_a_designers_own_distortion(browser, tmp_path):
    def cubed(levels):
        return levels**3

    widget = pc.SummaryTree(pc.datasets.flare(), criterion=cubed, max_nodes=12, beta=10)
    widget.save(tmp_path / "tree.html", beta=[10, 100])
    with opened(browser, tmp_path / "tree.html") as view:
        expect(view.get_by_role("button", name="Depth")).to_be_hidden()
        view.get_by_role("slider", name="β").fill("1")
        widget.beta = 100
        for fact in widget.picture.scene.statuses[-1].facts:
            expect(view.get_by_role("status")).to_contain_text(fact)
        expect(view.get_by_role("status")).to_contain_text("by cubed()")


def test_the_warning_of_a_large_group_mends_it_and_does_not_move_the_picture(browser, tmp_path):
    pc.SummaryTree(LOPSIDED, n_nodes=7, style="icicle").save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        top = view.locator(".perclust-stage").bounding_box()["y"]
        expect(named(view, "folder0")).to_have_count(0)
        view.get_by_role("button", name="Show the large items").click()
        expect(named(view, "folder0")).to_have_count(1)
        expect(view.locator(".perclust-caution")).to_have_count(0)
        assert view.locator(".perclust-stage").bounding_box()["y"] == top


def test_each_node_lists_its_largest_leaves_although_the_page_lacks_most_nodes(
    browser, tmp_path, monkeypatch
):
    monkeypatch.setattr(tree_rows, "MAX_INDEXED", 5)
    monkeypatch.setattr(tree_widget, "MAX_IN_A_PAGE", 5)
    random = np.random.default_rng(0)
    folders = ["/".join(random.choice([*"abcde"], random.integers(2, 5))) for _ in range(600)]
    paths = [f"top/{folder}/file{i}" for i, folder in enumerate(folders)]
    files = pd.DataFrame({"path": paths, "size": random.permutation(600) + 1})
    tree = pc.Tree.from_paths(paths, files["size"])
    widget = pc.SummaryTree(tree, n_nodes=9, max_nodes=12, criterion="entropy")
    assert set(widget.to_frame()["kind"]) == {"node", "subtree", "group"}
    widget.save(tmp_path / "page.html", criterion=["entropy"])
    with opened(browser, tmp_path / "page.html") as view:
        for number, node in enumerate(widget.model.nodes):
            top = "/".join(tree.path(node.node)) + "/"
            is_inside = files["path"].str.startswith(top)
            if node.kind == "group":
                is_inside &= widget.model.labels[:600] == number
            largest = files[is_inside].nlargest(10, "size")["path"].str.removeprefix(top)
            parts = (path.rpartition("/") for path in largest)
            expected = [f"{name} in {folder}" if folder else name for folder, _, name in parts]
            view.locator(f'[data-cluster="{number}"]').press("Enter")
            expect(view.locator(".perclust-tree-largest .perclust-tree-name")).to_have_text(
                expected
            )


def test_the_view_and_the_figure_mark_parts_and_levels_alike(browser, tmp_path):
    widget = pc.SummaryTree(**SALES, n_nodes=13, exclude=[0], titles={"year": "Year"})
    labels = Outline.of(widget.picture.scene, 13).labels
    assert {"(all) (part)", "all 8 by Year"} <= set(labels)
    widget.save(tmp_path / "page.html", criterion=["depth"])
    with opened(browser, tmp_path / "page.html") as view:
        assert [node["label"] for node in drawn(view)] == labels
