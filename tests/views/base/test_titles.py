"""Columns under the user's own titles."""

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from tests.views.base.test_panel import all_text, asked

PENGUINS = pc.datasets.penguins().dropna()
TITLES = {"body_mass_g": "Body mass (g)", "species": "Kind of bird"}


def views(kind, titles):
    if kind == "Scatter":
        return pc.Scatter(PENGUINS, "bill_length_mm", "body_mass_g", color="species", titles=titles)
    if kind == "Parallel":
        return pc.Parallel(PENGUINS, color="species", titles=titles)
    if kind == "lazy":
        return pc.Parallel(duckdb.from_df(PENGUINS), titles=titles)
    if kind == "SummaryTree":
        levels = ["species", "sex"]
        return pc.SummaryTree(
            PENGUINS, levels=levels, weight="body_mass_g", style="icicle", titles=titles
        )
    shares = np.random.default_rng(0).dirichlet([0.3] * 3, 60)
    return pc.GroupMap(pd.DataFrame(shares, columns=[*TITLES, "other"]), titles=titles)


@pytest.mark.parametrize("kind", ["Scatter", "Parallel", "lazy", "SummaryTree", "GroupMap"])
@pytest.mark.slow
def test_titles_reach_the_page_the_figure_and_the_code_with_no_new_fit(kind, tmp_path):
    view = views(kind, TITLES)
    view.save(tmp_path / "a.html")
    assert all(title in all_text(tmp_path / "a.html") for title in TITLES.values())
    assert "Body mass (g)" in view.to_altair().to_json()
    assert f"titles={TITLES}" in view.to_code()
    model = view.model
    view.titles = {}
    assert view.model is model
    assert "Body mass" not in str(view.get_state()) + view.to_altair().to_json()
    with pytest.raises(ValueError, match=r"titles.*'mass'"):
        view.titles = {"mass": "Mass"}


def test_a_title_changes_no_name_and_sends_the_rows_only_once():
    view = views("Scatter", {**TITLES, "island": "Home"})
    marks = view._marks
    view.update(beta=40, selected=[0])
    assert view._marks is marks
    assert "Home" in asked(view, "_panel", page=0)["rows"]["details"]["titles"]
    assert "body_mass_g" in view.to_frame()
    assert "species" in view.explain().rule.to_query()


def test_names_use_the_titles():
    data = PENGUINS[["bill_length_mm", "flipper_length_mm", "body_mass_g"]]
    view = pc.Scatter(data, *data.columns[:2], n_clusters=2, titles={"body_mass_g": "Mass"})
    assert all(text.startswith("Mass ") for text in asked(view, "_names", names=True)["texts"])


def test_the_axes_of_the_curve_have_titles_too():
    curve = pc.RateDistortion(views("Scatter", {}), betas=[5, 50], titles={"rate": "Bits"})
    assert curve._scene["y_axis"]["title"] == "Bits"


@pytest.mark.parametrize(
    ("option", "value"), [("titles", ["a"]), ("font_size", 2), ("font_size", "big"), ("caption", 3)]
)
def test_bad_values_are_refused_by_name(option, value):
    with pytest.raises(ValueError, match=option):
        pc.Scatter(PENGUINS, "bill_length_mm", "body_mass_g", **{option: value})
