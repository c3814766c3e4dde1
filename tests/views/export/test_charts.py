"""Every chart goes through vl-convert, and what it draws is read back from the SVG."""

import json
import re
from xml.etree import ElementTree

import altair as alt
import numpy as np
import pytest
import vl_convert

import perclust_widget as pc
from benchmarks.measure import blobs
from perclust_widget.views.base import theme
from perclust_widget.views.export import charts
from perclust_widget.views.export.thinning import thin
from perclust_widget.views.scatter import chart_glyphs as glyphs
from tests.views.export.views import HOSTILE, VIEWS, example, hostile

SVG = "{http://www.w3.org/2000/svg}"


def drawn(chart):
    return ElementTree.fromstring(vl_convert.vegalite_to_svg(chart.to_dict(), allowed_base_urls=[]))


def symbols(picture, fill):
    """The symbols of one colour, outside legends, as (x, y, element)."""
    groups = [g for g in picture.iter(f"{SVG}g") if "mark-symbol role-mark" in g.get("class", "")]
    paths = [path for group in groups for path in group if path.get("fill") == fill]
    return [(*map(float, re.findall(r"[-\d.e]+", p.get("transform"))[1:3]), p) for p in paths]


@pytest.mark.slow
def test_all_charts_compose_and_change_no_global_setting():
    before = alt.data_transformers.active, alt.data_transformers.options, alt.theme.active
    a, b, c, d, e = (example(name)[0].to_altair() for name in [*VIEWS, "RateDistortion"])
    texts = [text.text for text in drawn((a | b | e) & (c | d | a)).iter(f"{SVG}text")]
    assert texts.count("petal_length") == 3
    assert (alt.data_transformers.active, alt.data_transformers.options, alt.theme.active) == before


@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.slow
def test_hostile_labels_stay_text_in_an_svg_file(name, tmp_path):
    hostile(name)[0].save(tmp_path / "view.svg")
    picture = ElementTree.parse(tmp_path / "view.svg").getroot()
    assert not {f"{SVG}script", f"{SVG}img", "img"} & {part.tag for part in picture.iter()}
    assert sum(HOSTILE[:12] in "".join(text.itertext()) for text in picture.iter(f"{SVG}text")) > 1


def test_the_scatterplot_draws_p_of_c_as_area_and_memberships_as_opacity():
    rows = np.random.default_rng(1).random((60, 2))
    rows = np.vstack([rows, rows[:5]])  # repeated rows must not add up
    view = pc.Scatter(rows, 0, 1, n_clusters=4, beta=8, selected=[0, 2])
    picture = drawn(view.to_altair())

    discs = symbols(picture, charts.SUMMARY)
    radii = np.array([float(re.match(r"M([\d.]+)", disc.get("d"))[1]) for *_, disc in discs])
    weights = np.sort(view.model.weights_)[::-1]
    np.testing.assert_allclose(radii**2 / (radii**2).sum(), weights, atol=1e-3)

    shares = (rows - rows.min(axis=0)) / np.ptp(rows, axis=0)
    pixels = 480 * (0.045 + 0.91 * np.c_[shares[:, 0], 1 - shares[:, 1]])
    opacity = np.zeros(len(rows))
    for x, y, dot in symbols(picture, charts.ACCENT):
        here = np.hypot(*(pixels - (x, y)).T) < 0.1
        assert here.any()
        opacity[here] += float(dot.get("opacity", 1))
    assert np.count_nonzero((view.membership > 0.1) & (view.membership < 0.9)) > 10
    np.testing.assert_allclose(opacity, view.membership, atol=0.02)


def test_channels_are_drawn_with_their_keys():
    data = pc.datasets.penguins().dropna()
    options = {"color": "species", "shape": "sex", "size": "bill_depth_mm", "n_clusters": 3}
    picture = drawn(pc.Scatter(data, "bill_length_mm", "body_mass_g", **options).to_altair())
    texts = {text.text for text in picture.iter(f"{SVG}text")}
    assert {
        "Colour: species",
        "Gentoo",
        "Shape: sex",
        "female",
        "Ring area: share of rows",
    } <= texts
    gentoo = data[data["species"] == "Gentoo"]
    marks = [mark for *_, mark in symbols(picture, theme.PALETTE[2]) if not mark.get("stroke")]
    assert len(marks) == len(gentoo)
    assert sum(mark.get("d").count("L") == 2 for mark in marks) == (gentoo["sex"] == "male").sum()


def test_an_ellipse_leans_the_way_that_its_matrix_does():
    x, y = map(
        float, re.match(r"M([-\d.]+),([-\d.]+)", glyphs.ellipses([0.6, 0.3, 0.6])[0]).groups()
    )
    assert x == pytest.approx(-y)
    assert np.hypot(x, y) == pytest.approx(0.9, abs=0.05)


def test_a_large_scatterplot_keeps_cells_for_the_pointer():
    spec = pc.Scatter(blobs(40_000), 0, 1, n_clusters=5).to_altair().to_dict()
    cells = max(spec["datasets"].values(), key=len)
    assert charts.MAX_MARKS / 2 < len(cells) <= charts.MAX_MARKS
    assert sum(cell["rows"] for cell in cells) == 40_000
    assert "cells" not in json.dumps(spec["title"])
    assert len(json.dumps(spec)) < 1e6


def test_thinning_keeps_a_far_outlier():
    x, y = np.c_[np.random.default_rng(0).random((2, 9_000)) / 2, [1, 1]]
    kept, rows, _ = thin(x, y, None, 100)
    assert (kept[-1], rows[-1]) == (9_000, 1)


@pytest.mark.parametrize(
    ("x", "options", "label"),
    [
        ([1e12, 1e12 + 4], {}, "1,000,000,000,002"),
        ([1e-12, 5e-12], {}, "3e-12"),
        ([1, 1e4], {"x_scale": "log"}, "1,000"),
        (np.array(["2020-01-01", "2024-01-01"], "datetime64[D]"), {}, "2022"),
        ([7, 7], {}, "8"),
    ],
)
def test_axes_are_in_the_datas_units(x, options, label):
    picture = drawn(pc.Scatter({"x": x, "y": [0, 1]}, "x", "y", **options).to_altair())
    assert label in [text.text for text in picture.iter(f"{SVG}text")]
