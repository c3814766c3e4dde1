"""Channels and the studio in real JupyterLab."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.lab import ready

DATA = "data = pc.datasets.penguins().dropna()\n"
SCATTER = DATA + "w = pc.Scatter(data, 'bill_length_mm', 'bill_depth_mm', n_clusters=6"

_GLYPHS = """all => all.map(g => {
  const body = g.querySelector('.perclust-glyph'), ring = g.querySelector('.perclust-ring');
  const band = ring ? 2 * ring.getAttribute('r') * ring.getAttribute('stroke-width') : 0;
  return [+g.dataset.glyph, body.getBBox().width ** 2, band, getComputedStyle(body).fill];
}).sort()"""
_PIXELS = """(canvas, places) => places.map(([x, y]) => [...canvas.getContext('2d')
  .getImageData(x * canvas.width, y * canvas.height, 1, 1).data])"""


def test_centroids_carry_the_data_and_rings_carry_the_probability(lab):
    view = lab.show(SCATTER + ", color='species', size='body_mass_g'); w")
    _, areas, rings, fills = zip(*view.locator("[data-glyph]").evaluate_all(_GLYPHS), strict=True)
    centers = lab.value("w.to_frame().query('weight > 0').to_dict('list')")
    masses = np.array(centers["body_mass_g"])
    np.testing.assert_allclose(np.divide(areas, sum(areas)), masses / masses.sum(), 0.01)
    np.testing.assert_allclose(np.divide(rings, sum(rings)), centers["weight"], 1e-6)
    assert len(set(zip(fills, centers["species"], strict=True))) == len(set(fills)) == 3
    for text in "Colour: species", "Gentoo", "Size: body_mass_g", "Ring area: share of rows":
        expect(view).to_contain_text(text)


def test_rows_have_their_colors_and_their_memberships(lab):
    view = lab.show(
        "data = {'x': [0, 1, 0, 1], 'y': [0, 0, 1, 1], 'c': ['#ff0000', '#0000ff'] * 2}\n"
        "w = pc.Scatter(data, 'x', 'y', color='c', n_clusters=2, beta=2, selected=[0]); w"
    )
    corners = [[0.045, 0.955], [0.955, 0.955], [0.045, 0.045], [0.955, 0.045]]
    drawn = np.array(view.locator('canvas[data-layer="data"]').evaluate(_PIXELS, corners))
    assert drawn[:, :3].tolist() == [[255, 0, 0], [0, 0, 255]] * 2
    lit = np.array(view.locator('canvas[data-layer="membership"]').evaluate(_PIXELS, corners))
    assert lit[:, 3] / 255 == pytest.approx(lab.value("w.membership"), abs=0.01)


def test_a_weight_slider_refits_and_channels_come_and_go(lab):
    view = lab.show(SCATTER + ", shape='sex'); w")
    view.get_by_role("button", name="More").click()
    slider = view.get_by_role("slider", name="Shape weight")
    for _ in range(9):
        slider.press("ArrowLeft")
    lab.until("repr(w.shape)", "pc.channels.Shape('sex', weight=0.05)")
    share = round(100 * lab.value("w.error_shares['shape']"))
    assert share > 0
    expect(ready(view).locator('[data-share="shape"]')).to_have_text(f"Shape{share}%")
    view.locator('[data-cluster="5"]').click()
    lab.until("w.selected", [5])
    lab.run("w.shape = None")
    expect(view.locator("[data-glyph]")).to_have_count(0)
    expect(slider).to_be_hidden()


def test_a_failing_distance_keeps_the_picture_and_shows_why(lab):
    view = lab.show(
        "scale = 1\n"
        "own = pc.channels.Channel('year', distance=lambda a, b: abs(a - b) * scale)\n"
        + SCATTER
        + ", size=own); w"
    )
    before = view.locator("[data-glyph]").evaluate_all(_GLYPHS)
    lab.run("scale = np.nan")
    view.get_by_role("button", name="Hard").click()
    expect(view.get_by_role("alert")).to_contain_text("returned NaN")
    assert view.locator("[data-glyph]").evaluate_all(_GLYPHS) == before


def test_the_studio_designs_pins_compares_and_copies(lab):
    lab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    steps = lab.show(DATA + "s = pc.Studio(data); s")
    report, views = (lab.page.locator(name) for name in ("[data-part=report]", ".perclust-scatter"))
    steps.get_by_role("button", name="Pin this design").click()
    expect(views).to_have_count(2)
    steps.get_by_label("Size column").select_option("body_mass_g")
    steps.get_by_label("Colour column").select_option("None")
    for name in "Mean", "Hard", "Plain":
        steps.get_by_role("button", name=name, exact=True).click()
    now = "[s.view.size, s.view.color, s.view.centroid, s.view.hard, s.view.centroid_style]"
    lab.until(now, ["body_mass_g", None, "mean", True, "plain"])
    expect(views.first).to_contain_text("Size: body_mass_g")
    expect(views.last).to_contain_text("Colour: species")

    counts = [str(count) for count in lab.value("s.compare().misplaced.tolist()")]
    expect(report.locator("tbody tr").last.locator("td")).to_have_text(counts)
    report.get_by_role("checkbox").check()
    expect(views.first.locator(".perclust-discs.perclust-lit")).to_have_count(1)

    ready(steps).get_by_role("button", name="Copy as Python").click()
    expect(steps).to_contain_text("Copied")
    assert lab.page.evaluate("navigator.clipboard.readText()") == lab.value("s.view.to_code()")
    lab.run("s.view.update(n_clusters=4)")
    expect(steps.get_by_role("slider", name="Clusters")).to_have_attribute("aria-valuetext", "4")
    steps.get_by_role("button", name="Unpin").click()
    expect(views).to_have_count(1)


def test_a_style_button_keeps_the_focus_when_sizes_rule_out_areas(lab):
    steps = lab.show(DATA + "s = pc.Studio(data); s")
    area, ring, plain = (
        steps.get_by_role("button", name=name, exact=True) for name in ("Area", "Ring", "Plain")
    )
    plain.focus()
    lab.run("s.view.size = 'body_mass_g'")
    expect(ring).to_have_attribute("aria-pressed", "true")
    expect(plain).to_be_focused()
    expect(area).to_be_disabled()
    lab.page.keyboard.press("Space")
    lab.until("s.view.centroid_style", "plain")
    lab.run("s.view.size = None")
    expect(area).to_be_enabled()
