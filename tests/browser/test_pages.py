"""Saved pages, downloads and Altair charts in a browser with no network."""

import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import vl_convert
from PIL import Image
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import download, opened
from tests.browser.test_scatter import disc, discs, opacity_at, pixels_of
from tests.views.export.test_conventions import odd_views
from tests.views.export.views import HOSTILE, VIEWS, example, hostile

PRESSED = '[data-cluster][aria-pressed="true"]'


@pytest.fixture
def saved(browser, tmp_path):
    def open_saved(view, page_options=None, **stored):
        view.save(tmp_path / "page.html", **stored)
        return opened(browser, tmp_path / "page.html", **(page_options or {}))

    return open_saved


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


def colorfulness(png):
    return np.ptp(pixels(png), axis=2).sum()


@pytest.mark.parametrize("name", VIEWS)
def test_a_page_selects_hovers_and_downloads_what_it_shows(saved, name):
    with saved(example(name)[0], {"device_scale_factor": 2}) as view:
        expect(view.locator(PRESSED)).to_have_attribute("data-cluster", "2")
        disc(view, 1).press("Enter")
        expect(view.locator(PRESSED)).to_have_attribute("data-cluster", "1")
        disc(view, 1).press("ArrowDown")
        expect(view.get_by_role("tooltip")).to_be_visible()
        view.page.keyboard.press("Escape")
        expect(view.locator(PRESSED)).to_have_count(0)
        expect(view.get_by_role("slider", name="Clusters")).to_have_count(0)
        expect(view.get_by_role("button", name="Download HTML")).to_have_count(0)

        png, svg = (download(view, kind)[1] for kind in ("PNG", "SVG"))
        parts = view.locator(".perclust-caution, .perclust-stage, .perclust-legend:visible").all()
        on_screen = sum(colorfulness(part.screenshot(animations="disabled")) for part in parts)
        assert colorfulness(png) == pytest.approx(on_screen, rel=0.15)
        # Another renderer, which knows nothing of the page's style sheets, draws the same.
        other = vl_convert.svg_to_png(svg.decode(), scale=2)
        # Its fonts differ, so compare where the colour is. Only the amber text on top has any.
        top = 2 * (10 + round(view.locator(".perclust-warnings").evaluate("e => e.offsetHeight")))
        ours, theirs = (np.ptp(pixels(each), axis=2)[top:] for each in (png, other))
        assert np.abs(ours - theirs).sum() < 0.2 * ours.sum()
        assert colorfulness(other) == pytest.approx(on_screen, rel=0.15)


@pytest.mark.parametrize("name", VIEWS)
def test_hostile_labels_stay_text_in_a_page_and_its_downloads(saved, name):
    with saved(hostile(name)[0]) as view:
        assert view.page.title().startswith(HOSTILE)
        disc(view, 0).press("Enter")
        disc(view, 0).press("ArrowDown")
        expect(view.locator(".perclust-stage")).to_contain_text(HOSTILE[:6])
        expect(view.page.locator("img[src=x], [onerror]")).to_have_count(0)
        file_name, svg = download(view, "SVG")
        assert re.fullmatch(r"[\w-]+\.svg", file_name)
        assert HOSTILE in "".join(ElementTree.fromstring(svg).itertext())
        download(view, "PNG")


def test_stored_fits_are_the_ones_that_python_makes(saved):
    scatter, data = example("Scatter")
    rows = data[[scatter.x, scatter.y]].to_numpy()
    scatter.hard = True  # a list of betas asks for soft fits all the same
    with saved(scatter, beta=[1, 8, 25], n_clusters=[4, 6]) as view:
        beta = view.get_by_role("slider", name="β")
        expect(beta).to_have_attribute("aria-valuetext", "25")  # the nearest to 20
        expect(view.get_by_role("button", name="Hard")).to_have_count(0)
        beta.press("ArrowLeft")
        view.get_by_role("slider", name="Clusters").press("ArrowRight")
        scatter.update(hard=False, beta=8, n_clusters=6)
        drawn, weights = discs(ready(view)), scatter.model.weights_
        np.testing.assert_allclose(
            drawn[:, 3] ** 2 / (drawn[:, 3] ** 2).sum(), weights[weights > 0]
        )
        scatter.selected = [int(view.locator(PRESSED).get_attribute("data-cluster"))]
        opacity = opacity_at(view, pixels_of(view, scatter.model.cluster_centers_, rows))
        assert np.abs(opacity - scatter.membership).mean() < 0.02

        beta.press("Home")
        expect(ready(view).locator("[data-cluster]")).to_have_count(1)
        expect(view.locator(PRESSED)).to_have_attribute("data-cluster", "0")  # it merged


def test_a_large_page_zooms_shows_hover_columns_and_follows_the_readers_theme(saved):
    x = np.r_[np.random.default_rng(0).random(20_000), 3]
    data = {"x": x, "y": x, "name": [f"row {i}" for i in range(len(x))]}
    scatter = pc.Scatter(data, "x", "y", hover="name", n_clusters=2)
    with saved(
        scatter, {"color_scheme": "dark", "viewport": {"width": 360, "height": 700}}
    ) as view:
        expect(view).to_have_attribute("data-theme", "dark")
        assert view.page.evaluate("document.documentElement.scrollWidth") == 360
        area = view.locator(".perclust-area")
        size = area.bounding_box()["width"]
        area.hover(position={"x": size * 0.955, "y": size * 0.045})
        expect(view.get_by_role("tooltip")).to_contain_text("row 20000")
        before = discs(view)
        area.press("+")
        assert np.ptp(discs(ready(view))[:, 1]) == pytest.approx(1.5 * np.ptp(before[:, 1]))
        view.page.emulate_media(color_scheme="light")
        expect(view).to_have_attribute("data-theme", "light")


def test_the_trees_slider_needs_no_stored_fits(saved):
    with saved(example("SummaryTree")[0]) as view:
        view.get_by_role("slider", name="Nodes").press("ArrowRight")
        expect(view.locator("[data-cluster]")).to_have_count(10)


def test_a_tree_that_scrolls_is_downloaded_whole(saved):
    tree = pc.SummaryTree(pc.datasets.flare(), n_nodes=40, max_nodes=40, height=200)
    with saved(tree, {"viewport": {"width": 360, "height": 700}}) as view:
        whole = view.locator("svg", has=view.page.locator("[data-cluster]")).bounding_box()
        height, width, _ = pixels(download(view, "PNG")[1]).shape
        assert width / 2 >= whole["width"] > 360
        assert height / 2 >= whole["height"] > 200


def test_a_brush_counts_the_rows_in_a_page(saved):
    data = {"a": np.arange(101), "b": np.arange(101) % 7}
    with saved(pc.Parallel(data, ["a", "b"], n_clusters=2)) as view:
        box = view.locator(".perclust-track").first.bounding_box()
        mouse, x = view.page.mouse, box["x"] + box["width"] / 2
        mouse.move(x, box["y"] + 0.3 * box["height"])
        mouse.down()
        mouse.move(x, box["y"] + 0.7 * box["height"], steps=3)
        mouse.up()
        expect(view.get_by_role("status")).to_contain_text(re.compile(r"\b[345]\d selected"))


def test_a_curve_is_saved_too(saved):
    with saved(example("RateDistortion")[0]) as view:
        assert b"bits" in download(view, "SVG")[1]


def test_a_page_without_scripts_shows_a_preview_and_a_damaged_one_says_so(browser, tmp_path):
    path = tmp_path / "page.html"
    hostile("Scatter")[0].save(path)
    still = browser.new_page(java_script_enabled=False, offline=True)
    still.goto(path.as_uri())
    expect(still.get_by_role("img")).to_be_visible()
    assert still.locator("img").count() == 1
    still.close()
    path.write_bytes(re.sub(rb'(blob-0">.{40}).{40}', rb"\1", path.read_bytes()))
    damaged = browser.new_page(offline=True)
    damaged.goto(path.as_uri())
    expect(damaged.get_by_role("alert")).to_contain_text("damaged")
    damaged.close()


def test_clicking_a_centroid_of_an_altair_chart_lights_its_rows_in_that_chart_alone(browser):
    scatter, data = example("Scatter")
    scatter.selected = []
    spec = (scatter.to_altair() | scatter.to_altair()).to_dict()
    page = browser.new_page(offline=True, viewport={"width": 1500, "height": 700})
    page.add_script_tag(content=vl_convert.javascript_bundle())
    page.evaluate(
        f"vegaEmbed(document.body, {json.dumps(spec)}, {{renderer: 'svg'}}).then(() => 0)"
    )
    lit = page.locator('.role-mark path[fill="#d9530b"]')
    expect(lit).to_have_count(0)
    page.locator('.role-mark path[fill="#2a6fb5"]').first.click()  # the heaviest is drawn first
    scatter.selected = [int(scatter.model.weights_.argmax())]
    places = data.assign(p=scatter.membership).groupby([scatter.x, scatter.y])["p"].mean()
    expect(lit).to_have_count(int((places >= 0.01).sum()))
    opacity = lit.evaluate_all("all => all.map(dot => +dot.getAttribute('opacity'))")
    np.testing.assert_allclose(sorted(opacity), sorted(places[places >= 0.01]), atol=0.005)
    page.close()


def test_names_that_javascript_knows_break_no_page(saved):
    for view in odd_views():
        with saved(view) as shown:
            shown.locator("[data-cluster]").first.dispatch_event("click")
            text = shown.text_content()
            assert "constructor" in text
            assert not re.search(r"native code|\[object|undefined", text)
