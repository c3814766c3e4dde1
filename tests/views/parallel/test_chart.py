import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import vl_convert

import perclust_widget as pc
from perclust_widget.views.base import theme

NAME = "a.b[0] \"<i>' \\"


def rendered(chart):
    """The texts of a chart, and how many lines each of its line layers has."""
    root = ElementTree.fromstring(vl_convert.vegalite_to_svg(chart.to_dict(), allowed_base_urls=[]))
    texts = ["".join(node.itertext()) for node in root.iter() if node.tag.endswith("}text")]
    groups = [node for node in root.iter() if "mark-line" in node.get("class", "")]
    return texts, [path for group in groups for path in group]


@pytest.mark.slow
def test_a_chart_shows_the_selected_rows_inside_the_brushes_and_composes():
    data = pc.datasets.iris().rename(columns={"sepal_width": NAME})
    view = pc.Parallel(data, n_clusters=3, selected=[1], brushes={NAME: (2.8, 5)})
    texts, paths = rendered(view.to_altair())
    assert {NAME, "versicolor"} <= set(texts)
    assert len(paths) == 3 + len(view.selected_rows()) > 10
    view.update(selected=[], brushes={})
    assert len(rendered(view.to_altair() | view.to_altair())[1]) == 6


def test_long_titles_break_at_underscores_and_do_not_slant():
    names = [f"{word}_customer_service_calls" for word in ("all", "day", "eve", "night", "intl")]
    table = dict(zip(names, np.random.default_rng(0).random((5, 20)), strict=True))
    spec = pc.Parallel(table, mode="lines").to_altair().to_dict()
    axis = spec["layer"][-1]["encoding"]["x"]["axis"]
    titles = json.loads(axis["labelExpr"].removesuffix("[datum.value]"))
    assert axis["labelAngle"] == 0
    assert ["".join(lines) for lines in titles] == names
    assert all(len(lines) > 1 for lines in titles)


def test_a_title_wraps_only_if_it_must_and_the_svg_holds_it_whole():
    names = [
        "a",
        "Mass of the body (g)",
        "b",
        "c",
        "calls_in_the_evening",
        "calls_in_the_night",
        "d",
    ]
    table = dict(zip(names, np.random.default_rng(0).random((7, 20)), strict=True))
    spec = pc.Parallel(table, mode="lines").to_altair().to_dict()
    root = ElementTree.fromstring(vl_convert.vegalite_to_svg(spec))
    lines = {node.text for node in root.iter()}
    assert names[1] in lines
    assert names[4] not in lines
    spoken = {node.get("aria-label") for node in root.iter()}
    assert {f"Axis: {name}" for name in names} <= spoken


def test_a_bundled_chart_draws_the_curves_of_the_flipped_axes():
    X = np.random.default_rng(0).normal(size=(12, 2))
    view = pc.Parallel(X, mode="bundles", flipped=[1], color_by="plain", n_clusters=1)
    paths = [p for p in rendered(view.to_altair())[1] if p.get("stroke-opacity") != "0"]
    drawn = np.array([re.findall(r",([\d.]+)", path.get("d")) for path in paths], float)
    heights = (drawn.max() - drawn) / np.ptp(drawn)
    expected = pc.bundle_lines(X * [1, -1]).curves(heights.shape[1] - 1)[1]
    np.testing.assert_allclose(sorted(heights.tolist()), sorted(expected.tolist()), atol=2e-3)


def test_a_large_table_gives_one_image_and_a_small_sample():
    view = pc.Parallel(pc.datasets.flights()[:30_000], mode="lines", color="delay", n_clusters=1)
    text = view.to_altair().to_json(indent=None)
    rest, n_images = re.subn('"data:image/png[^"]*"', "", text)
    assert n_images == 1
    assert len(rest) < 400_000
    assert len(text) < 3_000_000
    assert "Lines are a sample" not in text


def test_a_flipped_axis_says_so():
    view = pc.Parallel(pc.datasets.iris(), flipped=["sepal_width", "species"])
    text = view.to_altair().to_json()
    assert text.count("(flipped)") == text.count("sepal_width") > 0


@pytest.mark.parametrize("columns", [["x", "y"], ["x", "y", "flag"]])
@pytest.mark.parametrize("n_rows", [6, 60])
def test_two_numbers_are_colored_as_two_categories_are(columns, n_rows):
    def colors(flags):
        x, y = np.random.default_rng(0).random((2, n_rows))
        table = {"x": x, "y": y, "flag": flags * (n_rows // 6)}
        view = pc.Parallel(table, columns=columns, color="flag", mode="lines")
        texts, paths = rendered(view.to_altair())
        return [path.get("stroke") for path in paths], texts

    of_numbers, texts = colors([7, 2, 2, 7, np.nan, 2])
    assert of_numbers == colors(["b", "a", "a", "b", None, "a"])[0]
    assert {"2", "7", "missing"} <= set(texts)
    hues = set(theme.CATEGORY_COLORS[:2])
    assert hues <= set(of_numbers)
    assert not hues & set(colors([7, 2, 2, 7, 3, 2])[0])
