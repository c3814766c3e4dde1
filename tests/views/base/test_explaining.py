"""A view explains its selection and describes its clusters."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc

PENGUINS = pc.datasets.penguins()
AXES = ["bill_length_mm", "flipper_length_mm"]
OTHERS = [name for name in PENGUINS if name not in AXES]


@pytest.fixture
def view():
    return pc.Scatter(PENGUINS, *AXES, n_clusters=3)


def test_clusters_are_named_by_the_columns_that_are_not_axes(view):
    described = view.describe()
    assert list(described) == ["name", "n_rows", "rule", "precision", "recall"]
    assert described.index.equals(view.to_frame().index)
    assert sorted(described["name"]) == ["Adelie", "Chinstrap", "Gentoo"]
    np.testing.assert_allclose(described["n_rows"], view.to_frame()["weight"] * 342, atol=1)
    assert not described["rule"].str.contains("length").any()


def test_a_selection_is_explained_as_its_membership_is(view):
    assert "Nothing is selected" in repr(view.explain())
    view.selected = [1]
    other = view.membership
    view.selected = [0]
    assert repr(view.explain()) == repr(pc.explain(PENGUINS, view.membership, columns=OTHERS))
    compared = repr(pc.explain(PENGUINS, view.membership, against=other, columns=AXES))
    for against in 1, [1], other:
        assert repr(view.explain(against, AXES)) == compared


def test_a_brush_is_explained_in_its_view_and_in_a_linked_one(view):
    lines = pc.Parallel(PENGUINS, brushes={"body_mass_g": [(5000, 7000)]})
    pc.link(lines, view)
    for each in lines, view:
        assert str(each.explain().rule) == "species is Gentoo and sex is male"
        assert str(each.explain(columns=list(PENGUINS)).rule) == "body_mass_g ≥ 5000"


def test_row_weights_count_as_repeated_rows_do():
    rng = np.random.default_rng(0)
    side = rng.integers(2, size=900)
    kind = np.where(rng.random(900) < 0.2 + 0.6 * side, "a", "b")
    data = pd.DataFrame({"x": side, "y": 0, "kind": kind, "n": 1 + 2 * (kind == "a")})
    view = pc.Scatter(data, "x", "y", weight="n", n_clusters=2, hard=True, selected=[0])
    repeats = data.index.repeat(data["n"])
    expected = pc.explain(data.loc[repeats], view.membership[repeats], columns="kind")
    found = view.explain(columns="kind")
    assert found.columns["bits"][0] == pytest.approx(expected.columns["bits"][0])


def test_bad_requests_are_refused_by_name(view):
    with pytest.raises(ValueError, match="against: there is no cluster 3"):
        view.explain([3])
    with pytest.raises(ValueError, match=r"against .* found 2 values"):
        view.explain([0.5, 0.5])
