"""In JupyterLite, a record's None arrives as a missing key. Every view must draw the same."""

import re
from pathlib import Path

import numpy as np
import pytest

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened

PENGUINS = pc.datasets.penguins()
BEAKS = PENGUINS, "bill_length_mm", "body_mass_g"
VIEWS = {
    "scatter": lambda: pc.Scatter(*BEAKS, show_noise=True),
    "glyphs": lambda: pc.Scatter(*BEAKS, color="species", shape="sex", selected=[1]),
    "bands": lambda: pc.Parallel(PENGUINS, brushes={"body_mass_g": [(4000, None)]}),
    "bundles": lambda: pc.Parallel(PENGUINS, mode="bundles"),
    "tree": lambda: pc.SummaryTree(pc.datasets.flare(), max_nodes=25),
    "map": lambda: pc.GroupMap(np.random.default_rng(0).dirichlet([0.4] * 4, 80)),
    "curve": lambda: pc.RateDistortion(pc.Scatter(*BEAKS, hard=True), betas=[3, 30]),
}
_DROP_NULLS = """
const parse = JSON.parse;
window.nDropped = 0;
JSON.parse = (text) =>
  parse(text, function (key, value) {
    return value === null && !Array.isArray(this) ? void nDropped++ : value;
  });
"""


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_without_its_nulls(browser, tmp_path, name):
    VIEWS[name]().save(tmp_path / "view.html")
    with opened(browser, tmp_path / "view.html", reduced_motion="reduce") as view:
        main = view.page.locator("main")
        expected = main.inner_text(), main.screenshot()
        view.page.add_init_script(_DROP_NULLS)
        view.page.reload()
        ready(view)
        assert view.page.evaluate("nDropped") > 0
        assert (main.inner_text(), main.screenshot()) == expected


def test_no_source_tells_null_from_undefined():
    sources = (Path(__file__).parents[2] / "js" / "src").rglob("*.ts")
    assert [
        path.name for path in sources if re.search("[=!]== null", path.read_text("utf-8"))
    ] == []
