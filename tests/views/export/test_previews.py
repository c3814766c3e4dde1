"""The still preview has axes that agree with its marks."""

import base64
import io
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import perclust_widget as pc

SVG = "{http://www.w3.org/2000/svg}"


def figure(view):
    markup = view._repr_mimebundle_()[0]["text/html"]
    coded = re.search(r'svg\+xml;base64,([^"]*)', markup)[1]
    return ElementTree.fromstring(base64.b64decode(coded))


def texts(root):
    """Each text with its place."""
    return [
        (text.text, *map(float, re.findall(r"-?[\d.]+", text.get("transform"))[:2]))
        for text in root.iter(f"{SVG}text")
    ]


@pytest.mark.parametrize(("scale", "middle"), [("linear", 400), ("log", 100)])
def test_a_row_is_drawn_where_the_ticks_say(scale, middle):
    table = pd.DataFrame({"a": [1, middle, 1000], "b": [5, 7, 8]})
    root = figure(pc.Scatter(table, "a", "b", x_scale=scale, n_clusters=1))
    places = {text: (x, y) for text, x, y in texts(root)}
    image = root.find(f".//{SVG}image")
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(image.get("href").split(",")[1]))))
    column = round(places[str(middle)][0] - float(image.get("x")))
    row = round(places.get("7", places.get("7.0"))[1] - float(image.get("y")))
    assert pixels[row - 1 : row + 2, column - 1 : column + 2].min() < 230
    assert {"a (log)" if scale == "log" else "a", "b"} <= places.keys()


def test_the_legend_names_classes_as_text():
    table = pd.DataFrame({"a": [1, 2, 3], "b": [1, 3, 2], "kind": ["<b>&\x00", "x", "x"]})
    root = figure(pc.Scatter(table, "a", "b", color="kind", titles={"a": "Age"}))
    assert {"<b>& ", "x", "kind", "Age"} <= {text for text, _, _ in texts(root)}


def test_a_flipped_axis_counts_downward():
    table = pd.DataFrame({"a": np.linspace(0, 10, 50), "b": np.linspace(100, 200, 50)})
    view = pc.Parallel(table, flipped=["b"], n_clusters=2)
    heights = {text: y for text, _, y in texts(figure(view))}
    assert heights["0"] == heights["200"] > heights["10"] == heights["100"]


def test_the_map_numbers_its_clusters_and_the_curve_has_axes():
    scatter = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=3)
    assert sorted(text for text, _, _ in texts(figure(pc.GroupMap(scatter.model)))) == list("012")
    curve = pc.RateDistortion(scatter, betas=[3, 10, 30])
    root = figure(curve)
    assert len(root.findall(f".//{SVG}polyline")[-1].get("points").split()) == 4
    assert curve.picture.scene.x_axis.title in [text for text, _, _ in texts(root)]


def test_a_preview_loads_no_chart_library():
    code = """
import sys, perclust_widget as pc
iris = pc.datasets.iris()
for view in pc.Scatter(iris, "petal_length", "petal_width"), pc.Parallel(iris):
    assert view.still_preview().figure
assert not {"altair", "vl_convert"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)
