"""Figures do not depend on Altair's settings, nor on what JavaScript makes of a name."""

import re

import altair as alt
import pandas as pd
import pytest

import perclust_widget as pc

NAMES = ["constructor", "__proto__", "if", "toString"]


def odd_views():
    table = pd.DataFrame({name: [1.0, 2, 9, 4 + i] for i, name in enumerate(NAMES)})
    table["valueOf"] = pd.Categorical(NAMES)
    shares = pd.DataFrame([[0.7, 0.1, 0.1, 0.1], [0.1, 0.2, 0.3, 0.4]] * 2, columns=NAMES)
    return [
        pc.Scatter(table, *NAMES[:2], color="valueOf", size="if", title="toString", hover=NAMES),
        pc.Scatter(table, "valueOf", "if", shape="valueOf", color="constructor"),
        pc.Parallel(table, color="valueOf", brushes={"__proto__": [(1, 3)]}, flipped="if"),
        pc.GroupMap(shares),
        pc.SummaryTree(pc.Tree.from_paths([("valueOf", name) for name in NAMES])),
    ]


@pytest.mark.slow
def test_names_that_javascript_knows(tmp_path):
    for view in odd_views():
        view.save(tmp_path / "view.svg")
        svg = (tmp_path / "view.svg").read_text("utf-8")
        assert re.search(">constructor[^<]*</text>", svg)
        assert "native code" not in svg


def test_altairs_settings_change_no_figure(tmp_path):
    view = pc.Scatter({"x": [1, 2, 9], "y": [1, 2, 9]}, "x", "y", n_clusters=2)
    view.save(tmp_path / "plain.png")
    for transformer in ("vegafusion", "json"):
        with (
            alt.theme.enable("dark"),
            alt.data_transformers.enable(transformer),
            alt.renderers.enable("svg", embed_options={"formatLocale": "de-DE"}),
        ):
            view.save(tmp_path / "set.png")
            assert (alt.theme.active, alt.data_transformers.active) == ("dark", transformer)
        assert (tmp_path / "set.png").read_bytes() == (tmp_path / "plain.png").read_bytes()
