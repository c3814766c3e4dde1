"""A designer's polygons, measured in a browser's pixels."""

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from perclust_widget import channels as ch
from perclust_widget.perception.color import rgb_of
from perclust_widget.views.scatter.colors import colors_of
from tests.browser.lab import ready
from tests.browser.pages import opened

RATIO = 4
_PATCH = """(canvas, [x, y, half]) => [...canvas.getContext('2d').getImageData(
  Math.floor(x * canvas.width) - half, Math.floor(y * canvas.height) - half,
  2 * half + 1, 2 * half + 1
).data]"""
_BOXES = (
    "all => all.map(path => { const b = path.getBBox(); return [b.x, b.y, b.width, b.height] })"
)


def flag(values):
    """A box that stands on the middle and reaches right. Only its height changes."""
    return np.stack([np.tile([0, 0, 0.6, 0.6], (len(values), 1)), values * [0, 0.8, 0.8, 0]], -1)


def patch(view, layer, x, y, half=10 * RATIO):
    """The pixels round a place, which runs from 0 to 1 along each axis."""
    at = [0.045 + 0.91 * x, 0.955 - 0.91 * y, half]
    found = view.locator(f'canvas[data-layer="{layer}"]').evaluate(_PATCH, at)
    return np.reshape(found, (2 * half + 1, 2 * half + 1, 4))


def test_rows_and_centroids_are_drawn_with_the_outline(browser, tmp_path):
    table = {"x": [0, 0.5, 1], "v": [0, 5, 10], "kind": ["a", "b", "b"]}
    looks = {"glyph": ch.Glyph("v", flag), "color": "kind", "luminance": "v"}
    view = pc.Scatter(table, "x", "x", n_clusters=3, hard=True, **looks)
    view.save(tmp_path / "view.html")
    colors = 255 * rgb_of(colors_of(view.picture.marks.channel_values)).T
    with opened(browser, tmp_path / "view.html", device_scale_factor=RATIO) as page:
        for place, color in zip(table["x"], colors, strict=True):
            pixels = patch(page, "data", place, place)
            rows, columns = np.nonzero(pixels[:, :, 3] > 127) - np.array([[40], [40]])
            # The radius is 7.5 pixels, and the edge adds 0.35 all round.
            ends = np.array([columns.min(), columns.max(), -rows.max(), -rows.min()]) / RATIO
            assert ends == pytest.approx([-0.35, 4.85, -0.35, 6 * place + 0.35], abs=0.3)
            assert pixels[40, 45, :3] == pytest.approx(color)
        boxes = np.array(page.locator("[data-glyph] .perclust-glyph").evaluate_all(_BOXES))
        heights = view.to_frame().v / 10 * 0.8 / 0.6
        expected = np.column_stack([0 * heights, -heights, 1 + 0 * heights, heights])
        np.testing.assert_allclose(boxes / boxes[:, [2]], expected, atol=0.02)
        for text in "Glyph: v", "Luminance: v", "Colour: kind":
            expect(page).to_contain_text(text)


def test_a_crowd_is_thinned_but_never_hides_a_selected_row(browser, tmp_path):
    rng = np.random.default_rng(0)
    table = dict(zip("xyabc", rng.random((5, 20_000)), strict=True))
    table["x"][:3] = table["y"][:3] = 0, 0.5, 1
    table["kind"] = np.where(np.arange(20_000) == 1, "rare", "usual")
    view = pc.Scatter(table, "x", "y", glyph=[*"abc"], n_clusters=3, classes={"kind": ["rare"]})
    view.save(tmp_path / "view.html")
    with opened(browser, tmp_path / "view.html") as page:
        expect(page).to_contain_text("one row is drawn in each spot")
        assert 0.05 < (patch(page, "data", 0.5, 0.5, 60)[:, :, 3] / 255).mean() < 0.6
        assert patch(page, "membership", 0.5, 0.5, 6)[:, :, 3].max() > 127
        page.locator(".perclust-area").focus()
        for _ in range(4):
            page.page.keyboard.press("+")
        expect(ready(page)).not_to_contain_text("one row is drawn in each spot")
