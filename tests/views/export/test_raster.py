"""Large charts hold an image of every row, which lies where vector marks of the rows do."""

import base64
import io
import re

import altair as alt
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.spatial import KDTree

import perclust_widget as pc
from perclust_widget.views.parallel import chart_raster
from tests.views.export.test_charts import SVG, drawn, symbols

#: Six thousand rows in one corner, and five that lie alone.
LONE = np.array([[1, 1], [0.5, 0.9], [0.9, 0.1], [0.7, 0.6], [0.1, 0.8]])
SHARES = np.vstack([LONE, np.random.default_rng(0).random((6_000, 2)) * 0.4])


def images(picture):
    """Each image's pixels, its top left corner, and the size of its pixels."""
    found = []
    for image in picture.iter(f"{SVG}image"):
        address = next(value for name, value in image.items() if name.endswith("href"))
        file = io.BytesIO(base64.b64decode(address.partition(",")[2]))
        pixels = np.asarray(Image.open(file).convert("RGBA"))
        corner = np.array(re.findall(r"-?\d[-\d.e]*", image.get("transform")), float)
        size = np.array([image.get("width"), image.get("height")], float)
        found.append((pixels, corner, size / pixels.shape[1::-1]))
    return found


def ink(pixels, corner, side):
    return corner + (np.argwhere(pixels[..., 3] > 0)[:, ::-1] + 0.5) * side


@pytest.mark.parametrize("kind", ["linear", "log", "date"])
@pytest.mark.slow
def test_the_image_lies_under_a_users_own_marks_of_the_same_rows(kind):
    x = {"linear": 7 * SHARES[:, 0] - 3, "log": 1e4 ** SHARES[:, 0]}.get(kind, SHARES[:, 0] * 1e11)
    y = 50 * SHARES[:, 1]
    table = pd.DataFrame({"x": pd.to_datetime(x, unit="ms") if kind == "date" else x, "y": y})
    scale = "log" if kind == "log" else "linear"
    chart = pc.Scatter(table, "x", "y", x_scale=scale, n_clusters=2).to_altair()
    rows = alt.Chart({"values": [{"x": a, "y": b} for a, b in zip(x, y, strict=True)]})
    own = rows.mark_circle(color="#010203").encode(x="x:T" if kind == "date" else "x:Q", y="y:Q")
    picture = drawn(chart + own)
    places = np.array([mark[:2] for mark in symbols(picture, "#010203")])
    [image] = images(picture)
    inked = ink(*image)

    assert image[2] == pytest.approx(1 / 3, rel=1e-3)
    assert KDTree(inked).query(places)[0].max() < 0.3
    assert KDTree(places).query(inked)[0].max() < 2.5
    for place in places[: len(LONE)]:
        dot = inked[np.hypot(*(inked - place).T) < 5]
        np.testing.assert_allclose(dot.mean(axis=0), place, atol=0.2)


@pytest.mark.slow
def test_the_selection_is_a_second_image_at_the_rows_memberships():
    view = pc.Scatter(SHARES, 0, 1, n_clusters=3, beta=30, selected=[0, 1])
    chart = view.to_altair()
    _, (lit, _, _) = images(drawn(chart))
    shares = (SHARES - SHARES.min(axis=0)) / np.ptp(SHARES, axis=0)
    x, y = (len(lit) * (0.045 + 0.91 * np.c_[shares[:, 0], 1 - shares[:, 1]])).astype(int).T
    assert np.ptp(view.membership) > 0.5
    np.testing.assert_allclose(lit[y, x, 3] / 255, view.membership, atol=0.03)

    # After a click on another cluster, cells are lit in its place.
    chart.params[0].value = [{"cluster": 2}]
    assert len(images(drawn(chart))) == 1


def test_files_hold_the_image_and_no_unseen_cells(tmp_path):
    table = {"x": SHARES[:, 0], "y": SHARES[:, 1], "kind": np.resize(["a", "b"], len(SHARES))}
    view = pc.Scatter(table, "x", "y", color="kind", shape="kind", n_clusters=2)
    view.save(tmp_path / "view.svg")
    text = (tmp_path / "view.svg").read_text("utf-8")
    assert text.count("<image") == 1
    assert text.count("<path") < 500


def test_a_lone_line_keeps_its_place_and_colour_beside_a_merged_crowd(monkeypatch):
    monkeypatch.setattr(chart_raster, "_MAX_DISTINCT", 200)
    heights = np.vstack([0.6 + 0.4 * np.random.default_rng(0).random((3_000, 3)), [0.1, 0.5, 0.2]])
    colors = np.vstack([np.tile([0, 0, 200], (3_000, 1)), [200, 0, 0]])
    image = chart_raster.line_image(heights, 1, np.ones(3_001), colors, (100, 100))
    for column in range(0, 300, 7):
        red = np.flatnonzero(image[:, column, 0] == 200) + 0.5
        expected = 300 * np.interp(column + 0.5, [0, 150, 300], heights[-1])
        assert red.mean() == pytest.approx(expected, abs=0.51)
    monkeypatch.undo()
    exact = chart_raster.line_image(heights, 1, np.ones(3_001), colors, (100, 100))
    assert image[..., 3].mean() == pytest.approx(exact[..., 3].mean(), rel=0.1)
