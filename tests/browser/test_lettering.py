"""`font_size`, `titles` and `caption` on the screen."""

import itertools

import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.pages import opened

PENGUINS = pc.datasets.penguins().dropna()
AXES = ["bill_length_mm", "body_mass_g"]
TITLES = {"body_mass_g": "Mass (g)"}
TREE = {"levels": ["species", "sex"], "weight": "body_mass_g", "titles": TITLES}
VIEWS = {
    "Scatter": lambda **o: pc.Scatter(PENGUINS, *AXES, label="species", titles=TITLES, **o),
    "facets": lambda **o: pc.Scatter(PENGUINS, *AXES, facet="species", titles=TITLES, **o),
    "Parallel": lambda **o: pc.Parallel(PENGUINS, ["species", *AXES], titles=TITLES, **o),
    "tree": lambda **o: pc.SummaryTree(PENGUINS, **TREE, **o),
    "treemap": lambda **o: pc.SummaryTree(PENGUINS, **TREE, style="treemap", **o),
    "GroupMap": lambda **o: pc.GroupMap(pc.SoftClustering(4).fit(PENGUINS[AXES]), **o),
}
TEXTS = """root => [...root.querySelectorAll('.perclust-stage svg text')].map(text => {
  const box = text.getBoundingClientRect();
  return [parseFloat(getComputedStyle(text).fontSize), box.left, box.top, box.right, box.bottom];
}).filter(([, left, , right]) => right > left)"""


@pytest.mark.parametrize("name", VIEWS)
def test_large_text_is_large_and_neither_overlaps_nor_leaves_the_view(browser, tmp_path, name):
    VIEWS[name](font_size=22, caption="<b>Birds</b>").save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        expect(view.get_by_role("status")).to_have_text("<b>Birds</b>")
        frame = view.bounding_box()
        texts = view.evaluate(TEXTS)
        assert len(texts) >= 4
        for size, left, _, right, _ in texts:
            assert 20 <= round(size) <= 24
            assert frame["x"] - 1 <= left and right <= frame["x"] + frame["width"] + 1
        for (_, *a), (_, *b) in itertools.combinations(texts, 2):
            # A line's box is a little higher than its letters.
            assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) - max(a[1], b[1]) < 6
        if name in ("Scatter", "facets", "Parallel", "treemap"):
            expect(view).to_contain_text("Mass (g)")


def test_a_live_view_follows_them(lab):
    view = lab.show("w = pc.Scatter(pc.datasets.iris(), 'petal_length', 'petal_width'); w")
    lab.run("w.update(font_size=16, caption=False, titles={'petal_width': 'Width (cm)'})")
    expect(view.locator(".perclust-tick").first).to_have_css("font-size", "16px")
    expect(view.locator(".perclust-axis-title").last).to_have_text("Width (cm)")
    expect(view.locator(".perclust-status")).to_be_empty()
