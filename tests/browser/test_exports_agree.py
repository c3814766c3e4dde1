"""A figure has the colours, the ticks and the status line of the live view."""

import re
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

import perclust_widget as pc
from tests.browser.pages import opened

PENGUINS = pc.datasets.penguins()
BEAKS = PENGUINS, "bill_length_mm", "body_mass_g"
SPREAD = {"wide": np.geomspace(0.02, 3e5, 90), "signed": np.linspace(-2.5, 1.2, 90) ** 3}
SHARES = np.random.default_rng(0).dirichlet([0.4] * 4, 80)
#: Each view, and where its live page has the marks whose colours tell something.
VIEWS = {
    "scatter": (
        lambda: pc.Scatter(*BEAKS, color="species", n_clusters=9),
        ".perclust-glyphs .perclust-glyph",
    ),
    "log": (lambda: pc.Scatter(SPREAD, "signed", "wide", y_scale="log"), ".perclust-disc"),
    "twelve bands": (lambda: pc.Parallel(PENGUINS, n_clusters=12), ".perclust-stroke"),
    "means": (
        lambda: pc.Parallel(SPREAD, scales={"wide": "log"}, distortion="sqeuclidean"),
        ".perclust-stroke",
    ),
    "tree": (lambda: pc.SummaryTree(pc.datasets.flare(), exclude=["vis"]), ".perclust-tree-link"),
    "treemap": (
        lambda: pc.SummaryTree(PENGUINS, levels=["species", "sex"], style="treemap"),
        ".perclust-tree-node:not([data-frame]) .perclust-tree-pill",
    ),
    "map": (lambda: pc.GroupMap(SHARES * 100), ".perclust-discs .perclust-disc"),
    "curve": (lambda: pc.RateDistortion(pc.Scatter(*BEAKS), betas=[3, 30]), ".perclust-curve-line"),
}
_COLOR = """marks => marks.map(mark => {
  const style = getComputedStyle(mark);
  if (!(mark instanceof SVGElement)) return style.backgroundColor;
  return style.fill === "none" ? style.stroke : style.fill;
})"""


def as_hex(color):
    return "#" + bytes(int(band) for band in re.findall(r"\d+", color)[:3]).hex()


@pytest.fixture(scope="module", params=VIEWS)
def both(request, browser, tmp_path_factory):
    """The live view, the figure's elements, and the selector of the coloured marks."""
    make, marks = VIEWS[request.param]
    folder = tmp_path_factory.mktemp("both")
    view = make()
    view.save(folder / "view.html")
    view.save(folder / "view.svg")
    with opened(browser, folder / "view.html") as live:
        yield live, list(ElementTree.parse(folder / "view.svg").iter()), marks


def texts(elements):
    return [element.text for element in elements if element.tag.endswith(("text", "tspan"))]


def test_status(both):
    live, figure, _ = both
    parts = live.locator(".perclust-status > span").all_text_contents()
    said = " ".join(filter(None, texts(figure))).lower()
    assert len(parts) >= 4
    assert [part for part in parts if part.lower() not in said] == []


def test_ticks(both):
    live, figure, _ = both
    ticks = live.locator(".perclust-tick").all_text_contents()
    has_axes = not re.search("perclust-(tree|groups)", live.get_attribute("class"))
    assert bool(ticks) == has_axes
    assert set(ticks) - set(texts(figure)) == set()


def test_colors(both):
    live, figure, marks = both
    drawn = live.locator(marks).evaluate_all(_COLOR)
    paints = {element.get(name) for element in figure for name in ("fill", "stroke")} - {None}
    paints = {as_hex(paint) if paint.startswith("rgb") else paint for paint in paints}
    assert drawn
    assert {as_hex(color) for color in drawn} - paints == set()
