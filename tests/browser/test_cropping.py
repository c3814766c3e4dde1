"""Where a domain leaves rows out, the margin is shaded, in a page and in a figure."""

import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor

import perclust_widget as pc
from perclust_widget.views.base.theme import GRID, PADDING
from tests.browser.pages import opened

DATA = pd.DataFrame(np.random.default_rng(0).uniform(1, 9, (60, 2)), columns=["x", "y"])
DATA["day"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(DATA["x"], "D")
CASES = [
    ({"x": "x", "x_domain": (3, 7)}, (True, False)),
    ({"x": "x", "y_domain": (7, 3), "y_scale": "log"}, (False, True)),
    ({"x": "day", "x_domain": ("2020-01-03", "2020-01-08"), "y_domain": (3, 7)}, (True, True)),
    ({"x": "x", "x_domain": (0, 10)}, (False, False)),
]


def shaded_axes(png):
    """Whether the margins at both ends of x, and of y, are mostly grey."""
    pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int)
    is_grey = (abs(pixels - ImageColor.getrgb(GRID)) <= 2).all(axis=2)
    found = []
    for across in is_grey.mean(axis=0), is_grey.mean(axis=1):
        ends = np.round(np.array([PADDING / 2, 1 - PADDING / 2]) * len(across)).astype(int)
        first, last = (np.median(across[end - 4 : end + 5]) > 0.7 for end in ends)
        assert first == last and np.median(across) < 0.2
        found.append(bool(first))
    return tuple(found)


@pytest.mark.parametrize(("options", "expected"), CASES)
def test_a_page_and_a_figure_shade_the_same_margins(browser, tmp_path, options, expected):
    view = pc.Scatter(DATA, y="y", n_clusters=2, hard=True, caption=False, **options)
    view.save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as page:
        assert shaded_axes(page.locator(".perclust-area").screenshot()) == expected
        view.save(tmp_path / "figure.svg")
        figure = (tmp_path / "figure.svg").read_text()
        assert ("beyond the limits" in figure) == any(expected)
        page.page.set_content(figure)
        plot = page.page.locator("path.background").first
        assert shaded_axes(plot.screenshot()) == expected
