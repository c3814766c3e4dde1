"""The legend for memberships in a chart that the user composes and renders."""

import io

import altair as alt
import numpy as np
import pytest
from PIL import Image

import perclust_widget as pc


@pytest.mark.parametrize("selected", [[], [0]])
def test_a_composed_chart_shows_the_key_only_with_a_selection(selected):
    view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=3)
    view.update(font_size=16, height=300, caption=False, selected=selected)
    file = io.BytesIO()
    (view.to_altair() + alt.Chart().mark_rule().encode(y=alt.datum(1))).save(file, format="png")
    # The key is the last row of legends under the plot.
    last_row = np.asarray(Image.open(file).convert("L"))[-35:]
    assert (last_row < 250).any() == bool(selected)
