"""Where is my classifier wrong? In real JupyterLab, and in a saved page."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened
from tests.views.groups.test_truth import ASH_FOR_BIRCH, TABLE, P

N_WORST = int(ASH_FOR_BIRCH.sum())


def worst_arrow(view):
    return view.locator('.perclust-join[data-true="ash"][data-predicted="birch"]')


def panel(view):
    return view.locator(".perclust-explanation")


def test_an_arrow_selects_its_rows_and_the_panel_explains_them(lab, tmp_path):
    P.to_pickle(tmp_path / "p")
    TABLE.to_pickle(tmp_path / "table")
    lab.run(f"P, table = (pd.read_pickle({str(tmp_path)!r} + n) for n in ('/p', '/table'))")
    view = lab.show("w = pc.GroupMap(P, data=table, truth='kind', n_joins=3); w")
    expect(view.locator(".perclust-join")).to_have_count(3)
    worst_arrow(view).locator("text").hover()
    expect(view.get_by_role("tooltip")).to_contain_text("ash taken for birch")
    worst_arrow(view).locator("text").click()
    lab.until("w.selected_rows().index.tolist()", TABLE.index[ASH_FOR_BIRCH].tolist())
    expect(panel(view)).to_contain_text("ash taken for birch")
    expect(panel(view).locator(".perclust-findings")).to_contain_text("wet")
    expect(worst_arrow(view)).to_have_attribute("aria-pressed", "true")

    lab.page.keyboard.press("ArrowRight")
    lab.page.keyboard.press("Shift+Enter")
    lab.until("len(w.selected_errors)", 2)
    lab.page.keyboard.press("Escape")
    lab.until("w.selected_errors", [])

    view.get_by_role("button", name=f"ash → birch {N_WORST}").press("Enter")
    lab.until("w.selected_errors", [["ash", "birch"]])
    view.get_by_role("button", name="Drill in", exact=True).click()
    lab.until("w.drill", [[0, 1]])
    expect(ready(view).locator(".perclust-join")).to_have_count(2)
    on_the_map, elsewhere = view.locator(".perclust-error-keys .perclust-key").all()
    expect(on_the_map).not_to_contain_text(re.compile("cedar|elm"))
    expect(elsewhere.get_by_role("button")).to_have_text([re.compile("^(cedar|elm) →")] * 4)
    expect(view.get_by_role("slider", name="Arrows")).to_have_attribute("aria-valuetext", "2")


def test_the_list_of_errors_adds_up(browser, tmp_path):
    view = pc.GroupMap(P, data=TABLE, truth="kind")
    view.save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as page:
        keys = page.locator(".perclust-error-keys")
        total, *listed = map(int, keys.locator(".perclust-error-count").all_text_contents())
        assert sum(listed) < total == view.confusions()["n_rows"].sum()
        expect(keys).to_contain_text(f"and {total - sum(listed)} more")


def test_a_saved_page_explains_errors_at_a_touch(browser, tmp_path):
    pc.GroupMap(P, data=TABLE, truth="kind", hover="wet", n_joins=2).save(tmp_path / "page.html")
    phone = {"viewport": {"width": 360, "height": 900}, "has_touch": True}
    with opened(browser, tmp_path / "page.html", **phone) as view:
        crosses = view.locator('canvas[data-layer="errors"]')
        n_all = int(crosses.get_attribute("data-count"))
        worst_arrow(view).locator("text").tap()
        expect(panel(view)).to_contain_text(f"ash taken for birch{N_WORST} rows")
        expect(panel(view).locator(".perclust-findings")).to_contain_text("wet")
        assert 0 < int(crosses.get_attribute("data-count")) < n_all
        assert view.evaluate("root => root.scrollWidth <= root.clientWidth")


_ALONG = """paths => paths.map(path => Array.from({length: 300}, (_, i) => {
  const point = path.getPointAtLength(path.getTotalLength() * i / 299);
  const {x, y} = point.matrixTransform(path.getScreenCTM());
  return [x, y];
}))"""


@pytest.mark.parametrize("height", [360, 220])
def test_no_count_covers_another_or_passes_for_another_arrows(browser, tmp_path, height):
    crowded = pc.GroupMap(P, truth=TABLE["kind"], font_size=22, height=height, caption=False)
    pairs = list(crowded.confusions()[["true", "predicted", "n_rows"]].itertuples(index=False))
    crowded.save(tmp_path / "page.html")
    crowded.save(tmp_path / "figure.svg")

    def check(texts, lines):
        """``lines`` has points along each arrow, the worst first."""
        assert len(lines) == len(pairs)
        assert texts.count() == len(pairs) if height == 360 else 3 <= texts.count() < len(pairs)
        boxes = np.array([list(text.bounding_box().values()) for text in texts.all()])
        lows = boxes[:, :2]
        highs = lows + boxes[:, 2:]
        assert ((lows[:, None] < highs) & (lows < highs[:, None])).all(axis=2).sum() == len(boxes)
        for text, low, high in zip(texts.all_text_contents(), lows, highs, strict=True):
            gaps = np.linalg.norm(lines - np.clip(lines, low, high), axis=2).min(axis=1)
            if "→" in text:
                assert text in [f"{true}→{predicted} {n}" for true, predicted, n in pairs]
            else:
                assert text == str(pairs[gaps.argmin()].n_rows)
                assert np.sort(gaps)[1] > gaps.min() + 4

    with opened(browser, tmp_path / "page.html") as view:
        lines = np.array(view.locator(".perclust-join-line").evaluate_all(_ALONG))
        check(view.locator(".perclust-join text"), lines[::-1])
        for arrow in view.locator(".perclust-join:not(:has(text))").element_handles():
            arrow.press("Enter")
            arrow.wait_for_selector("text")
        view.page.set_content((tmp_path / "figure.svg").read_text("utf-8"))
        arrows = view.page.locator('.mark-line.role-mark path[stroke="#b3261e"]')
        texts = view.page.locator('.role-mark text[font-weight="700"]')
        check(texts, np.array(arrows.evaluate_all(_ALONG)))
        listed = view.page.locator(".role-legend-label text", has_text="→").all_text_contents()
        every = [f"{true} → {predicted}: {n}" for true, predicted, n in pairs]
        assert listed == (every if texts.count() < len(pairs) else [])


def test_a_lone_cross_stays_strong_among_many_errors(browser, tmp_path):
    rng = np.random.default_rng(0)
    many = pc.GroupMap(rng.dirichlet([2, 2, 2], 1500), truth=rng.integers(3, size=1500))
    many.save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        crosses = view.locator('canvas[data-layer="errors"]')
        assert int(crosses.get_attribute("data-count")) > 500
        n_strong = crosses.evaluate(
            """canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
                 .data.filter((value, i) => i % 4 == 3 && value > 200).length"""
        )
        assert n_strong > 500
    marks = [layer["mark"] for layer in many.to_altair().to_dict()["layer"]]
    drawn = [mark for mark in marks if mark.get("shape") == "M-1,-1L1,1M-1,1L1,-1"]
    assert sorted(mark["opacity"] for mark in drawn) == [0.75, 0.9]
