"""What a reader sees of parallel coordinates, measured in the pixels of a screenshot."""

import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened
from tests.browser.test_parallel import axis, drag, layer, move_axis, place
from tests.views.parallel.test_truth import with_far_rows

FAR = with_far_rows(20_000, 40)
SCHEMES = ("light", "dark")


def colors_near(view, point, reach=2):
    x, y = np.round(point).tolist()
    clip = {"x": x - reach, "y": y - reach, "width": 2 * reach + 1, "height": 2 * reach + 1}
    image = Image.open(io.BytesIO(view.page.screenshot(clip=clip))).convert("RGB")
    return np.asarray(image, float).reshape(-1, 3)


def on_line(view, data, row, left, right, share):
    """The point of the page a share of the way along a straight line."""
    heights = (row - data.min()) / (data.max() - data.min())
    ends = [place(view, name, heights[name]) for name in (left, right)]
    return (1 - share) * ends[0] + share * ends[1]


@pytest.mark.parametrize("mode", ["bands", "lines", "bundles"])
def test_forty_far_rows_among_twenty_thousand_have_strong_ink(browser, tmp_path, mode):
    widget = pc.Parallel(FAR, mode=mode)
    widget.save(tmp_path / "far.html")
    for scheme in SCHEMES:
        options = {"color_scheme": scheme, "reduced_motion": "reduce"}
        with opened(browser, tmp_path / "far.html", **options) as view:
            expect(view.get_by_role("status")).to_contain_text(f"{len(widget.outliers())} outliers")
            paper = colors_near(view, (2, 2), 1).mean()
            for left, right, share in [("w", "x", 0.15), ("w", "x", 0.8), ("y", "z", 0.8)]:
                point = on_line(view, FAR, FAR[-40:].median(), left, right, share)
                assert abs(colors_near(view, point).mean() - paper) > 130
            view.page.mouse.move(*point)
            expect(view.get_by_role("tooltip")).to_contain_text("OutlierRow200")


def test_a_linked_selection_shows_where_the_lines_are_densest(browser, tmp_path):
    core = (FAR.abs() < 0.3).all(axis=1)
    follower = pc.Parallel(FAR, mode="lines", n_clusters=1)
    pc.link(pc.Parallel(FAR, n_clusters=1, brushes=dict.fromkeys(FAR, (-0.3, 0.3))), follower)
    follower.save(tmp_path / "linked.html")
    for scheme in SCHEMES:
        with opened(browser, tmp_path / "linked.html", color_scheme=scheme) as view:
            expect(view.get_by_role("status")).to_contain_text(f"{core.sum()} selected in a linked")
            point = on_line(view, FAR, FAR[core].mean(), "w", "x", 0.5)
            red, _, blue = colors_near(view, point).mean(axis=0)
            assert red - blue > 80


def test_blocks_show_counts_and_colours_and_take_brushes_when_flipped(browser, tmp_path):
    sizes = np.repeat([1, 2, 500], [60, 30, 10])
    data = pd.DataFrame({"size": sizes, "score": np.arange(100.0), "kind": ["a", "b"] * 50})
    pc.Parallel(data, mode="lines", color="score").save(tmp_path / "blocks.html")
    for scheme in SCHEMES:
        with opened(browser, tmp_path / "blocks.html", color_scheme=scheme) as view:
            low, high = (colors_near(view, place(view, "size", at)).mean(0) for at in (0.03, 0.96))
            assert low[2] > low[0] + 40  # blue in both themes
            assert high[0] > high[2] + 100  # gold in both
    with opened(browser, tmp_path / "blocks.html", reduced_motion="reduce") as view:
        status = view.get_by_role("status")
        counts = axis(view, "size").locator(".perclust-count").all_text_contents()
        assert sorted(counts) == ["n=10", "n=30", "n=60"]
        expect(view.locator('.perclust-sheet [data-line="highest"]')).to_have_count(5)
        view.page.mouse.click(*place(view, "size", 0.5))
        expect(status).to_contain_text("· 60 selected")
        track = axis(view, "size").locator(".perclust-track")
        track.press("ArrowUp")
        expect(status).to_contain_text("· 30 selected")
        track.press("Shift+ArrowUp")
        expect(status).to_contain_text("· 40 selected")
        track.press("Delete")
        axis(view, "size").get_by_role("switch").click()
        expect(ready(view).locator(".perclust-correlation")).to_contain_text("+0.87*")
        drag(view, place(view, "size", 0.02), place(view, "size", 0.06))
        expect(layer(view, "membership")).to_have_attribute("data-lines", "10")
        drag(view, place(view, "size", 0.05), place(view, "size", 0.3))
        expect(status).to_contain_text("· 30 selected")


def test_correlations_and_the_warning_follow_the_axes_of_a_saved_page(browser, tmp_path):
    a, b, c = np.random.default_rng(0).normal(size=(3, 300))
    data = pd.DataFrame({"a": a, "b": b, "c": 0.3 * c - a})
    pc.Parallel(data, mode="bundles", n_controls=1).save(tmp_path / "bundles.html")
    with opened(browser, tmp_path / "bundles.html", reduced_motion="reduce") as view:
        expect(view.get_by_role("note")).to_contain_text("not real groups")
        move_axis(view, "c", "a")
        rho = data.corr("spearman").a.c
        expect(view.locator(".perclust-correlation").first).to_contain_text(f"−{-rho:.2f}")
        expect(view.get_by_role("note")).to_contain_text("need not be a real group")
