"""Names, regions, filters and the panel, in real JupyterLab and in a saved page."""

import itertools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from tests.browser.lab import Lab, ready
from tests.browser.pages import opened
from tests.views.base import test_own_names as own
from tests.views.export.views import HOSTILE

PENGUINS = (
    "data = pc.datasets.penguins().dropna(); data['tag'] = [f'bird{i}' for i in data.index]\n"
    "w = pc.Scatter(data, 'bill_length_mm', 'flipper_length_mm', hover='tag'"
)
LASSO = [(0.55, 0.03), (0.99, 0.03), (0.99, 0.22), (0.7, 0.17), (0.6, 0.24)]
ISLANDS = """
rng = np.random.default_rng(0); island = np.arange(6000) % 60
data = pd.DataFrame(np.c_[island % 10, island // 10] + rng.normal(0, 0.05, (6000, 2)))
data['place'] = [f'the island of {i} palms' for i in island]
w = pc.Scatter(data, 0, 1, n_clusters=60); w
"""


def pixels(view, shares):
    box = view.locator(".perclust-area").bounding_box()
    return [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in shares]


def drag(view, shares):
    mouse = view.page.mouse
    first, *others = pixels(view, shares)
    mouse.move(*first)
    mouse.down()
    for point in others:
        mouse.move(*point, steps=3)
    mouse.up()


def panel_of(view):
    return view.get_by_role("group", name="The selection, explained")


def shows_count(lab, view):
    """Wait until the panel gives the number of rows that Python has; returns it."""
    count = lab.value("len(w.selected_rows())")
    expect(panel_of(view).locator(".perclust-n-rows")).to_have_text(re.compile(f"^{count:,} rows"))
    return count


def lit_pixels(view):
    read = """canvas => {
      const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const lit = [];
      for (let i = 0; 4 * i < data.length; i++) {
        if (data[4 * i + 3] > 128) lit.push([i % canvas.width, Math.floor(i / canvas.width)]);
      }
      return lit.map(([x, y]) => [x / canvas.width, y / canvas.height]);
    }"""
    return np.array(ready(view).locator('canvas[data-layer="membership"]').evaluate(read))


def label_boxes(view):
    expect(ready(view)).to_have_attribute("data-names", "ready")
    read = "all => all.map(e => e.getBBox()).map(b => [b.x, b.y, b.x + b.width, b.y + b.height])"
    return view.locator("text[data-name-of]").evaluate_all(read)


def test_a_lasso_is_explained_and_python_has_the_same_rows(lab):
    view = lab.show(PENGUINS + "); w")
    drag(view, LASSO)
    lab.until("w.region is not None")
    count = shows_count(lab, view)
    assert 12 < count < 80
    panel = panel_of(view)
    expect(panel.locator(".perclust-heading")).to_have_text("Selection: mostly Gentoo")
    assert panel.bounding_box()["x"] > pixels(view, [(1, 0)])[0][0]
    lit = lit_pixels(view)
    assert lit[:, 0].min() > 0.53
    assert lit[:, 1].max() < 0.26

    tags = []
    for first in range(1, count + 1, 6):
        expect(panel).to_contain_text(f": {first}–")
        tags += panel.locator("td:first-child").all_text_contents()
        panel.get_by_role("button", name="Next").click(force=True)
    assert sorted(tags) == sorted(lab.value("list(w.selected_rows()['tag'])"))

    panel.get_by_role("button", name="Copy query").click()
    query = panel.locator("code").text_content()
    recall = lab.value(f"len(w.selected_rows().query({query!r}))") / count
    expect(panel).to_contain_text(f"recall {recall:.0%}")
    lab.page.keyboard.press("Escape")
    lab.until("w.region", None)
    expect(panel).to_contain_text("Click a cluster")


def test_a_box_on_log_and_date_axes_lights_the_rows_that_python_selects(lab):
    view = lab.show(
        "days = pd.date_range('2020', periods=12, freq='MS', tz='CET').repeat(9)\n"
        "data = pd.DataFrame({'day': days, 'size': 10.0 ** (np.arange(108) % 9)})\n"
        "w = pc.Scatter(data, 'day', 'size', y_scale='log', n_clusters=1); w"
    )
    view.get_by_role("button", name="Box").click()
    drag(view, [(0.25, 0.2), (0.5, 0.56)])
    lab.until("len(w.selected_rows())", 9)
    assert lab.value("sorted(set(w.selected_rows()['size']))") == [1e4, 1e5, 1e6]
    # A straight edge in the data is a curve on the screen.
    lab.run("a, b = data['day'].iloc[[0, -1]]; w.region = [(a, 0.5), (b, 2e8), (b, 0.5)]")
    count = shows_count(lab, view)
    cells = np.round((lit_pixels(view) - 0.045) / 0.91 * [11, 8])
    assert len(np.unique(cells, axis=0)) == count


def test_shift_adds_a_region_and_a_plain_click_starts_afresh(lab):
    view = lab.show(PENGUINS + ", n_clusters=3); w")
    drag(view, LASSO)
    lab.page.keyboard.down("Shift")
    drag(view, [(0.02, 0.6), (0.3, 0.6), (0.3, 0.98), (0.02, 0.98)])
    lab.page.keyboard.up("Shift")
    lab.until("sorted(set(w.selected_rows()['species']))", ["Adelie", "Gentoo"])
    assert lab.value("len(w.region)") == 2
    view.locator('[data-cluster="1"]').click()
    lab.until("[w.selected, w.region]", [[1], None])


def test_keys_draw_a_region(lab):
    view = lab.show(PENGUINS + "); w")
    view.get_by_role("button", name="Lasso").press("Enter")
    for key in "Space", *["Shift+ArrowUp"] * 6, "Space", *["Shift+ArrowRight"] * 6, "Enter":
        lab.page.keyboard.press(key)
    lab.until("len(w.region or [])", 3)
    assert lab.value("w.explain().name") == "Gentoo"


def test_a_finger_draws_a_region_once_the_lasso_is_chosen(browser, lab_server):
    lab = Lab(browser, *lab_server, has_touch=True)
    view = lab.show(PENGUINS + "); w")
    view.get_by_role("button", name="Lasso").tap()
    session = lab.page.context.new_cdp_session(lab.page)
    points = [[{"x": x, "y": y}] for x, y in pixels(ready(view), LASSO)]
    kinds = ["touchStart", *["touchMove"] * (len(points) - 1), "touchEnd"]
    for kind, touching in zip(kinds, [*points, []], strict=True):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touching})
        lab.page.wait_for_timeout(50)
    lab.until("w.explain().name", "Gentoo")
    lab.close()


def test_a_lasso_on_the_group_map(lab):
    view = lab.show(PENGUINS + ", n_clusters=3); w = pc.GroupMap(w.model, data=data); w")
    expect(view.locator("text[data-name-of]", has_text="Gentoo")).to_have_count(1)
    drag(view, [(0.01, 0.01), (0.5, 0.01), (0.5, 0.99), (0.01, 0.99)])
    lab.until("w.region is not None")
    assert 50 < shows_count(lab, view) < 300
    assert lit_pixels(view)[:, 0].max() < 0.52


@pytest.mark.parametrize("call", ["Scatter(data, 'bill_length_mm', 'body_mass_g'", "Parallel(data"])
def test_a_legends_class_and_a_search_select(lab, call):
    view = lab.show(f"data = pc.datasets.penguins().dropna(); w = pc.{call}, color='island'); w")
    view.get_by_role("button", name="Torgersen", exact=True).click()
    lab.until("w.classes", {"island": ["Torgersen"]})
    assert shows_count(lab, view) == 47
    view.get_by_role("button", name="Dream", exact=True).press("Shift+Enter")
    lab.until("len(w.selected_rows())", 47 + 123)
    view.get_by_role("searchbox").fill("chin")
    lab.until("[len(w.selected_rows()), w.classes]", [68, {}])
    shows_count(lab, view)
    view.get_by_role("searchbox").press("Escape")
    lab.until("[w.search, w.classes]", ["", {}])


def test_two_clusters_are_compared(lab):
    view = lab.show(PENGUINS + ", n_clusters=3, hard=True, selected=[0, 2]); w")
    panel = panel_of(view)
    panel.get_by_role("button", name="Compare the two").click()
    lab.until("w.selected", [2])
    expect(panel).to_contain_text("Against the first selection")
    expect(panel).to_contain_text(lab.value("str(w.explain(against=[0]).rule)"))
    panel.get_by_role("button", name="Stop comparing").click()
    expect(panel).to_contain_text("other rows")


def test_labels_never_overlap_and_zooming_shows_more(lab):
    view = lab.show(ISLANDS)
    shown = []
    for _ in range(2):
        boxes = label_boxes(view)
        for a, b in itertools.combinations(boxes, 2):
            assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) <= max(a[1], b[1])
        shown.append(set(view.locator("text[data-name-of]").all_text_contents()))
        for _ in range(3):
            view.locator(".perclust-area").press("+")
    assert 10 < len(shown[0]) < 60
    assert shown[1] - shown[0]


def test_a_cluster_is_renamed_in_place_and_its_name_stays_text(lab):
    view = lab.show(PENGUINS + ", n_clusters=3, layout={'width': '360px'}); w")
    label = view.locator("text[data-name-of]", has_text="Gentoo")
    cluster = label.get_attribute("data-name-of")
    label.dblclick()
    view.get_by_role("textbox").fill("<img src=x>")
    lab.page.keyboard.press("Enter")
    lab.until("w.names", {cluster: "<img src=x>"})
    lab.run(f"w.selected = [{cluster}]")
    expect(panel_of(view).locator(".perclust-heading")).to_have_text("<img src=x>")
    expect(view.locator("td").first).to_be_visible()
    expect(view.locator("img")).to_have_count(0)
    assert panel_of(view).bounding_box()["y"] > pixels(view, [(0, 1)])[0][1]
    assert view.evaluate("root => root.scrollWidth") <= 360
    expect(view).to_contain_text("Saved files use only the columns you name")
    view.locator(f'[data-cluster="{cluster}"]').press("F2")
    view.get_by_role("textbox").fill("")
    lab.page.keyboard.press("Enter")
    lab.until("w.names", {})


def test_a_saved_page_names_and_explains_its_clusters(browser, tmp_path):
    data = pc.datasets.penguins().dropna()
    data[HOSTILE] = data["species"].astype(str) + HOSTILE
    view = pc.Scatter(data, "bill_length_mm", "flipper_length_mm", n_clusters=3, label=HOSTILE)
    view.save(tmp_path / "page.html")
    described = view.describe()
    with opened(browser, tmp_path / "page.html") as page:
        assert len(label_boxes(page)) == 3
        page.locator('[data-cluster="1"]').click()
        expect(panel_of(page)).to_contain_text(described["rule"][1])
        expect(panel_of(page)).to_contain_text(f"{described['n_rows'][1]} rows")
        drag(page, [(0, 0.001), (0.999, 0.001), (0.999, 0.999), (0, 0.999)])
        expect(panel_of(page)).to_contain_text(f"about {len(data)} rows")


@pytest.mark.parametrize(
    "selection",
    [
        {"region": [(30, 205), (65, 205), (65, 240), (30, 240)]},
        {"selected": [2, 0]},
        {"selected": [1], "classes": {"sex": ["female"]}},
    ],
)
def test_a_page_explains_the_selection_that_it_was_saved_with(browser, tmp_path, selection):
    axes = "bill_length_mm", "flipper_length_mm"
    scatter = pc.Scatter(pc.datasets.penguins(), *axes, n_clusters=3, label=True, **selection)
    scatter.save(tmp_path / "page.html", beta=[100, 1000])
    with opened(browser, tmp_path / "page.html") as view:
        for key, beta in ("Home", 100), ("End", 1000):
            view.get_by_role("slider", name="Detail").press(key)
            scatter.beta = beta
            explanation = scatter.explain()
            count = panel_of(ready(view)).locator(".perclust-n-rows")
            expect(count).to_have_text(re.compile(f"^{explanation.n_rows} rows"))
            expect(panel_of(view)).to_contain_text(str(explanation.rule))
        view.page.keyboard.down("Shift")
        drag(view, [(0, 0.5), (0.5, 0.5), (0.5, 0.999), (0, 0.999)])
        view.page.keyboard.up("Shift")
        expect(panel_of(view)).to_contain_text("Other selections need Python")
        expect(panel_of(view)).not_to_contain_text(str(explanation.rule))


@pytest.mark.parametrize("hard", [False, True])
def test_a_soft_count_is_marked_and_has_the_share_of_its_disc(browser, tmp_path, hard):
    data = pc.datasets.cars().dropna()
    scatter = pc.Scatter(
        data, "mpg", "horsepower", n_clusters=5, hard=hard, label=True, selected=[1]
    )
    scatter.save(tmp_path / "page.html")
    share = scatter.to_frame()["weight"][1]
    size = f"{round(share * len(data))} rows, {share:.1%}"
    with opened(browser, tmp_path / "page.html") as view:
        count = panel_of(view).locator(".perclust-n-rows")
        expect(count).to_have_text(size if hard else f"{size} (soft count)")


def test_a_range_that_names_a_cluster_is_marked_as_rough_above_its_rule(browser, tmp_path):
    cars = pc.datasets.cars()[["mpg", "acceleration", "weight", "horsepower"]]
    scatter = pc.Scatter(cars, "mpg", "acceleration", n_clusters=3, label=True, selected=[0])
    name, rule = scatter.describe().loc[0, ["name", "rule"]]
    assert name != rule
    scatter.save(tmp_path / "page.html")
    with opened(browser, tmp_path / "page.html") as view:
        expect(panel_of(view).locator(".perclust-heading")).to_have_text(f"{name} (roughly)")
        expect(panel_of(view)).to_contain_text(rule)


def test_a_name_and_the_selection_follow_their_rows_in_a_saved_page(browser, tmp_path):
    scatter = pc.Scatter(own.DATA, "x", "y", n_clusters=7, hard=True)
    before = own.cluster_of(scatter, 6)
    scatter.update(names={before: "Far"}, selected=[before])
    scatter.save(tmp_path / "page.html", n_clusters=[3, 7])
    scatter.n_clusters = 3
    after = own.cluster_of(scatter, 6)
    assert after != before
    with opened(browser, tmp_path / "page.html") as view:
        label = view.locator("svg [data-name-of]", has_text="Far")
        expect(label).to_have_attribute("data-name-of", str(before))
        view.get_by_role("slider", name="Clusters").press("Home")
        expect(label).to_have_attribute("data-name-of", str(after))
        pressed = view.locator('[data-cluster][aria-pressed="true"]')
        expect(pressed).to_have_attribute("data-cluster", str(after))
        view.locator(f'[data-cluster="{(after + 1) % 3}"]').press("Enter")
        view.get_by_role("slider", name="Clusters").press("End")
        expect(pressed).to_have_count(0)
