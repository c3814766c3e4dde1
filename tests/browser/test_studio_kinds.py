"""The studio's steps for lines, trees and glyphs, in real JupyterLab."""

from playwright.sync_api import expect

from tests.browser.lab import ready


def test_lines_are_designed_pinned_and_scored(lab):
    steps = lab.show("s = pc.Studio(pc.datasets.iris(), kind='parallel'); s")
    steps.get_by_role("button", name="Pin this design").click()
    expect(lab.page.locator(".perclust-parallel")).to_have_count(2)
    ready(steps).get_by_role("checkbox", name="species").click()
    steps.get_by_role("slider", name="sepal_width weight").press("End")
    lab.until("[len(s.view.columns or ()), s.view.axis_weights]", [4, {"sepal_width": 5}])
    shares = lab.value("s.cross_scores(relative=True).iloc[0].tolist()")
    cells = lab.page.locator(".perclust-scores tbody tr").first.locator("td")
    expect(cells).to_have_text(["3", *(f"{share:.1%}" for share in shares)])
    ready(steps).get_by_role("button", name="Go back to pinned").click()
    lab.until("s.view.axis_weights", {})


def test_a_tree_gets_a_distortion_of_the_designers(lab):
    steps = lab.show("s = pc.Studio(pc.datasets.flare(), kind='tree', max_nodes=20); s")
    steps.get_by_role("combobox", name="Distortion").select_option("A power of depth")
    lab.until("callable(s.view.criterion) and s.view.criterion(2)", 9)
    expect(steps.locator(".perclust-levels > div").nth(2)).to_have_text("92")
    expect(lab.page.locator("[data-part=report]")).to_contain_text("greatest entropy")


def test_a_star_is_chosen_by_its_spokes(lab):
    steps = lab.show("s = pc.Studio(pc.datasets.iris(), n_clusters=3); s")
    expect(steps.get_by_role("button", name="Area")).to_have_attribute("aria-pressed", "true")
    steps.get_by_label("Glyph", exact=True).select_option("Star")
    lab.until("len(getattr(s.view.glyph, 'columns', ()))", 4)
    ready(steps).get_by_role("checkbox", name="sepal_width").click()
    lab.until("list(s.view.glyph.columns)", ["sepal_length", "petal_length", "petal_width"])
    expect(steps.get_by_role("button", name="Ring")).to_have_attribute("aria-pressed", "true")
    expect(steps.get_by_role("button", name="Area")).to_be_disabled()
