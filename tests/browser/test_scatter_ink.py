"""What a scatterplot shows, measured in the pixels of its page and of its saved figure."""

import io
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import perclust_widget as pc
from tests.browser.pages import opened

RNG = np.random.default_rng(0)
NOISE = pd.DataFrame(RNG.normal(size=(40_000, 2)), columns=["x", "y"])
#: Pixels to a CSS pixel, and along the side of the plot.
RATIO = 2
SIDE = 480 * RATIO
#: Blue, orange, selection and outliers.
COLORS = {
    "light": ("#2a6fb5", "#e69f00", "#d9530b", "#b02a8c"),
    "dark": ("#4f97e0", "#f0b030", "#ff9d4d", "#f58ad6"),
}


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


@pytest.fixture
def page_of(browser, tmp_path):
    @contextmanager
    def show(view, theme):
        view.save(tmp_path / "view.html")
        options = {"color_scheme": theme, "device_scale_factor": RATIO}
        with opened(browser, tmp_path / "view.html", **options) as live:
            yield live

    return show


@pytest.fixture(params=["light", "dark", "figure"])
def shown(request, page_of, browser, tmp_path):
    """From a view to the pixels of its plot area; and the theme's colours."""

    def of_page(view):
        with page_of(view, request.param) as live:
            return pixels(live.locator(".perclust-area").screenshot())

    def of_figure(view):
        view.save(tmp_path / "view.svg")
        page = browser.new_page(device_scale_factor=RATIO)
        page.goto((tmp_path / "view.svg").as_uri())
        box = page.locator(".role-frame > g > .background").first.evaluate(
            "frame => frame.getBoundingClientRect().toJSON()"
        )
        png = page.screenshot(clip={side: box[side] for side in ("x", "y", "width", "height")})
        page.close()
        return pixels(png)

    is_figure = request.param == "figure"
    return of_figure if is_figure else of_page, COLORS["light" if is_figure else request.param]


def places(table):
    """Each row's pixel, as (row, column)."""
    shares = ((table - table.min()) / (table.max() - table.min())).to_numpy()
    return ((0.045 + 0.91 * np.c_[1 - shares[:, 1], shares[:, 0]]) * SIDE).astype(int)


def around(image, place, reach):
    row, column = place
    return image[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1]


def ink(image, color):
    """How many pixels have a colour."""
    wanted = np.frombuffer(bytes.fromhex(color[1:]), np.uint8)
    return int((np.abs(image - wanted).max(axis=-1) < 24).sum())


@pytest.mark.parametrize("color", ["arm", pc.channels.Hue("arm")], ids=["pies", "moved apart"])
def test_each_cell_of_a_trial_is_inked_in_the_proportions_of_its_arms(shown, color):
    draw, (blue, orange, *_) = shown
    cells = pd.DataFrame([(x, y) for x in range(3) for y in range(2)], columns=["x", "y"])
    trial = cells.loc[cells.index.repeat(200)].assign(arm=np.tile(["a", "a", "a", "b", "b"], 240))
    image = draw(pc.Scatter(trial, "x", "y", color=color))
    for place in places(cells):
        first, second = (ink(around(image, place, 130), each) for each in (blue, orange))
        assert second > 300
        assert first / (first + second) == pytest.approx(0.6, abs=0.03)


def test_a_linked_selection_is_drawn_in_the_core_as_on_the_rim(shown):
    draw, (_, _, accent, _) = shown
    view = pc.Scatter(NOISE, "x", "y", n_clusters=12)
    chosen = np.arange(len(NOISE)) < 200
    view.show_linked(chosen.astype(float))
    image = draw(view)
    inked = np.array([ink(around(image, place, 3), accent) > 3 for place in places(NOISE)[chosen]])
    in_core = np.hypot(NOISE.x, NOISE.y)[chosen] < 1
    assert in_core.sum() > 60
    assert inked[in_core].mean() > 0.9
    assert inked[~in_core].mean() > 0.9


def test_each_disc_is_filled_by_its_selected_share(shown):
    draw, (_, _, accent, _) = shown
    spots = pd.DataFrame({"x": [0, 1, 2], "y": [0, 1, 2]})
    view = pc.Scatter(spots.loc[spots.index.repeat(100)], "x", "y", hard=True)
    view.show_linked(np.concatenate([np.arange(100) < n for n in (25, 60, 100)]).astype(float))
    image = draw(view)
    filled = np.array([ink(around(image, place, 43), accent) for place in places(spots)])
    assert filled / filled[2] == pytest.approx([0.25, 0.6, 1], abs=0.03)


def test_far_rows_are_crisp_and_the_core_is_shaded(shown):
    draw, (*_, outlier) = shown
    far = NOISE[:40] * 0.3 + [7, -7]
    table = pd.concat([NOISE[:20_000], far], ignore_index=True)
    image = draw(pc.Scatter(table, "x", "y", n_clusters=1))
    at = places(table)
    assert all(ink(around(image, place, 3), outlier) > 12 for place in at[-40:])

    contrast = np.abs(image - image[8, -12]).mean(axis=-1)[tuple(at.T)]
    radius = np.hypot(table.x, table.y)
    core = np.median(contrast[radius.between(0.7, 0.9)])
    rim = np.median(contrast[radius.between(2.7, 2.9)])
    assert rim > 45
    assert core > 1.7 * rim


@pytest.mark.parametrize("theme", COLORS)
def test_a_row_has_the_very_gray_that_the_legend_gives_its_value(page_of, theme):
    table = pd.DataFrame({"x": np.arange(9.0), "y": np.arange(9.0) % 2, "v": np.arange(9.0)})
    with page_of(
        pc.Scatter(table, "x", "y", color=pc.channels.Luminance("v"), n_clusters=1), theme
    ) as live:
        live.locator(".perclust-glyphs").evaluate("glyphs => glyphs.remove()")
        image = pixels(live.locator(".perclust-area").screenshot())
        ramp = pixels(live.locator(".perclust-ramp").screenshot())
    along = np.linspace(0, ramp.shape[1] - 1, 9).round().astype(int).clip(4, ramp.shape[1] - 5)
    rows = image[tuple(places(table[["x", "y"]]).T)]
    assert np.ptp(rows) > 100
    np.testing.assert_allclose(rows, ramp[len(ramp) // 2, along], atol=6)
