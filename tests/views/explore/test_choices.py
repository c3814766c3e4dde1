"""What `explore` chooses, and why it says that it does."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import mutual_info_score

import perclust_widget as pc
from perclust_widget.views.explore.relations import bits_beyond_chance


def noise(n_rows=2_000, names="abcd"):
    values = np.random.default_rng(0).normal(size=(n_rows, len(names)))
    return pd.DataFrame(values, columns=list(names))


def axes(view):
    return view.scatter.x, view.scatter.y


def reasons(view):
    return " ".join(view._bar._scene["reasons"])


def test_bits_are_the_mutual_information_less_that_of_chance():
    rng = np.random.default_rng(0)
    first = rng.integers(4, size=3_000)
    second = np.where(rng.random(3_000) < 0.3, first, rng.integers(5, size=3_000))
    by_chance = np.mean([mutual_info_score(first, rng.permutation(second)) for _ in range(200)])
    expected = (mutual_info_score(first, second) - by_chance) / np.log(2)
    assert bits_beyond_chance(first, second, 0.01) == pytest.approx(expected, abs=3e-4)
    assert bits_beyond_chance(first, rng.permutation(second), 0.01) == 0


def test_the_pair_is_the_most_informative_that_is_no_near_copy():
    data = noise().assign(a_inches=lambda d: d["a"] / 2.54, bowl=lambda d: d["c"] ** 2 + d["d"] / 3)
    view = pc.explore(data)
    assert set(axes(view)) == {"c", "bowl"}
    assert "a_inches" not in view.parallel.columns
    assert "a_inches (like a)" in reasons(view)


def test_a_date_written_as_a_number_is_a_copy_of_it():
    days = pd.date_range("2016-07-01", periods=400)
    season = np.sin(np.arange(400) / 30) + np.random.default_rng(0).normal(0, 0.3, 400)
    years = days.year + (days.day_of_year - 1) / (365 + days.is_leap_year)
    scatter = pc.explore(pd.DataFrame({"day": days, "when": years, "price": season})).scatter
    assert (scatter.x, scatter.y) == ("day", "price")


def test_a_decimal_date_is_a_copy_of_its_year():
    date = 2000 + np.arange(2_000) % 180 / 12
    data = noise(2_000, "ab").assign(year=date // 1, date=date, b=lambda d: d["a"] + d["b"])
    view = pc.explore(data)
    assert axes(view) == ("a", "b")
    assert "date" not in view.parallel.columns


def test_a_trend_is_no_copy_of_time():
    data = noise(40, "ab").assign(year=range(1980, 2020), co2=lambda d: 2 * d["year"] + d["b"])
    assert axes(pc.explore(data)) == ("year", "co2")
    renamed = pc.explore(data.rename(columns={"year": "size"}))
    assert "Apart from near copies, no two quantities are related" in reasons(renamed)


def test_an_index_or_dates_as_text_get_advice():
    days = pd.date_range("2024", periods=99)
    series = noise(99, "a").set_index(days)
    for data in series, series["a"]:
        with pytest.raises(ValueError, match="reset_index"):
            pc.explore(data)
    with pytest.raises(ValueError, match="to_datetime"):
        pc.explore(noise(99, "a").assign(day=days.astype(str)))
    assert "The index ('c') is not used" in reasons(pc.explore(noise().set_index("c")))


def test_probabilities_are_pointed_to_the_group_map():
    shares = pd.DataFrame(np.random.default_rng(0).dirichlet([1] * 3, 200), columns=list("pqr"))
    assert "GroupMap(data, truth='is')" in reasons(
        pc.explore(shares.assign(**{"is": shares.idxmax(axis=1)}))
    )


def test_noise_is_called_noise_and_gets_no_colour():
    view = pc.explore(noise().assign(kind=np.resize(list("pqr"), 2_000)))
    assert "No two quantities are related beyond chance" in reasons(view)
    assert (view.scatter.color, view.scatter.x_scale) == (None, "linear")


@pytest.mark.parametrize(
    ("x", "y", "why"),
    [
        ("Longitude", "Latitude", "make a map"),
        ("pickupLng", "pickupLat", "make a map"),
        ("UMAP_1", "UMAP_2", "are an embedding"),
        ("umap0", "umap1", "are an embedding"),
        ("t-SNE x", "t-SNE y", "are an embedding"),
        ("PC1", "PC2", "are an embedding"),
    ],
)
def test_names_of_a_map_or_an_embedding_come_first(x, y, why):
    view = pc.explore(noise(500, [y, "a", "b", x]).assign(b=lambda d: d["a"] + d["b"]))
    assert axes(view) == (x, y)
    assert why in reasons(view)


def test_a_latitude_must_be_one():
    data = (500 * noise(names=["lat", "long", "a", "b"])).assign(b=lambda d: d["a"] + d["b"])
    assert axes(pc.explore(data)) == ("a", "b")


def test_a_map_keeps_its_shape_and_says_what_its_frame_leaves_out():
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"lat": rng.uniform(55, 65, 1000), "lon": rng.uniform(0, 30, 1000)})
    data.loc[:4, "lon"] = -170
    view = pc.explore(data)
    assert view.scatter.aspect == pytest.approx(30 * np.cos(np.radians(60)) / 10, rel=0.03)
    assert "leaves out 5 rows" in reasons(view)


def test_skew_gets_a_log_axis_and_no_row_is_lost_to_it():
    data = np.exp(2 * noise(20_000, "ab"))
    data.loc[12_345, "b"] = 0
    view = pc.explore(data, "a", "b")
    assert (view.scatter.x_scale, view.scatter.y_scale) == ("log", "symlog")
    assert view.parallel.scales == {"a": "log", "b": "symlog"}
    assert (view.model.labels_ >= 0).all()


@pytest.mark.parametrize("n_rows", [300, 20_000])
def test_identifiers_are_left_out(n_rows):
    data = noise(n_rows, "ab").sort_values("a")
    data = data.assign(
        number=range(1, n_rows + 1),
        customerId=np.random.default_rng(0).permutation(n_rows) + 7_000,
        zip_code=np.arange(n_rows) // 3 + 10_000,
        iso_num=np.arange(n_rows) // 3 * 4,
    )
    view = pc.explore(data)
    assert {*axes(view), *view.parallel.columns} == {"a", "b"}
    assert "number, customerId, zip_code and iso_num (an identifier)" in reasons(view)


def test_the_colour_is_the_class_that_position_tells():
    data = noise().assign(b=lambda d: d["a"] + d["b"], random=np.resize(list("pqr"), 2_000))
    view = pc.explore(data.assign(side=np.where(data["a"] > 0, "east", "west")))
    assert view.scatter.color == view.parallel.color == "side"
    numbered = pc.explore(data.assign(side=1 * (data["a"] > 0)))
    assert repr(numbered.scatter.color) == repr(pc.channels.Hue("side", weight=0))
    assert pc.explore(data.assign(side=data["a"] > 0), color=None).scatter.color is None


def test_a_given_axis_gets_its_best_partner():
    data = noise().assign(b=lambda d: d["a"] + d["b"] / 2, d=lambda d: d["c"] + d["d"])
    assert axes(pc.explore(data, "d")) == ("d", "c")
    assert axes(pc.explore(data, y="c")) == ("d", "c")


def test_a_table_of_words_is_drawn_too():
    data = pd.DataFrame({"a": list("ppqq") * 20, "b": list("xxyz") * 20})
    view = pc.explore(data, show_noise=True)
    view.selected = [0]
    assert view.selected_rows().dtypes.equals(data.dtypes)
    names = {"data": data}
    exec(view.to_code(), names)
    assert names["scatter"].selected_rows().index.equals(view.selected_rows().index)


def test_a_wide_table_is_read_in_part_and_says_so():
    view = pc.explore(noise(60, [*(f"c{i}" for i in range(200)), "umap1", "umap2"]))
    assert axes(view) == ("umap1", "umap2")
    assert len(view.parallel.columns) == 9
    assert "80 columns (not looked at)" in reasons(view)


def test_too_few_columns_are_refused_with_the_reasons():
    data = noise(99, "a").assign(id=range(99), note=[f"n{i}" for i in range(99)], k=1, e=np.nan)
    message = (
        r"found only 'a'. Left out: 'id' \(an identifier\), 'note' \(text\), "
        r"'k' \(constant\), 'e' \(empty\)"
    )
    with pytest.raises(ValueError, match=message):
        pc.explore(data)
    with pytest.raises(ValueError, match="x: the table has no column 'aa'"):
        pc.explore(noise(), "aa")
    with pytest.raises(ValueError, match="empty"):
        pc.explore(noise(0))
    with pytest.raises(TypeError, match="colour"):
        pc.explore(noise(), colour="a")


def test_a_colour_of_two_numbers_is_two_classes_also_when_it_is_asked_for():
    data = noise(200, "ab").assign(flag=np.arange(200) % 2)
    view = pc.explore(data, color="flag")
    assert isinstance(view.scatter.color, pc.channels.Hue)
    assert view.parallel.color == "flag"
