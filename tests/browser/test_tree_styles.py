"""From a tidy table to a treemap or an icicle, in real JupyterLab and in a saved page."""

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.cluster.hierarchy import linkage

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import download, opened
from tests.browser.test_summary_tree import named, slide

_READ = """all => all.map(node => {
  const pill = node.firstChild.getBBox();
  const {e, f} = node.transform.baseVal[0].matrix;
  const texts = [...node.querySelectorAll('text')].map(text => text.getBBox());
  const inside = t => t.x + t.width <= pill.width + 1 && t.y + t.height <= pill.height + 3;
  return {
    number: +node.dataset.cluster,
    box: [e + pill.x, f + pill.y, e + pill.x + pill.width, f + pill.y + pill.height],
    enlarged: 'enlarged' in node.dataset,
    label: node.querySelector('.perclust-tree-tile-label')?.textContent ?? '',
    fits: texts.every(inside),
  };
}).sort((a, b) => a.number - b.number)"""
_RNG = np.random.default_rng(0)
TREES = {
    "flare": pc.datasets.flare(),
    "ties": {f"g{i}": {f"leaf {j}": 1 for j in range(9)} for i in range(6)},
    "own weights": pc.Tree.from_parents(
        [-1, *_RNG.integers(0, np.arange(1, 300))], _RNG.lognormal(0, 3, 300)
    ),
    "dendrogram": linkage(_RNG.normal(size=(40, 2)), "ward"),
}


def tiles(view):
    return ready(view).locator("[data-cluster]").evaluate_all(_READ)


def heading(view, label):
    return named(view, label).get_by_text(label, exact=True)


def test_from_a_table_to_its_rows(lab):
    view = lab.show(
        "birds = pc.datasets.penguins()\n"
        "w = pc.SummaryTree(birds, levels=['island', 'species', 'sex'], n_nodes=9)\n"
        "s = pc.Scatter(birds, 'bill_length_mm', 'bill_depth_mm'); pc.link(w, s); w"
    )
    view.get_by_role("button", name="Treemap").click()
    lab.until("w.style", "treemap")
    heading(ready(view), "Dream").click()
    lab.until("s.selected_rows().equals(birds[birds.island == 'Dream'])")
    expect(view.locator("[data-included]").first).to_be_visible()

    view.get_by_role("button", name="Icicle").click()
    expect(named(view, "Dream")).to_have_attribute("aria-pressed", "true")
    heading(ready(view), "Biscoe").dblclick()
    lab.until("w.model.nodes[0].name", "Biscoe")
    heading(ready(view), "Gentoo").hover()
    expect(view.locator(".perclust-tooltip")).to_contain_text("islandBiscoespeciesGentoo")
    view.get_by_role("navigation").get_by_role("button", name="(all)").click()
    lab.until("w.root", None)

    lab.run("w.update(levels=['sex'], style='treemap'); s.selected = [0]")
    expect(view.locator("[data-cluster]")).to_have_count(4)
    assert [tile["label"] for tile in tiles(view)][-1] == "(missing sex)"
    expect(view).to_contain_text("Share selected in the linked view")


@pytest.mark.parametrize("name", TREES)
def test_the_view_and_the_figure_have_the_same_tiles(browser, tmp_path, name):
    widget = pc.SummaryTree(TREES[name], max_nodes=60, height=1500, style="icicle")
    widget.save(tmp_path / "tree.html")
    with opened(browser, tmp_path / "tree.html", reduced_motion="reduce") as view:
        view.evaluate("root => { root.querySelector('.perclust-stage').style.width = '720px' }")
        view.page.set_viewport_size({"width": 1000, "height": 1000})
        for style in ("Icicle", "Treemap"):
            view.get_by_role("button", name=style).click()
            for n_nodes in (8, 30):
                slide(view, n_nodes)
                widget.update(style=style.lower(), n_nodes=n_nodes)
                drawn = tiles(view)
                figure = widget.to_altair().layer[0].data["values"]
                sides = [[row[key] for key in ("left", "top", "right", "bottom")] for row in figure]
                np.testing.assert_allclose([tile["box"] for tile in drawn], sides, atol=0.02)
                assert [t["enlarged"] for t in drawn] == [row["is_enlarged"] for row in figure]


@pytest.mark.parametrize("style", ["icicle", "treemap"])
def test_a_saved_page_on_a_phone(browser, tmp_path, style):
    widget = pc.SummaryTree(pc.datasets.flare(), style=style)
    widget.save(tmp_path / "tree.html")
    phone = {"viewport": {"width": 360, "height": 900}, "has_touch": True}
    with opened(browser, tmp_path / "tree.html", **phone) as view:
        slide(view, 100)
        drawn = tiles(view)
        assert len(drawn) == 100
        assert all(tile["fits"] and len(tile["label"]) > 2 for tile in drawn)
        assert view.page.evaluate("document.documentElement.scrollWidth") <= 360

        slide(view, 12)
        view.get_by_role("searchbox").fill("mergeedge")
        holder = widget.summaries[12].labels[widget.tree.names.index("MergeEdge")]
        expect(view.locator("[data-found]")).to_have_attribute("data-cluster", str(holder))
        view.get_by_role("searchbox").press("Escape")
        heading(ready(view), "vis").tap()
        expect(named(view, "vis")).to_have_attribute("aria-pressed", "true")

        reached = set()
        for _ in range(12):
            view.page.keyboard.press("ArrowDown")
            reached.add(view.locator(":focus").get_attribute("data-cluster"))
        assert len(reached) == 12
        assert ">vis</text>" in download(view, "SVG")[1].decode()
