"""Panels of groups, in a saved page and in real JupyterLab."""

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened

X, Y = "bill_length_mm", "bill_depth_mm"
_DISCS = """areas => areas.map(area => [...area.querySelectorAll('[data-cluster]')]
  .sort((a, b) => a.dataset.cluster - b.dataset.cluster)
  .map(d => [d.cx.baseVal.value, d.cy.baseVal.value, +d.getAttribute('r'),
             {more: 1, fewer: -1, chance: 0}[d.dataset.verdict]]))"""
_INK = """canvases => canvases.map(canvas => canvas.getContext('2d')
  .getImageData(0, 0, canvas.width, canvas.height).data.filter((v, i) => i % 4 == 3 && v).length)"""


def discs_of(view):
    """x, y, radius and verdict, each as panels by clusters."""
    return np.moveaxis(ready(view).locator(".perclust-area").evaluate_all(_DISCS), 2, 0)


@pytest.mark.parametrize("width", [1100, 360])
def test_a_page_draws_the_table_of_differences(browser, tmp_path, width):
    view = pc.Scatter(pc.datasets.penguins(), X, Y, facet="species", n_clusters=6)
    table = view.differences()
    share, expected = (table[name].to_numpy().reshape(3, 6) for name in ("share", "expected"))
    view.save(tmp_path / "view.html")
    options = {"viewport": {"width": width, "height": 900}, "reduced_motion": "reduce"}
    with opened(browser, tmp_path / "view.html", **options) as page:
        x, y, radius, verdict = discs_of(page)
        assert np.ptp(x, axis=0).max() == np.ptp(y, axis=0).max() == 0
        np.testing.assert_allclose(radius**2 / (radius[0] ** 2).sum(), share, atol=1e-6)
        marked = view.differences(marked_only=True)
        np.testing.assert_array_equal(verdict[verdict != 0], np.sign(marked.z))
        assert page.evaluate("root => root.scrollWidth <= root.clientWidth")

        page.locator(".perclust-area").nth(2).focus()
        page.page.keyboard.press("+")
        zoomed = discs_of(page)[0]
        assert np.ptp(zoomed, axis=0).max() == 0
        np.testing.assert_allclose(np.ptp(zoomed[0]), 1.5 * np.ptp(x[0]), 0.01)

        page.get_by_role("button", name="Differences").click()
        page.get_by_role("combobox", name="Group").select_option("Chinstrap")
        _, _, [radius], [verdict] = discs_of(page)
        gaps = np.abs(share - expected)[1]
        ratios = (radius**2 / gaps)[verdict != 0]
        assert len(ratios) > 1
        np.testing.assert_allclose(ratios, ratios[0])
        expect(page).to_contain_text("Chinstrap")


def test_a_selection_in_one_panel_is_made_in_all(lab):
    view = lab.show(
        "data = pc.datasets.penguins()\n"
        f"w = pc.Scatter(data, {X!r}, {Y!r}, facet='island', n_clusters=6); w"
    )
    areas = view.locator(".perclust-area")
    largest = int(discs_of(view)[2, 2].argmax())
    areas.nth(2).locator(f'[data-cluster="{largest}"]').click()
    lab.until("w.selected", [largest])
    expect(view.locator('[data-cluster][aria-pressed="true"]')).to_have_count(3)
    lab.page.keyboard.press("ArrowRight")
    expect(areas.nth(2).locator("[data-cluster]:focus")).to_have_count(1)
    lab.page.keyboard.press("Escape")

    # A box round the shallow bills, drawn in Dream's panel. Gentoos have them, on Biscoe alone.
    box = areas.nth(1).bounding_box()
    lab.page.keyboard.down("Alt")
    lab.page.mouse.move(box["x"] + 2, box["y"] + 0.76 * box["height"])
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + box["width"] - 2, box["y"] + box["height"] - 2, steps=4)
    lab.page.mouse.up()
    lab.page.keyboard.up("Alt")
    lab.until("sorted(set(w.selected_rows().island))", ["Biscoe"])
    expect(view.locator(".perclust-outline[d]")).to_have_count(3)
    ink = ready(view).locator('canvas[data-layer="membership"]').evaluate_all(_INK)
    assert ink[0] > 0
    assert ink[1:] == [0, 0]
    share = lab.value("len(w.selected_rows())") / 167
    expect(view.locator('[data-panel="0"]')).to_contain_text(f"{100 * share:.3g}% selected")

    lab.run("w.facet = None")
    expect(areas).to_have_count(1)
    expect(view.locator("[data-verdict]")).to_have_count(0)
    lab.run("w.facet = 'sex'")
    expect(areas).to_have_count(3)
