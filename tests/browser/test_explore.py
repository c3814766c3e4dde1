"""`explore` in real JupyterLab, and its saved page."""

import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import download, opened
from tests.browser.test_explaining import LASSO, drag, lit_pixels, panel_of

CODE = "data = pc.datasets.penguins().dropna(); w = pc.explore(data); w"


def views_of(page):
    return [ready(page.locator(f".perclust-{name}")) for name in ("scatter", "parallel")]


def test_menus_thumbnails_and_one_panel_on_one_screen(lab):
    bar = lab.show(CODE)
    scatter, parallel = views_of(lab.page)
    expect(bar.get_by_role("status")).to_contain_text("Colour is species")
    assert lab.page.locator(".perclust-exploration").bounding_box()["height"] < 960

    thumbnail = bar.get_by_role("group", name="Best pairs").get_by_role("button").nth(2)
    y, x = thumbnail.get_attribute("aria-label").split(" against ")
    thumbnail.click()
    lab.until("[w.scatter.x, w.scatter.y]", [x, y])
    expect(thumbnail).to_have_attribute("aria-pressed", "true")
    bar.get_by_role("combobox", name="Colour").select_option("island")
    lab.until("[w.scatter.color, w.parallel.color]", ["island", "island"])
    bar.get_by_text("parallel axes").click()
    bar.get_by_role("checkbox", name="year").uncheck()
    lab.until("'year' in w.parallel.columns", False)
    lab.page.keyboard.press("Escape")

    ready(parallel).get_by_role("button", name="Torgersen", exact=True).click()
    expect(panel_of(scatter)).to_contain_text("47 rows")
    expect(panel_of(parallel)).to_have_count(0)
    assert lab.value("len(w.selected_rows())") == 47
    assert download(bar, "HTML")[1].startswith(b"<!doctype html>")


def test_it_fits_360_pixels(lab):
    lab.show(CODE.replace("(data)", "(data, layout={'width': '360px'})"))
    for view in lab.page.locator(".perclust").all():
        assert ready(view).evaluate("root => root.scrollWidth") <= 360


def test_a_saved_page_explains_its_brush_by_the_other_columns(browser, tmp_path):
    data = pc.datasets.penguins().dropna()
    view = pc.explore(data)
    view.parallel.brushes = {"body_mass_g": [(5000, None)]}
    view.save(tmp_path / "page.html")
    rule = str(view.explain().rule)
    assert "body_mass_g" not in rule
    with opened(browser, tmp_path / "page.html") as first:
        scatter, _ = views_of(first.page)
        count = panel_of(scatter).locator(".perclust-n-rows")
        expect(count).to_contain_text(f"{(data['body_mass_g'] >= 5000).sum()} rows, ")
        expect(panel_of(scatter)).to_contain_text(rule)
        drag(scatter, LASSO)
        expect(count).to_contain_text("about")


def test_a_saved_page_links_its_views_with_no_python(browser, tmp_path):
    data = pc.datasets.penguins().dropna()
    view = pc.explore(data, "bill_length_mm", "flipper_length_mm", color=None)
    view.save(tmp_path / "page.html")
    view.parallel.selected = [1]
    explanation = view.explain()
    shares = view.scatter._followed().shares
    with opened(browser, tmp_path / "page.html") as first:
        scatter, parallel = views_of(first.page)
        parallel.locator('[data-cluster="1"]').click()
        expect(panel_of(scatter)).to_contain_text(f"{explanation.n_rows} rows")
        expect(panel_of(scatter)).to_contain_text(str(explanation.rule))
        assert len(lit_pixels(scatter)) > 0
        for cluster, share in enumerate(shares):
            label = scatter.locator(f'[data-cluster="{cluster}"]').get_attribute("aria-label")
            shown = float(label.rpartition("selected ")[2].strip("<%"))
            assert shown == pytest.approx(100 * share, abs=0.6)

        drag(scatter, LASSO)
        expect(parallel.locator('[data-cluster][aria-pressed="true"]')).to_have_count(0)
        expect(panel_of(scatter)).to_contain_text("about")
        count = panel_of(scatter).locator(".perclust-n-rows").text_content().split()[1]
        expect(parallel.get_by_role("status")).to_contain_text(f"{count} selected in a linked")
        parallel.get_by_role("button", name="Lines").click()
        expect(ready(parallel).get_by_role("status")).to_contain_text(f"{count} selected")
        scatter.locator(".perclust-area").press("Escape")
        expect(parallel.get_by_role("status")).not_to_contain_text("selected")
