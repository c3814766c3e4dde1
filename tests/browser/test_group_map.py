"""The group map in real JupyterLab, and in a saved page."""

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.spatial import KDTree

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened
from tests.browser.test_scatter import disc, discs, opacity_at, pixels_of
from tests.models.groups import many_classes, recoverable

SETUP = """
rng = np.random.default_rng(0)
y = np.array([[-1.5, 0], [0, 1.2], [1.5, 0.2], [0.2, -1.3]])
x = np.r_[rng.normal(size=({n}, 2)), [[6.0, 0.3]]]
q = np.exp(-np.square(x[:, None] - y).sum(axis=2)); q /= q.sum(axis=1, keepdims=True)
data = pd.DataFrame(q, columns=['ash', 'birch', '<b>cedar</b>', 'elm'])
"""


def show(lab, options="", n=150):
    view = lab.show(SETUP.format(n=n) + f"w = pc.GroupMap(data, {options}); w")
    return view, pixels_of(view, lab.value("w.model.prototypes_"), lab.value("w.model.embedding_"))


def colors_at(view, layer, pixels):
    read = """(canvas, pixels) => pixels.map(([x, y]) =>
      [...canvas.getContext('2d').getImageData(x, y, 1, 1).data])"""
    return np.array(view.locator(f'canvas[data-layer="{layer}"]').evaluate(read, pixels.tolist()))


def test_selection_shows_the_given_probabilities(lab):
    view, pixels = show(lab)
    given, areas = np.array(lab.value("q")), discs(view)[:, 3] ** 2
    np.testing.assert_allclose(areas / areas.sum(), given.mean(axis=0))
    disc(view, 1).click()
    disc(view, 3).click(modifiers=["Shift"])
    lab.until("w.selected", [1, 3])
    assert np.abs(opacity_at(ready(view), pixels) - given[:, [1, 3]].sum(axis=1)).mean() < 0.02
    lab.page.keyboard.press("Escape")
    lab.until("w.selected", [])
    assert view.locator(".perclust-contour:visible").count() >= 8
    view.get_by_role("checkbox", name="Contours").click()
    expect(view.locator(".perclust-contour:visible")).to_have_count(0)


@pytest.mark.parametrize("n", [150, 6_000])
def test_hover_shows_given_beside_modeled(lab, n):
    view, pixels = show(lab, n=n)
    area = view.locator(".perclust-area")
    box = area.bounding_box()
    cedar = np.array(lab.value("q[:, 2]"))
    in_sight = ((pixels > 15) & (pixels < [box["width"] - 15, box["height"] - 15])).all(axis=1)
    room = KDTree(pixels).query(pixels, k=2)[0][:, 1]
    row = np.argmax(room * (in_sight & (cedar > 0.5)))
    area.hover(position=dict(zip("xy", pixels[row], strict=True)))
    tooltip = view.get_by_role("tooltip")
    expect(tooltip).to_contain_text(f"Row {row}")
    expect(tooltip).to_contain_text(f"<b>cedar</b>{cedar[row]:.3f} → {cedar[row]:.3f}")
    expect(view.locator("b")).to_have_count(0)


def test_thumbnails_are_thinned_and_zooming_reveals_more(lab):
    images = "images=[np.full((8, 8, 3), (i, 40, 200), np.uint8) for i in range(151)]"
    view, pixels = show(lab, images)
    canvas = view.locator('canvas[data-layer="thumbnails"]')
    count = int(canvas.get_attribute("data-count"))
    assert 15 < count < 151
    # Were any two to overlap, fewer rows would find the middle of their own image in their place.
    corners = [colors_at(view, "thumbnails", pixels + shift) for shift in (-8, 0, 8)]
    own = np.all([(c == [[i, 40, 200, 255] for i in range(151)]).all(axis=1) for c in corners], 0)
    assert own.sum() == count
    view.locator(".perclust-area").press("+")
    expect(canvas).not_to_have_attribute("data-count", str(count))
    view.get_by_role("checkbox", name="Images").click()
    expect(canvas).to_be_hidden()


def test_drilling_down_and_back(lab):
    view, _ = show(lab)
    before = discs(view)
    drill = view.get_by_role("button", name="Drill in")
    expect(drill).to_be_disabled()
    for cluster in (0, 1, 3):
        disc(view, cluster).click(modifiers=["Shift"])
    drill.click()
    lab.until("w.drill", [[0, 1, 3]])
    expect(ready(view).locator("[data-cluster]")).to_have_count(3)
    expect(view.get_by_role("status")).to_contain_text("of 151 rows")
    disc(view, 3).click()
    drill.click()
    lab.until("w.drill", [[0, 1, 3], [3]])
    trail = ready(view).get_by_role("navigation")
    expect(trail).to_have_text("All clusters›ash, birch, elm›elm")
    trail.get_by_role("button", name="All clusters").click()
    lab.until("(w.drill, w.selected)", [[], [0, 1, 3]])
    np.testing.assert_allclose(discs(ready(view)), before)


def test_three_dimensions_turn_and_fit_a_narrow_box(lab):
    view, _ = show(lab, "selected=[2], layout={'width': '360px'}")
    view.get_by_role("button", name="3D").click()
    lab.until("w.model.prototypes_.shape", [4, 3])
    box = ready(view).locator(".perclust-area").bounding_box()
    lab.page.mouse.click(box["x"] + 20, box["y"] + 20)
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + 140, box["y"] + 60, steps=4)
    lab.page.mouse.up()
    lab.until("(w.rotation, w.selected)", [[90, 40], [2]])
    lab.run("w.rotation = (0, 0)")
    expect(view.get_by_role("slider", name="Turn")).to_have_attribute("aria-valuetext", "0°")
    front, prototypes = discs(ready(view)), np.array(lab.value("w.model.prototypes_"))
    assert np.corrcoef(front[:, 1], prototypes[:, 0])[0, 1] > 0.9999
    assert np.corrcoef(front[:, 2], prototypes[:, 1])[0, 1] < -0.9999
    assert view.evaluate("root => root.scrollWidth") <= 360


def test_a_saved_page_selects_and_rings_misfits_without_python(browser, tmp_path):
    given = recoverable(200, 6)[0]
    given[0] = np.eye(6)[[0, 2, 4]].mean(axis=0)
    widget = pc.GroupMap(given)
    widget.save(tmp_path / "map.html")
    with opened(browser, tmp_path / "map.html") as view:
        expect(view.get_by_role("button", name="Drill in")).to_be_hidden()
        pixels = pixels_of(view, widget.model.prototypes_, widget.model.embedding_)
        disc(view, 1).click()
        assert np.abs(opacity_at(ready(view), pixels) - given[:, 1]).mean() < 0.02
        view.get_by_role("checkbox", name="Misfits").click()
        assert widget.model.row_kl_divergence_[0] > 0.1
        assert colors_at(ready(view), "misfits", pixels[:1] + np.array([5, 0]))[0, 3] > 60


def test_many_classes_are_all_labeled_and_a_poor_map_offers_a_remedy(lab, tmp_path):
    many_classes().to_csv(tmp_path / "classes.csv", index=False)
    view = lab.show(f"w = pc.GroupMap(pd.read_csv({str(tmp_path / 'classes.csv')!r})); w")
    names = view.locator(".perclust-name")
    assert sorted(names.all_text_contents()) == list(many_classes().columns)
    assert view.locator(".perclust-beyond").count() > 10
    expect(view).to_contain_text("only a rough guide")
    view.get_by_role("button", name="Drill into").click()
    lab.until("len(w.drill)", 1)
    expect(ready(view)).not_to_contain_text("only a rough guide")
