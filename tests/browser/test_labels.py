"""Labels are short, complete and clear of each other, in the live view and in a figure."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import perclust_widget as pc
from tests.browser.pages import opened

_BOXES = """all => all
  .filter(e => e.textContent && getComputedStyle(e).visibility !== "hidden")
  .map(e => [e.textContent, e.getBoundingClientRect()])
  .map(([text, b]) => [text, b.left, b.top + b.height / 4, b.right, b.bottom - b.height / 4])"""


def overlapping(boxes):
    return [
        (a[0], b[0])
        for a, b in itertools.combinations(boxes, 2)
        if min(a[3], b[3]) > max(a[1], b[1]) and min(a[4], b[4]) > max(a[2], b[2])
    ]


@pytest.fixture
def page(browser, tmp_path):
    def open_page(view, width=1100):
        view.save(tmp_path / "view.html")
        return opened(browser, tmp_path / "view.html", viewport={"width": width, "height": 900})

    return open_page


def test_each_of_a_few_discs_has_its_name(page, tmp_path):
    rng = np.random.default_rng(0)
    step = np.repeat(np.arange(8), 40)
    table = pd.DataFrame({"x": step % 4, "y": step // 4}) + rng.normal(0, 0.05, (320, 2))
    table["kind"] = np.where(step % 4 < 2, "west", "east")
    view = pc.Scatter(table, "x", "y", label="kind", n_clusters=8, height=260, aspect="equal")
    with page(view) as live:
        live.locator("text[data-name-of]").first.wait_for()
        boxes = live.locator("text[data-name-of]").evaluate_all(_BOXES)
    assert len(boxes) == 8
    assert overlapping(boxes) == []
    view.save(tmp_path / "view.svg")
    figure = (tmp_path / "view.svg").read_text("utf-8")
    # Each name is written twice, once as its halo.
    assert figure.count("west</text>") == figure.count("east</text>") == 2 * 4


def test_scores_on_close_axes_are_short_and_apart(page):
    rng = np.random.default_rng(0)
    shares = np.array([30, 30, 30, 2, 2, 2, 2, 2]) / 100
    table = {f"split{i}": rng.choice(np.arange(170, 178) / 190, 200, p=shares) for i in range(12)}
    table["seed"] = rng.choice([1234567890, 1234567891], 200)
    table["mean"] = np.linspace(0.87, 0.9402673350041771, 200)
    brushes = {"mean": [(0.9112, table["mean"].max())]}
    with page(pc.Parallel(table, mode="lines", brushes=brushes)) as live:
        parts = ".perclust-scale text, .perclust-brush-end"
        labels = live.locator(parts).evaluate_all(_BOXES)
        blocks = live.locator(".perclust-block").evaluate_all(
            "all => all.map(e => e.getBoundingClientRect())"
            ".map(b => ['block', b.left, b.top, b.right, b.bottom])"
        )
        assert live.locator(".perclust-brush-end").all_text_contents() == ["0.9112", "0.9403"]
    assert {"0.895", "0.932", "1234567890"} <= {text for text, *_ in labels}
    assert overlapping(labels + blocks) == []


def test_a_rare_class_is_on_top_but_paler_than_a_selection(page, tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(600, 2)), columns=["a", "b"])
    table["kind"] = np.where(np.arange(600) < 25, "rare", "usual")
    view = pc.Parallel(table, ["a", "b"], mode="lines", color="kind")
    with page(view) as live:
        read = "all => all.map(e => Number(getComputedStyle(e).strokeOpacity))"
        opacities = live.locator('[data-line="rare"]').evaluate_all(read)
    assert len(opacities) == 25
    assert 0.3 <= min(opacities) == max(opacities) <= 0.5
    view.save(tmp_path / "view.svg")
    figure = (tmp_path / "view.svg").read_text("utf-8")
    assert figure.count(f'stroke-opacity="{opacities[0]}"') == 25


@pytest.mark.parametrize("kind", [pc.Scatter, pc.Parallel])
def test_a_title_with_a_unit_gets_no_second_bracket(kind, page):
    table = {"a": np.geomspace(1, 1e4, 50), "b": np.geomspace(1, 1e3, 50)}
    logs = {"x": "a", "y": "b", "x_scale": "log", "y_scale": "log"}
    options = logs if kind is pc.Scatter else {"scales": {"a": "log", "b": "log"}}
    view = kind(table, titles={"a": "GDP ($)"}, **options)
    expected = {"GDP ($), log scale", "b (log)"}
    with page(view) as live:
        assert set(live.locator(".perclust-axis-title").all_text_contents()) == expected
    assert all(title in view.to_altair().to_json() for title in expected)


_CIRCLES = """all => all.map(e => e.getBoundingClientRect())
  .map(b => [b.x + b.width / 2, b.y + b.height / 2, b.width / 2])"""
_ENDS = """all => all.map(e => [0, e.getTotalLength()]
  .map(at => e.getPointAtLength(at).matrixTransform(e.getScreenCTM())).map(p => [p.x, p.y]))"""


def drawn_twice(view, page, tmp_path):
    """The discs' circles, the ends of their lines and the names' boxes: live, then in a figure."""

    def read(root, discs, lines, names):
        circles = np.array(root.locator(discs).evaluate_all(_CIRCLES))
        ends = np.reshape(root.locator(lines).evaluate_all(_ENDS), (-1, 2, 2))
        return circles, ends, root.locator(names).evaluate_all(_BOXES), root.text_content()

    view.save(tmp_path / "view.svg")
    with page(view) as live:
        in_plot = ".perclust-annotations .perclust-halo"
        found = read(live, ".perclust-discs .perclust-disc", in_plot, "text[data-name-of]")
        live.page.set_content((tmp_path / "view.svg").read_text("utf-8"))
        discs = '.role-mark path[aria-label*="Cluster"]'
        parts = discs, '.role-mark line[stroke-width="1"]', ".role-mark text:not([stroke])"
        return [found, read(live.page.locator("svg"), *parts)]


def test_a_moved_disc_has_a_line_to_its_true_centre(page, tmp_path):
    rows = [(x, 0, arm) for x in (0, 1, 2) for arm in "aaabb"] + [(1, 1, "a")] * 4
    table = pd.DataFrame(rows, columns=["x", "y", "arm"])
    color = pc.channels.Hue("arm")
    view = pc.Scatter(
        table, "x", "y", color=color, n_clusters=7, hard=True, label=False, caption=False
    )
    for circles, lines, _, text in drawn_twice(view, page, tmp_path):
        assert "moved disc and its true centre" in text
        by_size = circles[np.argsort(circles[:, 2])]
        starts, ends = lines.transpose(1, 0, 2)
        assert len(lines) == 3
        # Each disc of arm b belongs where one of arm a is.
        assert cdist(ends, by_size[3:6, :2]).min(axis=0).max() < 1
        assert np.abs(cdist(starts, by_size[:3, :2]).min(axis=0) - by_size[:3, 2]).max() < 1


def test_a_name_is_nearest_to_its_own_disc_or_has_a_line_to_it(page, tmp_path):
    rng = np.random.default_rng(0)
    spots = pd.DataFrame(rng.random((20, 2)), columns=["x", "y"])
    table = spots.loc[spots.index.repeat(np.arange(40, 20, -1))]
    view = pc.Scatter(table, "x", "y", n_clusters=20, hard=True, label=False)
    largest_first = np.argsort(-view.picture.scene.centroids.weight)
    numbers = view.picture.scene.centroids.number[largest_first].tolist()
    view.names = {
        n: f"a_long_name_that_must_be_cut_in_its_middle ≥ {i}" for i, n in enumerate(numbers)
    }
    for circles, lines, names, _ in drawn_twice(view, page, tmp_path):
        circles = circles[np.argsort(-circles[:, 2])]
        n_led = 0
        for text, *box in names:
            own = int(text.split(" ≥ ")[1])
            nearest = np.clip(circles[:, :2], box[:2], box[2:])
            gaps = np.linalg.norm(nearest - circles[:, :2], axis=1) - circles[:, 2]
            if np.delete(gaps, own).min() < gaps[own] + 6:
                from_rim = np.linalg.norm(lines[:, 0] - circles[own, :2], axis=1) - circles[own, 2]
                assert np.abs(from_rim).min() < 1
                n_led += 1
        assert len(names) >= 10
        assert n_led < len(names) / 2
