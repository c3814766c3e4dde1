"""Inputs from which levels, nodes or weights could go missing without a word."""

import json
import shutil
import subprocess

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import perclust_widget as pc

pytestmark = pytest.mark.filterwarnings("error")
PLACES = {
    "region": ["Europe", "Europe", "Europe", "Asia"],
    "country": ["France", "France", "France", "Japan"],
    "city": ["Paris", "Lyon", "Paris", "Tokyo"],
}
PEOPLE = [10, 2, 1, 37]
BY_PLACE = {"Europe/France/Paris": 11, "Europe/France/Lyon": 2, "Asia/Japan/Tokyo": 37}


def weighed(tree):
    """The nodes that have a weight of their own, by path."""
    paths = ("/".join(tree.path(node)).removeprefix("(all)/") for node in range(len(tree)))
    return {path: weight for path, weight in zip(paths, tree.weights, strict=True) if weight}


@pytest.fixture
def read(tmp_path):
    def read(content, name="tree.txt", **options):
        (tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return pc.Tree.read(tmp_path / name, **options)

    return read


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, pd.NaT, ""])
def test_a_missing_level_keeps_its_place_and_words_are_not_missing(gap):
    paths = [("a", gap, "x"), ("a", "x", gap), ("None", "nan", "<NA>"), (gap, 2020.0, "x")]
    assert weighed(pc.Tree.from_paths(paths, [1, 2, 3, 4])) == {
        "a/(missing)/x": 1,
        "a/x": 2,
        "None/nan/<NA>": 3,
        "(missing)/2020/x": 4,
    }


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_tables_columns_are_levels_and_repeated_rows_add_up(kind):
    assert weighed(pc.Tree.from_paths(kind(PLACES), PEOPLE)) == BY_PLACE
    assert weighed(pc.Tree.from_paths(kind(PLACES)))["Europe/France/Paris"] == 2


def test_a_grouped_sum_weighs_its_index():
    sums = pd.DataFrame({**PLACES, "n": PEOPLE}).groupby(list(PLACES))["n"].sum()
    for series in (sums, pd.Series(BY_PLACE)):
        assert weighed(pc.Tree.from_paths(series)) == BY_PLACE
        assert weighed(pc.SummaryTree(series).tree) == BY_PLACE


def test_a_file_of_levels_says_how_it_was_read(read):
    content = pd.DataFrame({**PLACES, "people": PEOPLE}).to_csv(index=False)
    with pytest.warns(UserWarning, match="'region', 'country'.* 'city', weighed by 'people'"):
        assert weighed(read(content, "levels.csv")) == BY_PLACE


def test_ids_and_parents_under_other_names_are_not_taken_for_levels(read):
    with pytest.raises(ValueError, match="no column is plainly the nodes' ids"):
        read("who,boss\nAnn,\nBob,Ann\nCy,Ann\nDi,Bob\n", "staff.csv")


def test_folded_stacks(read):
    stacks = "main;read (io.py:3);a/b 30\nmain 10\n\nmain;read (io.py:3);a/b 5\nidle 2.5\n"
    assert weighed(read(stacks)) == {"main/read (io.py:3)/a/b": 35, "main": 10, "idle": 2.5}
    with pytest.raises(ValueError, match="line 2 is not a folded stack"):
        read("main;read 3\nmain;draw\n", "cpu.folded")


@pytest.mark.parametrize("heading", ["", "file\n"])
@pytest.mark.parametrize("slash", ["/", "\\"])
def test_a_list_of_paths(read, heading, slash):
    listing = heading + "README\nsrc/a, b.py\nsrc/c.py\nsrc/c.py\n".replace("/", slash)
    assert weighed(read(listing)) == {"README": 1, "src/a, b.py": 1, "src/c.py": 2}


@pytest.mark.skipif(shutil.which("du") is None, reason="there is no du")
@pytest.mark.parametrize("flags", ["-am", "-ah", "-ak"])
def test_every_total_of_a_real_du_lies_within_its_rounding(read, tmp_path, flags):
    rng = np.random.default_rng(0)
    for number in range(120):
        file = tmp_path.joinpath("top", *map(str, rng.integers(3, size=number % 4)), f"f{number}")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(rng.bytes(int(10 ** rng.uniform(2, 6))))
    listing = subprocess.check_output(["du", flags, "top"], cwd=tmp_path, text=True)
    totals = read(listing).totals
    sizes = [line.split()[0].replace(",", ".") for line in listing.splitlines()]
    units = np.array([{"K": 2**10, "M": 2**20}.get(size[-1], 1) for size in sizes])
    printed = np.array([float(size.rstrip("KM")) for size in sizes]) * units
    assert totals[-1] == pytest.approx(printed[-1])
    assert ((printed - units - 1e-6 <= totals) & (totals <= printed + 1e-6)).all()


def test_totals_in_single_precision():
    values = np.array([0.7, 0.3, 0.4], np.float32)
    nodes = {"id": ["r", "a", "b"], "parent": [None, "r", "r"], "value": values}
    assert pc.Tree.from_frame(nodes, cumulative=True).totals == pytest.approx([0.7, 0.3, 0.4])
    values[0] = 0.6999
    with pytest.raises(ValueError, match="not cumulative"):
        pc.Tree.from_frame(nodes, cumulative=True)


def budget(name="name", weight="value", above="children", below="children"):
    wards = [{name: "Wards", weight: 3}]
    return {name: "All", above: [{name: "Health", below: wards}, {name: "Schools", weight: 5}]}


@pytest.mark.parametrize("as_list", [False, True])
@pytest.mark.parametrize(
    "keys",
    [
        ("Name", "Value", "Children", "Children"),
        ("TITLE", "Size", "children", "_children"),
        ("name", "value", "subcategories", "subcategories"),
        ("category", "count", "departments", "teams"),
    ],
)
def test_json_under_other_keys(read, keys, as_list):
    data = [budget(*keys)] if as_list else budget(*keys)
    expected = {"All/Health/Wards": 3, "All/Schools": 5}
    assert weighed(read(data, "tree.json")) == expected
    assert weighed(pc.SummaryTree(data).tree) == expected


@pytest.mark.parametrize(
    ("content", "options", "doubt"),
    [
        (budget(weight="amount"), {}, "Pass weight='amount'"),
        (budget(below="teams"), {"weight": False}, "The dicts under 'teams' were not read"),
        ({**budget(), "value": 5, "children": [{"value": 2}, {"value": 3}]}, {}, "cumulative=True"),
        ("id,parent,size\nr,,5\na,r,2\nb,r,3\n", {}, "cumulative=True"),
        ("parent,child\nAll,Health\nall,Schools\n", {}, "2 roots, 'All'.* 'all'"),
        ("((a:2,b:-0.1):1,c:3);", {"weight": "length"}, "1 negative branch length counted as 0"),
    ],
)
def test_a_doubtful_tree_says_why(read, content, options, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(content, **options)


def test_weights_in_another_order_than_their_nodes_are_refused():
    table = pd.DataFrame({"path": ["a", "a/b"], "parent": [-1, 0], "size": [1, 2]})
    for make, nodes in (pc.Tree.from_paths, "path"), (pc.Tree.from_parents, "parent"):
        assert make(table[nodes], table["size"]).weights.tolist() == [1, 2]
        with pytest.raises(ValueError, match="weights has another index"):
            make(table[nodes], table["size"][::-1])
