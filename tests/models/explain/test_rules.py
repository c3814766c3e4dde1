"""A rule means the same in words, in pandas and in DuckDB, and is as good as it says."""

import datetime as dt
from itertools import combinations, combinations_with_replacement

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc

pytestmark = pytest.mark.filterwarnings("error")
N = 600
RNG = np.random.default_rng(0)
#: The hidden order that every column follows.
RANK = RNG.permutation(N)
WORDS = np.array(["it's", 'a "b"', "c\\d", "50%", "`e` @f", "x' OR '1'='1"])
HOURS = pd.to_timedelta(RANK * 7, "h")
COLUMNS = {
    "number": RANK * 0.0137 - 3,
    "tiny": RANK * 1.7e-12,
    "large": 1e15 + RANK * 3.0,
    "single": (RANK * 0.1).astype(np.float32),
    "whole": pd.array(RANK // 50, "Int64"),
    "infinite": np.where(RANK > 550, np.inf, RANK),
    "date": pd.Timestamp("2020-01-01") + HOURS,
    "zoned": pd.Timestamp("2020-01-01", tz="America/New_York") + HOURS,
    "duration": HOURS,
    "time": [dt.time(rank // 60 + 3, rank % 60) for rank in RANK],
    "words": WORDS[RANK // 100],
    "category": pd.Categorical(WORDS[RANK // 100]),
    "numbered": pd.Categorical(RANK // 100),
    "flag": pd.array(RANK < 300, "boolean"),
    "text": [f"Row {rank}: {'Near' if rank < 300 else 'far'} ends" for rank in RANK],
}


def assert_all_agree(data, weights, rule):
    mask = rule.mask(data)
    rows = np.flatnonzero(mask).tolist()
    assert data.query(rule.to_query()).index.tolist() == rows
    with duckdb.connect() as connection:
        connection.sql("set TimeZone = 'Asia/Tokyo'")
        connection.register("t", data.assign(position=range(len(data))))
        found = connection.sql(f"select position from t where {rule.to_sql()} order by 1")
        assert [row for (row,) in found.fetchall()] == rows
    assert rule.precision == pytest.approx(weights[mask].mean())
    assert rule.recall == pytest.approx(weights[mask].sum() / weights.sum())


@pytest.mark.parametrize("kind", COLUMNS)
@pytest.mark.parametrize("span", [(0, 300), (100, 300), (300, 600)])
@pytest.mark.parametrize("gaps_are_selected", [False, True])
def test_every_kind_of_column(kind, span, gaps_are_selected):
    is_gap = RANK % 10 == 0
    data = pd.DataFrame({kind: pd.Series(COLUMNS[kind]).mask(is_gap)})
    selected = np.where(is_gap, gaps_are_selected, (span[0] <= RANK) & (span[1] > RANK))
    rule = pc.explain(data, selected).rule
    assert_all_agree(data, selected, rule)
    assert rule.recall >= 0.75
    assert rule.precision > 0.6


@pytest.mark.parametrize("kind", ["number", "single", "whole", "date", "zoned", "duration", "time"])
def test_a_range_takes_in_the_missing_values_if_they_are_selected(kind):
    is_gap = RANK % 7 == 0
    data = pd.DataFrame({kind: pd.Series(COLUMNS[kind]).mask(is_gap), "odd": RANK % 2})
    selected = (is_gap | ((RANK >= 100) & (RANK < 300))) & (RANK % 2 == 1)
    rule = pc.explain(data, selected).rule
    assert_all_agree(data, selected, rule)
    assert (rule.precision, rule.recall) == (1, 1)
    assert "(or missing)" in str(rule)


@pytest.mark.parametrize("end", range(1, 9))
def test_single_precision_ends_mean_the_same_to_every_engine(end):
    data = pd.DataFrame({"x": (RANK % 10 / 10).astype(np.float32)})
    for selected in end >= RANK % 10, end <= RANK % 10:
        rule = pc.explain(data, selected).rule
        assert_all_agree(data, selected, rule)
        assert (rule.precision, rule.recall) == (1, 1)


@pytest.mark.parametrize("name", ["two words", 'a "b"', "it's", "a`b", "class", "größe (€)", "#1"])
def test_any_name_of_a_column(name):
    if pd.__version__.startswith("2.") and set(name) & set("'`#"):
        pytest.skip("Before version 3, pandas cannot read this name in a query")
    data = pd.DataFrame({name: COLUMNS["number"], f"{name}2": WORDS[RANK % 6]})
    selected = (RANK < 400) & (RANK % 6 < 3)
    rule = pc.explain(data, selected).rule
    assert_all_agree(data, selected, rule)
    np.testing.assert_array_equal(rule.mask(data), selected)


def f1(mask, weights):
    return 2 * weights[mask].sum() / (weights.sum() + mask.sum())


@pytest.mark.parametrize("seed", range(5))
def test_one_condition_is_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    values = rng.integers(9, size=2_000)
    weights = 1.0 * (rng.random(2_000) < (rng.permutation(9) / 9)[values] ** 3)
    runs = ((a <= values) & (values <= b) for a, b in combinations_with_replacement(range(9), 2))
    sets = (np.isin(values, some) for n in range(1, 5) for some in combinations(range(9), n))
    for column, masks in (values, runs), (pd.Categorical(values), sets):
        rule = pc.explain({"v": column}, weights).rule
        best = max(f1(mask, weights) for mask in masks)
        assert f1(rule.mask({"v": column}), weights) == pytest.approx(best, abs=0.001)


def test_a_planted_rule_is_found_with_round_ends_and_measured_on_all_rows():
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.normal(size=(60_000, 8))).add_prefix("c")
    data["kind"] = rng.choice(list("abcde"), 60_000)
    planted = (data["c1"] > 0.5) & data["c4"].between(-1, 0.3) & data["kind"].isin(["a", "d"])
    weights = np.where(planted, 0.9, 0.001)
    rule = pc.explain(data, weights).rule
    assert set(str(rule).split(" and ")) == {"c1 ≥ 0.5", "-1 ≤ c4 ≤ 0.3", "kind is a or d"}
    assert_all_agree(data, weights, rule)
    assert str(pc.explain(data, weights, max_conditions=2).rule).count(" and ") == 1


def test_against_leaves_the_other_rows_out():
    data = pd.DataFrame({"x": np.arange(900)})
    rule = pc.explain(data, data["x"].between(300, 599), against=data["x"] < 300).rule
    assert (str(rule), rule.precision, rule.recall) == ("x ≥ 300", 1, 1)


@pytest.mark.parametrize("ranks", [range(8), range(112, 120), range(50, 58)])
def test_a_few_rows_that_lie_side_by_side_get_their_rule(ranks):
    data = pd.DataFrame(np.random.default_rng(0).random((120, 6)), columns=list("abcdef"))
    chosen = (data["c"].rank() - 1).isin(ranks)
    rule = pc.explain(data, chosen).rule
    assert rule.mask(data).tolist() == chosen.tolist()


def test_a_few_random_rows_get_no_rule_and_the_reason():
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.random((120, 6)), columns=list("abcdef"))
    found = [pc.explain(data, rng.permutation(120) < 8) for _ in range(300)]
    assert sum(len(each.columns) > 0 for each in found) <= 3
    assert "With so few rows" in repr(found[0])


def test_a_rule_among_some_rows_says_how_many_it_matches_in_all():
    penguins = pc.datasets.penguins()
    adelie = penguins["species"] == "Adelie"
    male = penguins["sex"] == "male"
    found = pc.explain(penguins, adelie & male, against=adelie & ~male, columns="body_mass_g")
    assert f"matches {len(penguins.query(found.rule.to_query()))} rows" in repr(found)
    assert "matches" not in repr(pc.explain(penguins, male, against=~male, columns="body_mass_g"))


def test_one_of_two_codes_is_written_as_itself():
    data = pd.DataFrame({"sex": np.resize([1, 2], 100)})
    assert [str(pc.explain(data, data["sex"] == code).rule) for code in (1, 2)] == [
        "sex = 1",
        "sex = 2",
    ]


OBJECTS = {
    "dicts": [{0: 1, 1: 5}, "balanced", None, {0: 2}],
    "lists": [[64, 64], [64], None, [8]],
    "tuples": [(64, 64), (64,), None, "none"],
    "numbers and text": [0.5, "sqrt", None, 3],
    "a number and a dict": [0.5, {"a": 1}, None, "sqrt"],
    "functions": [min, max, None, "mean"],
}


@pytest.mark.parametrize("kind", OBJECTS)
@pytest.mark.parametrize("chosen", range(4))
def test_a_query_finds_settings_that_are_objects(kind, chosen):
    data = pd.DataFrame({"setting": pd.Series([OBJECTS[kind][r % 4] for r in RANK], dtype=object)})
    selected = chosen == RANK % 4
    rule = pc.explain(data, selected).rule
    assert data.query(rule.to_query()).index.tolist() == np.flatnonzero(selected).tolist()
    assert rule.mask(data[selected]).all()


@pytest.mark.parametrize("container", [list, tuple])
def test_a_query_finds_a_word_in_objects(container):
    tags = [container(["near" if rank < 300 else "far", rank]) for rank in RANK]
    data = pd.DataFrame({"tags": pd.Series(tags).mask(RANK >= 590)})
    rule = pc.explain(data, RANK < 300).rule
    assert str(rule) == "tags contains “near”"
    assert data.query(rule.to_query()).index.tolist() == np.flatnonzero(RANK < 300).tolist()
