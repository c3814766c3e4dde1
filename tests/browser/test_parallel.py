"""Parallel coordinates in real JupyterLab, and in a saved page."""

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import ready
from tests.browser.pages import opened

IRIS = pc.datasets.iris().iloc[:, :4]
SHOW_IRIS = "data = pc.datasets.iris().iloc[:, :4]; w = pc.Parallel(data); w"


def axis(view, name):
    return view.locator(f'[data-axis="{name}"]')


def place(view, name, height):
    """The point of the page at a height from 0 to 1 of an upright axis."""
    read = """spine => {
      const box = spine.getBBox(), at = spine.getScreenCTM();
      return [at.e, at.f + box.y + box.height, box.height];
    }"""
    x, bottom, length = axis(view, name).locator(".perclust-spine").evaluate(read)
    return np.array([x, bottom - height * length])


def drag(view, start, end):
    mouse = view.page.mouse
    mouse.move(*start)
    mouse.down()
    mouse.move(*end, steps=3)
    mouse.up()
    return ready(view)


def move_axis(view, name, to):
    box = axis(view, name).locator(".perclust-handle").bounding_box()
    y = box["y"] + box["height"] / 2
    return drag(view, (box["x"] + box["width"] / 2, y), (place(view, to, 0)[0], y))


def layer(view, name):
    return view.locator(f'canvas[data-layer="{name}"]')


def ink_at(view, name, points):
    read = """(canvas, points) => {
      const box = canvas.getBoundingClientRect(), context = canvas.getContext('2d');
      const at = (x, y) => context.getImageData(x - box.left, y - box.top, 1, 1).data[3];
      return points.map(([x, y]) => at(x, y));
    }"""
    return np.array(layer(view, name).evaluate(read, np.asarray(points).tolist()))


def test_clicking_a_band_shows_its_rows(lab):
    view = lab.show(SHOW_IRIS)
    expect(view.locator("[data-band]")).to_have_count(3)
    # Eight setosas have petals of 1.4 by 0.2.
    setosa = (place(view, "petal_length", 0.4 / 5.9) + place(view, "petal_width", 0.1 / 2.4)) / 2
    lab.page.mouse.click(*setosa)
    lab.until("w.selected_rows().index.tolist()", list(range(50)))
    expect(layer(view, "membership")).to_have_attribute("data-lines", "50")
    own, other = ink_at(ready(view), "membership", [setosa, setosa - [0, 200]])
    assert own > 100
    assert other == 0
    view.locator('[data-cluster="2"]').click(modifiers=["Shift"])
    lab.until("w.selected", [0, 2])
    view.get_by_role("button", name="More").click()
    view.get_by_role("button", name="Squared").click()
    expect(view.get_by_role("status")).to_contain_text("with these means, 0.318 with medians")
    view.locator('[data-cluster="2"]').press("Escape")
    lab.until("w.selected", [])


def test_brushes_are_drawn_moved_and_dropped_in_the_datas_units(lab):
    view = lab.show(SHOW_IRIS)
    for low, high in ((0, 0.25), (0.5, 0.75)):
        drag(view, place(view, "petal_length", high), place(view, "petal_length", low))
    lab.until("len(w.brushes.get('petal_length', []))", 2)
    ranges = lab.value("w.brushes['petal_length']")
    np.testing.assert_allclose(ranges, 1 + 5.9 * np.array([[0, 0.25], [0.5, 0.75]]), atol=0.03)
    count = sum(IRIS.petal_length.between(*each).sum() for each in ranges)
    assert lab.value("len(w.selected_rows())") == count
    expect(layer(view, "membership")).to_have_attribute("data-lines", str(count))
    expect(view.get_by_role("status")).to_contain_text(f"{count} selected")

    lab.page.mouse.click(*place(view, "petal_length", 0.12))
    drag(view, place(view, "petal_length", 0.62), place(view, "petal_length", 0.95))
    lab.until("[round(low) for low, _ in w.brushes['petal_length']]", [5])
    assert lab.value("w.brushes['petal_length'][0][1]") == 6.9
    lab.run("w.brushes = {'sepal_width': (3, 3.2)}")
    inside = str(IRIS.sepal_width.between(3, 3.2).sum())
    expect(layer(view, "membership")).to_have_attribute("data-lines", inside)
    view.get_by_role("button", name="Clear brushes").click()
    lab.until("w.brushes", {})


TRIALS = {"score": [*range(1, 10), None, None, None], "kind": [*"aaabbbcccddd"], "n": range(12)}


def test_a_plain_click_replaces_the_brush_of_its_axis_and_shift_adds(lab):
    view = lab.show(f"w = pc.Parallel({TRIALS}, brushes={{'score': (7, 9), 'n': (0, 11)}}); w")
    slot = axis(view, "score").get_by_role("checkbox")
    track = axis(view, "kind").locator(".perclust-track")

    def rows_are(*expected):
        lab.until("w.membership.nonzero()[0]", list(expected))

    def kinds_are(expected):
        lab.until("''.join(w.brushes.get('kind', []))", expected)

    slot.click()
    rows_are(9, 10, 11)
    drag(view, place(view, "score", 0.7), place(view, "score", 1))
    rows_are(6, 7, 8)
    slot.click(modifiers=["Shift"])
    rows_are(6, 7, 8, 9, 10, 11)
    lab.page.keyboard.press("Enter")
    rows_are(9, 10, 11)
    slot.click()
    lab.until("list(w.brushes)", ["n"])

    for kind, modifiers, expected in (
        ("a", [], "a"),
        ("b", [], "b"),
        ("a", ["Shift"], "ab"),
        ("c", ["Shift"], "abc"),
        ("b", ["Shift"], "ac"),
        ("c", [], "c"),
        ("c", [], ""),
    ):
        y = track.bounding_box()["height"] * (3.5 - "abcd".index(kind)) / 4
        track.click(position={"x": 13, "y": y}, modifiers=modifiers)
        kinds_are(expected)
    for key, expected in (
        ("Enter", "a"),
        ("ArrowUp", "b"),
        ("Shift+Enter", "bd"),
        ("Enter", "d"),
        ("Enter", ""),
    ):
        lab.page.keyboard.press(key)
        kinds_are(expected)
    assert lab.value("w.brushes") == {"n": [[0, 11]]}


def test_a_tap_adds_since_a_touch_screen_has_no_shift(browser, tmp_path):
    pc.Parallel(TRIALS, brushes={"score": (1, 9)}).save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html", has_touch=True) as view:
        axis(view, "score").get_by_role("checkbox").tap()
        expect(view.get_by_role("status")).to_contain_text("12 selected")
        for height, count in ((0.1, 3), (0.9, 6), (0.1, 3)):
            view.page.touchscreen.tap(*place(ready(view), "kind", height))
            expect(view.get_by_role("status")).to_contain_text(f"{count} selected")


def test_axes_move_and_flip_and_bundles_are_drawn_where_python_puts_them(lab):
    view = lab.show(
        "data = pd.DataFrame(np.random.default_rng(3).random((9, 3)), columns=[*'abc'])\n"
        "w = pc.Parallel(data, mode='lines', angle_power=1, distance_power=4); w"
    )
    move_axis(view, "c", "a")
    axis(view, "a").get_by_role("switch").click()
    lab.until("[w.columns, w.flipped]", [["c", "a", "b"], ["a"]])
    bundled = "pc.bundle_lines(data[[*'cab']] * [1, -1, 1], angle_power=1, distance_power=4"

    def inked(straightness):
        x, curves = lab.value(f"{bundled}, straightness={straightness}).curves(5)")
        (left, bottom), (right, top) = place(view, "c", 0), place(view, "b", 1)
        between = np.array(x) % 1 > 0
        across = np.broadcast_to(left + np.array(x) / 2 * (right - left), np.shape(curves))
        points = np.stack([across, bottom + np.array(curves) * (top - bottom)], axis=2)
        return np.mean(ink_at(view, "lines", points[:, between].reshape(-1, 2)) > 0)

    ready(view)
    assert inked(1) > 0.95
    assert inked(0.1) < 0.6
    view.get_by_role("button", name="Bundles").click()
    lab.until("w.mode", "bundles")
    ready(view)
    assert inked(0.1) > 0.95
    assert inked(1) < 0.6

    view.locator(".perclust-transfer circle").first.press("ArrowDown")
    lab.until("w.transfer[0]", [0, 0.4])
    view.get_by_role("button", name="More").click()
    view.get_by_role("slider", name="Straightness").press("End")
    lab.until("w.straightness", 1)
    ready(view)
    assert inked(1) > 0.95
    view.get_by_role("button", name="Bands").click()
    expect(layer(view, "lines")).to_be_hidden()


def test_a_saved_page_brushes_reorders_flips_and_names_rows_without_python(browser, tmp_path):
    data = {"a": [0, 5, 10], "b": [0, 6, 10], "c": [1, 2, None], "who": ["x", "<b>y</b>", "z"]}
    pc.Parallel(data, mode="bundles", hover="who").save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html", reduced_motion="reduce") as view:
        status = view.get_by_role("status")
        expect(status).to_contain_text("left out: who (text)")
        first = place(view, "a", 0)[0]
        move_axis(view, "c", "a")
        assert place(view, "c", 0)[0] == pytest.approx(first)
        axis(view, "b").get_by_role("switch").click()
        expect(ready(view).get_by_role("status")).not_to_contain_text("no bundles")
        view.get_by_role("button", name="Lines").click()
        ready(view)
        view.page.mouse.move(*(0.9 * place(view, "b", 0.4) + 0.1 * place(view, "a", 0.5)))
        expect(view.get_by_role("tooltip")).to_contain_text("Row1who<b>y</b>c2a5b6")
        drag(view, place(view, "b", 0.5), place(view, "b", 0))
        expect(status).to_contain_text("2 selected")
        axis(view, "c").get_by_role("checkbox").click()
        expect(status).to_contain_text("1 selected")


def test_the_automatic_order_yields_to_a_drag(lab, browser, tmp_path):
    def drawn_order(view):
        return sorted(IRIS.columns, key=lambda name: place(view, name, 0)[0])

    expected = pc.Parallel(IRIS, order="auto").columns
    assert expected != list(IRIS.columns)
    view = lab.show(SHOW_IRIS)
    view.get_by_label("Auto order").check()
    lab.until("w.columns", expected)
    assert drawn_order(ready(view)) == expected
    move_axis(view, expected[0], expected[1])
    lab.until("w.order, w.columns[0]", [None, expected[1]])
    expect(view.get_by_label("Auto order")).not_to_be_checked()

    pc.Parallel(IRIS).save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html", reduced_motion="reduce") as page:
        page.get_by_label("Auto order").check()
        assert drawn_order(ready(page)) == expected
        page.get_by_label("Auto order").uncheck()
        assert drawn_order(ready(page)) == list(IRIS.columns)


@pytest.mark.parametrize("call", ["Scatter(cars, 'mpg', 'weight')", "Parallel(cars)"])
def test_the_controls_are_one_row_in_a_narrow_notebook(call, lab):
    view = lab.show(f"cars = pc.datasets.cars(); pc.{call}")
    view.evaluate("view => { view.style.width = '920px'; }")
    row = view.locator(".perclust-controls").first
    assert row.get_by_role("button", name="More").is_visible()
    assert row.get_by_role("searchbox").is_visible()
    assert row.bounding_box()["height"] < 30
