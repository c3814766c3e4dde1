"""The scatterplot in real JupyterLab."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.lab import Lab, ready

NOTEBOOK = Path(__file__).parents[2] / "notebooks/02_scatterplot.ipynb"
PENGUINS = "data = pc.datasets.penguins(); w = pc.Scatter(data, 'bill_length_mm', 'body_mass_g'"


def disc(view, cluster):
    return view.locator(f'[data-cluster="{cluster}"]')


def discs(view):
    """Rows of number, x, y and radius."""
    read = "all => all.map(d => ['data-cluster', 'cx', 'cy', 'r'].map(a => +d.getAttribute(a)))"
    return np.array(sorted(view.locator("[data-cluster]").evaluate_all(read)))


def pixels_of(view, centers, rows, unmoved=slice(None)):
    """Where rows are drawn, judging by the discs that were not moved aside."""
    drawn = discs(view)[unmoved]
    centers = np.array(centers)[drawn[:, 0].astype(int)]
    lines = [np.polyfit(centers[:, axis], drawn[:, axis + 1], 1) for axis in (0, 1)]
    return np.stack([np.polyval(lines[axis], np.array(rows)[:, axis]) for axis in (0, 1)], axis=1)


def opacity_at(view, pixels):
    read = """(canvas, pixels) => {
      const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const at = value => Math.floor(value * devicePixelRatio);
      return pixels.map(([x, y]) => data[4 * (at(y) * canvas.width + at(x)) + 3] / 255);
    }"""
    return np.array(view.locator('canvas[data-layer="membership"]').evaluate(read, pixels.tolist()))


def test_the_lesson_draws_what_the_model_says_and_survives_a_reload(browser, lab_server):
    lab = Lab(browser, *lab_server, NOTEBOOK, device_scale_factor=2)
    lab.command("notebook:run-all-cells")
    view = ready(lab.page.locator(".perclust").first)
    expect(lab.page.locator(".jp-RenderedText[data-mime-type$='stderr']")).to_have_count(0)
    lab.run("import numpy as np")
    lab.run("view.selected = []; rows = data[[view.x, view.y]][view.model.labels_ >= 0]")

    drawn, weights = discs(view), np.array(lab.value("view.model.weights_"))
    assert drawn[:, 0].tolist() == np.flatnonzero(weights).tolist()
    areas = np.maximum(
        weights[weights > 0], lab.value("view.picture.scene.layout.least_share or 0")
    )
    np.testing.assert_allclose(drawn[:, 3] ** 2 / (drawn[:, 3] ** 2).sum(), areas / areas.sum())

    cluster = int(weights.argsort()[-10])
    disc(view, cluster).click()
    lab.until("view.selected", [cluster])
    p = np.array(lab.value(f"view.model.predict_proba(rows)[:, {cluster}]"))
    shifts = lab.value(
        "np.hypot(*(getattr(view.picture.scene.layout, f'shift_{a}') for a in 'xy'))"
    )
    centers = lab.value("view.model.cluster_centers_")
    pixels = pixels_of(view, centers, lab.value("rows.to_numpy()"), np.equal(shifts, 0))
    opacity = opacity_at(ready(view), pixels)
    assert np.count_nonzero((p > 0.2) & (p < 0.8)) > 20
    assert np.abs(opacity - p)[p > 0.05].mean() < 0.02
    assert opacity[p < 0.001].max() < 0.02

    lab.run("view.selected = [3]")
    expect(view.locator('[data-cluster][aria-pressed="true"]')).to_have_attribute(
        "data-cluster", "3"
    )

    # JupyterLab gives up on a kernel that is slow to send its widgets, so let it finish naming.
    expect(lab.page.locator("[data-names=busy], .perclust [aria-busy=true]")).to_have_count(0)
    lab.command("docmanager:save")
    lab.page.reload()
    lab.wait_for_kernel()
    view = ready(lab.page.locator(".perclust").first)
    np.testing.assert_allclose(discs(view)[:, 0], drawn[:, 0])
    expect(disc(view, 3)).to_have_attribute("aria-pressed", "true")
    disc(view, cluster).click()
    lab.until("view.selected", [cluster])
    assert lab.errors == []
    lab.close()


def test_pointer_and_keyboard_select(lab):
    view = lab.show(PENGUINS + ", n_clusters=5); w")
    disc(view, 1).click()
    disc(view, 3).click(modifiers=["Shift"])
    lab.until("w.selected", [1, 3])
    lab.page.keyboard.press("Escape")
    lab.until("w.selected", [])
    reached = set()
    for _ in range(5):
        lab.page.keyboard.press("ArrowRight")
        reached.add(view.locator(":focus").get_attribute("data-cluster"))
    assert reached == set("01234")
    lab.page.keyboard.press("Enter")
    lab.until("w.selected", [3])
    assert "share of rows" in disc(view, 3).get_attribute("aria-label")


def test_controls_and_traits_follow_each_other(lab):
    view = lab.show(PENGUINS + ", n_clusters=5, beta=50); w")
    beta = view.get_by_role("slider", name="β")
    beta.focus()
    for _ in range(13):  # a decade, faster than Python answers
        lab.page.keyboard.press("ArrowRight")
    lab.until("w.beta", 500)
    view.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(view.locator("[data-cluster]")).to_have_count(6)
    view.get_by_role("button", name="Hard").click()
    lab.until("type(w.model).__name__", "HardClustering")
    view.get_by_role("button", name="More").click()
    view.get_by_role("checkbox", name="Points").click()
    lab.until("w.show_points", False)
    lab.run("w.update(hard=False, beta=1)")
    expect(beta).to_have_attribute("aria-valuetext", "1")
    expect(view.get_by_role("status")).to_contain_text("1 of 6 clusters remain")
    expect(view.get_by_role("status")).to_contain_text("2 rows set aside")


def test_zoom_then_recluster(lab):
    view = lab.show("w = pc.Scatter(pc.datasets.weather(), 'date', 'temp_max'); w")
    before = discs(view)
    view.locator(".perclust-area").hover(position={"x": 8, "y": 8})
    lab.page.mouse.wheel(0, -300)
    np.testing.assert_array_equal(discs(ready(view)), before)  # not engaged yet
    view.locator(".perclust-area").click(position={"x": 8, "y": 8})
    view.locator(".perclust-area").hover()
    lab.page.mouse.wheel(0, -500)
    view.get_by_role("button", name="Recluster this view").click()
    lab.until("w.x_domain is not None")
    start, end = (np.datetime64(text[:10]) for text in lab.value("w.x_domain"))
    assert np.datetime64("2012-06-01") < start < np.datetime64("2014-01-01") < end
    expect(ready(view).get_by_role("status")).to_contain_text("outside the view")
    view.get_by_role("button", name="Reset view").click()
    lab.until("w.x_domain", None)
    np.testing.assert_allclose(discs(ready(view)), before)


def test_one_click_mends_a_squeezed_picture_and_the_axes_switch_back(lab):
    view = lab.show(
        "rows = np.exp(1.5 * np.random.default_rng(0).normal(size=(2000, 2))); rows[0, 0] = 1e4\n"
        "w = pc.Scatter(rows, 0, 1); w"
    )
    view.get_by_role("button", name="Use log axes").click()
    lab.until("[w.x_scale, w.y_scale]", ["log", "log"])
    expect(view.get_by_role("note")).to_have_count(0)
    view.get_by_label("Scale of the x axis").select_option("linear")
    lab.until("[w.x_scale, w.y_scale]", ["linear", "log"])
    view.get_by_role("button", name="Leave out").click()
    expect(view.get_by_role("status")).to_contain_text("outside the view")


def test_the_slider_overrides_the_weight_of_overlapping_colour(lab):
    view = lab.show(
        "rows = np.random.default_rng(0).integers(2, size=(3, 400))\n"
        "data = {'x': rows[0], 'y': rows[1], 'k': rows[2].astype(str)}\n"
        "w = pc.Scatter(data, 'x', 'y', color='k'); w"
    )
    expect(view.get_by_role("status")).to_contain_text("colour has weight 0")
    view.get_by_role("button", name="More").click()
    view.get_by_role("slider", name="Colour weight").press("End")
    lab.until("w.color.weight if w.color != 'k' else None", 5)
    expect(view.locator("[data-cluster]")).to_have_count(8)
    view.get_by_role("button", name="Give colour no weight").click()
    expect(view.locator("[data-cluster]")).to_have_count(4)


def test_a_refused_change_shows_why_and_keeps_the_picture(lab):
    view = lab.show("w = pc.Scatter({'x': [0, 1], 'y': [0, 1]}, 'x', 'y'); w")
    view.locator(".perclust-area").press("+")
    view.get_by_role("button", name="Recluster this view").click()
    expect(view).to_have_attribute("data-state", "error")
    expect(view.get_by_role("alert")).to_contain_text("No row is left")
    assert lab.value("w.x_domain") is None
    view.get_by_role("button", name="Hard").click()
    expect(ready(view).locator("[data-cluster]")).to_have_count(2)


@pytest.mark.parametrize("n", [50, 20_000])
def test_hover_shows_a_rows_values_as_text(lab, n):
    view = lab.show(
        f"x = np.r_[np.random.default_rng(0).random({n}), 3]\n"
        "data = {'<b>x</b>': x, 'y': x, 'name': [f'<img src=x>{i}' for i in range(len(x))]}\n"
        "w = pc.Scatter(data, '<b>x</b>', 'y', hover='name', n_clusters=1); w"
    )
    area = view.locator(".perclust-area")
    size = area.bounding_box()["width"]
    area.hover(position={"x": size * 0.955, "y": size * 0.045})
    expect(view.get_by_role("tooltip")).to_contain_text(f"<img src=x>{n}")
    expect(view.locator("img, b")).to_have_count(0)


def test_it_fits_a_narrow_box_keeps_its_aspect_and_follows_the_theme(lab):
    view = lab.show(PENGUINS + ", aspect=2, layout={'width': '360px'}); w")
    box = view.locator(".perclust-area").bounding_box()
    assert box["width"] / box["height"] == pytest.approx(2, abs=0.02)
    assert view.evaluate("root => root.scrollWidth") <= 360
    lab.theme("Dark")
    expect(view).to_have_attribute("data-theme", "dark")
    lab.theme("Light")
    expect(view).to_have_attribute("data-theme", "light")


def test_touch_selects(browser, lab_server):
    lab = Lab(browser, *lab_server, has_touch=True)
    disc(lab.show(PENGUINS + "); w"), 2).tap()
    lab.until("w.selected", [2])
    lab.close()
