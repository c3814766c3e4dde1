"""Every view by keyboard alone, and under axe-core, in both themes and in a narrow box."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.lab import ready

AXE = Path(__file__).parents[2] / "js/node_modules/axe-core/axe.min.js"
SETUP = """
data = pc.datasets.penguins().dropna()
scatter = pc.Scatter(data, 'bill_length_mm', 'bill_depth_mm', n_clusters=4)
parallel = pc.Parallel(data, n_clusters=3)
groups = pc.GroupMap(scatter.model)
tree = pc.SummaryTree(pc.datasets.flare(), n_nodes=8)
"""
SERIOUS = """async () => {
  const {violations} = await axe.run('.perclust', {resultTypes: ['violations']});
  return violations.filter(found => ['serious', 'critical'].includes(found.impact))
    .flatMap(found => found.nodes.map(node => `${found.id}: ${node.html.slice(0, 160)}`));
}"""

WITHOUT_HELP = """() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const controls = all('.perclust-controls :is(select, [type=range], [type=checkbox])');
  const isFigure = ({textContent}) => /bits|error|cost|β/.test(textContent);
  const figures = all('.perclust-status > span').filter(isFigure);
  if (controls.length < 20 || figures.length < 10) return ['too few were found'];
  return [...controls, ...figures].filter(each => !each.closest('[title]'))
    .map(each => each.ariaLabel ?? (each.textContent || each.parentElement.textContent));
}"""


def show_all(lab, code, count):
    lab.show(SETUP + code)
    views = lab.page.locator(".perclust")
    expect(views).to_have_count(count)
    return [ready(view) for view in views.all()]


def tab_to(lab, target):
    for _ in range(80):
        lab.page.keyboard.press("Tab")
        if target.evaluate_all("all => all.includes(document.activeElement)"):
            return
    pytest.fail("Tab never reaches it.")


def test_all_has_help_and_axe_finds_nothing_serious(lab):
    others = "pc.RateDistortion(scatter, betas=[5, 50]), pc.Studio(data), "
    others += "pc.Parallel(data, mode='bundles')"
    others += ", pc.SummaryTree(data, levels=['island', 'sex'], style='treemap', selected=[1])"
    box = f"ipywidgets.VBox([scatter, parallel, groups, tree, {others}])"
    show_all(lab, f"tree.selected = scatter.selected = [2]\n{box}", 10)
    expect(lab.page.locator(".perclust-rule").first).to_be_visible()
    assert lab.page.evaluate(WITHOUT_HELP) == []
    # As a function's body, so that JupyterLab's own module loader does not capture it.
    lab.page.evaluate(f"() => {{ let define; {AXE.read_text()} }}")
    light = lab.page.evaluate(SERIOUS)
    lab.theme("Dark")
    for view in lab.page.locator(".perclust").all():
        expect(view).to_have_attribute("data-theme", "dark")
    dark = lab.page.evaluate(SERIOUS)
    lab.theme("Light")
    assert light + dark == []


def test_nothing_overflows_360_pixels(lab):
    box = "ipywidgets.VBox([scatter, parallel, groups, tree], layout={'width': '360px'})"
    for view in show_all(lab, box, 4):
        assert view.evaluate("root => root.scrollWidth") <= 360


def test_a_linked_analysis_by_keyboard(lab):
    code = "pc.link(scatter, parallel, groups)\nipywidgets.VBox([scatter, parallel, groups, tree])"
    views = show_all(lab, code, 4)
    press = lab.page.keyboard.press
    views[0].get_by_role("slider", name="Clusters").focus()
    tab_to(lab, views[0].get_by_role("slider", name="β"))
    press("ArrowRight")
    lab.until("scatter.beta is not None")

    names = ["scatter", "parallel", "groups", "tree"]
    for name, view in zip(names, views, strict=True):
        tab_to(lab, ready(view).locator("[data-cluster]"))
        press("ArrowRight")
        cluster = int(view.locator(":focus").get_attribute("data-cluster"))
        press("Enter")
        lab.until(f"{name}.selected", [cluster])
        assert lab.value(f"len({name}.selected_rows())") > 0
        if name != "tree":
            lit = "[view._linked is not None for view in (scatter, parallel, groups)]"
            lab.until(lit, [other != name for other in names[:3]])
    press("Escape")
    lab.until("tree.selected", [])
