"""Which columns explain a selection, by how much, and its name."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import perclust_widget as pc

pytestmark = pytest.mark.filterwarnings("error")
PENGUINS = pc.datasets.penguins()
GENTOO = (PENGUINS["species"] == "Gentoo").to_numpy()


def bits_by_info(values, inside, outside):
    sums = pd.DataFrame({"in": inside, "out": outside}).groupby(list(map(str, values))).sum()
    return pc.info.mutual_information(sums.to_numpy() / sums.to_numpy().sum())


@pytest.mark.parametrize("is_soft", [False, True])
@pytest.mark.parametrize("has_against", [False, True])
def test_bits_are_the_mutual_information(is_soft, has_against):
    rng = np.random.default_rng(0)
    level = rng.integers(5, size=3_000)
    data = pd.DataFrame(
        {
            "number": np.where(rng.random(3_000) < 0.1, np.nan, level),
            "word": np.array(list("abc"))[(level + (rng.random(3_000) < 0.3)) // 2],
            "flag": level + rng.normal(size=3_000) > 2,
            "day": pd.Timestamp("2024-01-01") + pd.to_timedelta(level % 4, "D"),
        }
    )
    weights = (level / 4) ** 2 if is_soft else 1.0 * (rng.random(3_000) < level / 5)
    against = (1 - weights) * rng.random(3_000) if has_against else None
    found = pc.explain(data, weights, against=against).columns
    outside = 1 - weights if against is None else against
    expected = {name: bits_by_info(data[name], weights, outside) for name in data}
    assert dict(zip(found["column"], found["bits"], strict=True)) == pytest.approx(expected)
    assert found["bits"].is_monotonic_decreasing


@pytest.mark.parametrize("n_selected", [3, 20, 100, 900])
@pytest.mark.slow
def test_random_selections_are_seldom_explained(n_selected):
    rng = np.random.default_rng(n_selected)
    data = pd.DataFrame(rng.lognormal(size=(2_000, 4))).add_prefix("c")
    data["few"], data["many"] = rng.choice(list("abc"), 2_000), rng.zipf(1.5, 2_000).astype(str)
    data["gaps"] = np.where(rng.random(2_000) < 0.02, np.nan, rng.poisson(2, 2_000))
    selections = (rng.permutation(2_000) < n_selected for _ in range(150))
    assert sum(len(pc.explain(data, each).columns) > 0 for each in selections) <= 3


def test_a_few_rows_are_explained_by_what_is_rare():
    data = pd.DataFrame({"size": np.arange(20_000.0), "town": np.arange(20_000) // 4 % 3_000})
    assert str(pc.explain(data[["size"]], data["size"] >= 19_990).rule) == "size ≥ 19990"
    towns = data[["town"]].astype("category")
    assert pc.explain(towns, data["town"] == 7).name == "town 7"


@pytest.mark.parametrize("name", ["id", "Unnamed: 0", "order_id", "userId", "PID", "GEOID"])
def test_identifiers_explain_nothing_unless_they_are_named(name):
    data = pd.DataFrame({name: range(300), "code": [f"A{i:04}" for i in range(300)]})
    assert pc.explain(data, data[name] < 100).columns.empty
    assert pc.explain(data, data[name] < 100, columns=name).rule.recall == 1


@pytest.mark.parametrize("name", ["paid", "BID", "grid"])
def test_a_word_that_ends_in_id_is_no_identifier(name):
    data = pd.DataFrame({name: range(300)})
    assert pc.explain(data, data[name] < 100).rule.recall == 1


@pytest.mark.parametrize(
    ("topic", "filler", "name"),
    [
        ("The Spline of", "the {} of a value", "spline"),
        ("東京", "{}の天気", "東京"),
        ("दिल्ली", "{} का मौसम", "दिल्ली"),
    ],
)
def test_free_text_names_a_selection_by_its_rare_words(topic, filler, name):
    rng = np.random.default_rng(0)
    selected = np.arange(400) < 60
    texts = [f"{filler.format(rng.integers(10**6))} {topic * each}" for each in selected.tolist()]
    found = pc.explain({"text": texts}, selected)
    assert found.name == name
    assert found.columns["bits"][0] == pytest.approx(pc.info.entropy([0.15, 0.85]))
    np.testing.assert_array_equal(found.rule.mask({"text": texts}), selected)


@pytest.mark.parametrize(
    ("values", "name"),
    [
        (["Gentoo", "Adelie"], "Gentoo"),
        (["yes", "no"], "kind yes"),
        ([True, False], "kind"),
        ([False, True], "not kind"),
        ([np.nan, 2.5], "kind is missing"),
        ([8, 4], "kind = 8"),
    ],
)
def test_a_name_can_be_read_alone(values, name):
    assert pc.explain({"kind": values * 50}, [True, False] * 50).name == name


def test_a_weak_difference_gives_columns_but_no_name():
    rng = np.random.default_rng(0)
    selected = rng.random(20_000) < 0.3
    data = {"x": rng.normal(0.3 * selected), "k": rng.random(20_000) < 0.5 + 0.1 * selected}
    found = pc.explain(data, selected)
    assert set(found.columns["column"]) == {"x", "k"}
    assert found.name is None


def test_each_column_is_described_on_both_sides():
    found = pc.explain(PENGUINS, GENTOO).columns.set_index("column")
    assert found.loc["island", ["inside", "outside"]].tolist() == ["100% Biscoe", "20% Biscoe"]
    masses = PENGUINS["body_mass_g"][GENTOO].dropna()
    low, median, high = np.quantile(masses, [0.25, 0.5, 0.75], method="inverted_cdf")
    assert found.loc["body_mass_g", "inside"] == f"{median:g} ({low:g} to {high:g}); 1% missing"


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.table])
def test_every_kind_of_table_is_explained_alike(convert):
    assert repr(pc.explain(convert(PENGUINS), GENTOO)) == repr(pc.explain(PENGUINS, GENTOO))


@pytest.mark.parametrize(
    ("weights", "remark"),
    [
        (np.zeros(344), "Nothing is selected"),
        (np.ones(344), "no other rows"),
        (np.full(344, 0.3), "beyond chance"),
    ],
)
def test_with_nothing_to_say_it_says_so(weights, remark):
    found = pc.explain(PENGUINS, weights)
    assert (found.name, found.rule, len(found.columns)) == (None, None, 0)
    assert list(found.columns) == ["column", "bits", "inside", "outside"]
    assert remark in repr(found)
    assert remark in found._repr_html_()


def test_users_text_stays_text():
    page = pc.explain({"<i>k</i>": ["<script>", "b"] * 50}, [True, False] * 50)._repr_html_()
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert "<i>" not in page


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": GENTOO[1:]}, "weights .* 344 rows; found 343 values"),
        ({"weights": GENTOO * 2}, "weights .* found 2 at position"),
        ({"weights": np.where(GENTOO, 1, np.nan)}, "weights .* found NaN at position 0"),
        ({"weights": PENGUINS["species"]}, "weights .* found values of the kind"),
        ({"weights": "species"}, "weights .* found a str"),
        ({"weights": pd.Series(GENTOO)[::-1]}, "weights has another index"),
        ({"against": -1.0 * GENTOO}, "against .* found -1"),
        ({"columns": ["iland"]}, "columns: .* no column 'iland'.* 'island'"),
        ({"max_conditions": 0}, "max_conditions"),
        ({"data": pl.from_pandas(PENGUINS).lazy()}, "lazy table"),
    ],
)
def test_bad_input_is_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        pc.explain(**{"data": PENGUINS, "weights": GENTOO, **options})


def test_a_name_from_few_long_values_has_few_digits():
    values = np.sort(np.random.default_rng(0).normal(360, 20, 40))
    name = pc.explain({"co2": values}, np.arange(40) < 15).name
    end = float(name.removeprefix("co2 ≤ "))
    assert values[14] <= end < values[15]
    assert len(name) <= len("co2 ≤ 350.12")


@pytest.mark.parametrize(
    ("values", "name"),
    [
        (["PConc", "CBlock", "BrkTil", "Slab"], "base PConc"),
        (["GLQ", "Unf", "LwQ", "ALQ"], "base GLQ"),
        (["USA", "Japan", "Europe", "New Zealand"], "USA"),
    ],
)
def test_a_code_is_named_with_its_column(values, name):
    data = pd.DataFrame({"base": values * 50})
    assert pc.explain(data, data["base"] == values[0]).name == name


def test_the_name_is_the_category_that_covers_the_selection_best():
    area = np.repeat(["Inland", "Coast", "Hills", "Plain"], [65, 35, 100, 100])
    data = pd.DataFrame({"area": area, "region": np.repeat(["Island", "North"], [100, 200])})
    assert pc.explain(data, data["region"] == "Island").name == "Island"
    assert pc.explain(data, data["area"] == "Inland").name == "Inland"
