"""Selecting by a region, by classes and by a search."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import perclust_widget as pc

PENGUINS = pc.datasets.penguins()
AXES = ["bill_length_mm", "flipper_length_mm"]
SHOWN = PENGUINS[AXES].notna().all(axis=1)
BOX = [(40, 190), (50, 190), (50, 210), (40, 210)]
IN_BOX = PENGUINS[AXES[0]].between(40, 50) & PENGUINS[AXES[1]].between(190, 210)


def star(rng, n_corners):
    """A polygon that is not convex, and does not cross itself."""
    angles = np.linspace(0, 2 * np.pi, n_corners, endpoint=False) + rng.random()
    return rng.uniform(0.3, 2, (n_corners, 1)) * np.c_[np.cos(angles), np.sin(angles)]


def winds_round(polygon, points):
    """By the sum of the angles under which each point sees the edges."""
    rays = (polygon @ [1, 1j])[:, None] - points @ [1, 1j]
    return np.abs(np.angle(np.roll(rays, 1, axis=0) / rays).sum(axis=0)) > np.pi


def in_dask(data):
    return pytest.importorskip("dask.dataframe").from_pandas(data, npartitions=2)


def again(view, data):
    names = {"data": data}
    exec(view.to_code(), names)
    return names["view"]


def test_a_region_holds_the_rows_that_its_polygons_wind_round():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(3000, 2))
    view = pc.Scatter(points, 0, 1, n_clusters=3)
    for n_corners in 3, 4, 9, 60:
        polygons = [star(rng, n_corners), star(rng, 5) + 1]
        view.region = polygons[0]
        np.testing.assert_array_equal(view.membership, winds_round(polygons[0], points))
        view.region = polygons
        either = winds_round(polygons[0], points) | winds_round(polygons[1], points)
        np.testing.assert_array_equal(view.selected_rows(), points[either])


def test_a_box_includes_its_edges_and_outlives_a_change_of_scale_but_not_of_column():
    view = pc.Scatter(PENGUINS, *AXES, region=BOX)
    view.update(x_scale="log", n_clusters=3)
    assert view.selected_rows().equals(PENGUINS[IN_BOX])
    view.x = "body_mass_g"
    assert view.region is None


def test_corners_are_values_of_dates_and_categories():
    data = pd.DataFrame({"when": pd.date_range("2020-01-01", periods=48, freq="h", tz="CET")})
    data["kind"] = pd.Categorical(np.resize(["low", "mid", "high"], 48), ["low", "mid", "high"])
    first, last = data["when"][[5, 20]]
    region = [(first, "mid"), (last, "mid"), (last, "high"), (first, "high")]
    view = pc.Scatter(data, "when", "kind", region=region)
    expected = data[data["when"].between(first, last) & (data["kind"] != "low")]
    assert view.selected_rows().equals(expected)
    assert again(view, data).selected_rows().equals(expected)


@pytest.mark.parametrize(
    "lazy",
    [
        duckdb.from_df,
        lambda data: pl.from_pandas(data).lazy(),
        pytest.param(in_dask, marks=pytest.mark.slow),
    ],
)
def test_a_region_is_a_filter_in_the_engine(lazy):
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(2000, 2)), columns=["x", "y"]).assign(row=range(2000))
    polygon = star(rng, 12)
    table = lazy(data)
    rows = pc.Scatter(table, "x", "y", region=polygon).selected_rows()
    assert type(rows) is type(table)
    fetched = next(getattr(rows, n)() for n in ("df", "collect", "compute") if n in dir(rows))
    assert sorted(fetched["row"]) == data["row"][winds_round(polygon, data.values[:, :2])].tolist()


def test_a_group_maps_region_is_in_the_units_of_its_embedding():
    rng = np.random.default_rng(2)
    view = pc.GroupMap(rng.dirichlet([0.4] * 4, 300))
    polygon = star(rng, 7) + view.model.embedding_.mean(axis=0)
    view.region = polygon
    expected = winds_round(polygon, view.model.embedding_)
    assert 10 < expected.sum() < 290
    np.testing.assert_array_equal(view.membership, expected)
    view.n_components = 3
    assert view.region is None
    with pytest.raises(ValueError, match="region needs a map in two dimensions"):
        view.region = polygon


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"region": BOX}, IN_BOX),
        ({"search": " chinS"}, PENGUINS["species"] == "Chinstrap"),
        ({"search": ".*"}, False),
        ({"classes": {"island": ["Dream", "Biscoe"]}}, PENGUINS["island"] != "Torgersen"),
        ({"classes": {"sex": [None]}}, PENGUINS["sex"].isna()),
        (
            {"classes": {"island": "Dream"}, "search": "adelie", "region": BOX},
            IN_BOX & (PENGUINS["island"] == "Dream") & (PENGUINS["species"] == "Adelie"),
        ),
    ],
)
@pytest.mark.slow
def test_each_way_gives_its_rows_to_a_link_to_code_and_a_figure(options, expected):
    view = pc.Scatter(PENGUINS, *AXES, n_clusters=3)
    other = pc.Parallel(PENGUINS, selected=[0])
    pc.link(view, other)
    plain = view.to_altair().to_dict()
    view.update(**options)
    rows = PENGUINS[expected & SHOWN]
    for each in view, other, again(view, PENGUINS):
        assert each.selected_rows().equals(rows)
    assert "the selected rows" in str(view.to_altair().to_dict()["title"])
    assert "the selected rows" not in str(plain["title"])
    other.selected = [1]
    assert (view.region, view.search, view.classes) == (None, "", {})


def test_clusters_and_a_region_narrow_each_other():
    view = pc.Scatter(PENGUINS, *AXES, n_clusters=3, selected=[0, 1])
    whole = view.membership
    view.region = BOX
    np.testing.assert_array_equal(view.membership, whole * IN_BOX)


def test_brushes_and_a_search_travel_together(tmp_path):
    view = pc.Parallel(PENGUINS, search="gentoo", brushes={"body_mass_g": [(0, 4500)]})
    assert [brush["axis"] for brush in view.get_state()["brushes"]] == ["body_mass_g"]
    assert view.selected_rows().equals(
        PENGUINS.query("species == 'Gentoo' and body_mass_g <= 4500")
    )
    view.save(tmp_path / "a.html")


def test_the_browser_names_a_class_by_its_text():
    view = pc.Parallel({"n": [1, 2, 2, 3], 7: [True, False, True, True]})
    view.set_state({"classes": {"n": ["2"], "7": ["True"]}})
    assert view.classes == {"n": [2], 7: [True]}
    assert view.membership.tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("region", BOX[:2], "region: a polygon needs at least three points; found 2"),
        ("region", [BOX, []], "region: a polygon needs at least three points; found 0"),
        ("region", [(1, 2, 3)] * 3, "region must be a polygon"),
        ("region", "all", "region must be a polygon"),
        ("region", [*BOX, (np.nan, 1)], "region"),
        ("region", [*BOX, ("wide", 1)], "region"),
        ("region", BOX * 501, "region may have at most 2,000 points"),
        ("classes", {"island": ["Dreem"]}, "'island' has no value 'Dreem'.*Dream"),
        ("classes", {"isle": ["Dream"]}, "classes.*'isle'"),
        ("classes", ["Dream"], "classes must map columns"),
        ("search", 3, "search must be text"),
        ("label", "specie", "label.*'specie'"),
        ("names", {3: "x"}, "names: there is no cluster 3"),
        ("names", {0: 5}, "names must map cluster numbers to text"),
    ],
)
def test_bad_input_is_refused_by_name_and_changes_nothing(option, value, message):
    view = pc.Scatter(PENGUINS, *AXES, n_clusters=3, region=BOX)
    before = view.to_code()
    with pytest.raises(ValueError, match=message):
        setattr(view, option, value)
    assert view.to_code() == before


def test_what_needs_columns_in_memory_says_so():
    with pytest.raises(ValueError, match="search needs a table in memory"):
        pc.Scatter(duckdb.from_df(PENGUINS), *AXES, search="a")
    with pytest.raises(ValueError, match="search needs the rows' own columns"):
        pc.GroupMap(np.eye(3), search="a")
