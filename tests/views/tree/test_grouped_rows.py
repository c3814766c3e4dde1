"""SummaryTree(table, levels=…): the rows are the table's own, in memory or in an engine."""

import pickle

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.cli import main

LEVELS = ["region", "year", "shop"]
pytestmark = pytest.mark.filterwarnings("ignore:weight. column 'euros' is missing")


@pytest.fixture
def sales():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "row": np.arange(600),
            "region": rng.choice(
                np.array(["north", "it's", "", None]), 600, p=[0.6, 0.2, 0.1, 0.1]
            ),
            "year": rng.choice([2020.0, 2021.0, np.nan], 600),
            "shop": 2**60 + rng.geometric(0.3, 600),
            "euros": np.where(rng.random(600) < 0.05, np.nan, rng.integers(0, 50, 600)),
        }
    )
    return frame.set_axis(frame.index + 1000)


def totals(view):
    """Each summary node's weight, with those below it."""
    frame = view.to_frame()
    sums = frame["weight"].to_numpy().copy()
    for number in range(len(frame) - 1, 0, -1):
        sums[frame["parent"][number]] += sums[number]
    return sums


def test_a_node_gives_the_rows_that_its_total_counts(sales):
    view = pc.SummaryTree(sales, levels=LEVELS, weight="euros", n_nodes=20)
    for number, total in enumerate(totals(view)):
        view.selected = [number]
        rows = view.selected_rows()
        assert rows["euros"].sum() == total
        assert rows.equals(sales[view.membership == 1])
    view.selected = [view.to_frame()["name"].tolist().index("north")]
    assert view.selected_rows().equals(sales.query("region == 'north' and euros >= 0"))
    view.update(root="north", selected=[0])
    assert view.selected_rows().equals(sales.query("region == 'north' and euros >= 0"))


def test_the_status_counts_what_is_missing(sales):
    status = pc.SummaryTree(sales, levels=LEVELS, weight="euros").picture.scene.statuses[0]
    kept = sales.dropna(subset="euros")
    assert status.facts[0] == f"{len(kept)} rows by region › year › shop, sum of euros"
    assert status.notes == [
        f"{600 - len(kept)} rows set aside (missing euros)",
        f"{(kept['region'].fillna('') == '').sum()} rows with missing region",
        f"{kept['year'].isna().sum()} rows with missing year",
    ]


def test_it_links_with_a_scatterplot_both_ways(sales):
    tree = pc.SummaryTree(sales, levels=LEVELS, weight="euros", max_nodes=12)
    scatter = pc.Scatter(sales, "row", "euros", n_clusters=3)
    inside = []
    for tree.selected in ([number] for number in range(12)):
        inside.append(tree.membership == 1)
    pc.link(tree, scatter)
    assert scatter.selected_rows().equals(sales[inside[-1]])
    scatter.selected = [0]
    expected = [np.average(scatter.membership[m], weights=sales["euros"][m]) for m in inside]
    np.testing.assert_allclose(tree.picture.at_marks(tree.membership)[-12:], expected)
    for tree.style in ("tree", "treemap"):
        assert "share selected in the linked view" in tree.to_altair().to_json()


def test_levels_and_weight_are_traits(sales):
    sales["ones"] = 1
    view = pc.SummaryTree(sales, levels=LEVELS, root="north", selected=[1], style="icicle")
    before = view.selected_rows()
    sales.loc[:, "region"] = "changed"
    view.weight = "ones"
    with pytest.raises(ValueError, match="no column 'yaer'"):
        view.levels = ["yaer"]
    with pytest.raises(ValueError, match="at least one column"):
        view.levels = None
    with pytest.raises(ValueError, match="no node is named"):
        view.update(levels=["year"], root="north")
    view.n_nodes = 25
    assert view.selected_rows().equals(before)
    view.levels = "year"
    assert (view.root, view.selected) == (None, [])
    assert view.tree.names == ("2020", "2021", "(missing year)", "(all)")
    assert "levels=['year'], weight='ones', style='icicle'" in view.to_code()


def test_a_tree_of_levels_keeps_its_rows(sales):
    tree = pickle.loads(pickle.dumps(pc.Tree.from_levels(sales, LEVELS)))
    assert pc.SummaryTree(tree, selected=[0]).selected_rows().equals(sales)


def test_a_table_of_nodes_takes_a_weight_too():
    nodes = {"id": list("abc"), "parent": [None, "a", "a"], "euros": [0, 2, 5], "staff": [1, 4, 1]}
    view = pc.SummaryTree(nodes, weight="euros", selected=[2])
    assert view.tree.totals.tolist() == [7, 2, 5]
    view.weight = "staff"
    assert view.tree.totals.tolist() == [6, 4, 1]
    assert view.selected_rows()["id"] == ["c"]


def test_options_that_need_a_table_say_so():
    with pytest.raises(ValueError, match="weight='euros' needs levels, or a table"):
        pc.SummaryTree([-1, 0, 0], weight="euros")
    view = pc.SummaryTree([-1, 0, 0])
    with pytest.raises(ValueError, match="weight='total' needs levels, or a table"):
        view.weight = "total"
    with pytest.raises(ValueError, match="this tree came from none"):
        view.levels = ["name"]


def in_engine(engine, frame):
    """The lazy table, and a function that gives a query's ``row`` column."""
    library = pytest.importorskip(engine)
    pytest.importorskip("pyarrow")
    if engine == "duckdb":
        return library.from_df(frame), lambda query: query.df()["row"]
    if engine == "polars":
        return library.from_pandas(frame).lazy(), lambda query: query.collect()["row"]
    return library.from_pandas(frame, npartitions=3), lambda query: query.compute()["row"]


ENGINES = ["duckdb", "polars", pytest.param("dask.dataframe", marks=pytest.mark.slow)]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_lazy_table_gives_the_same_tree_and_rows(sales, engine):
    lazy, rows_of = in_engine(engine, sales)
    options = {"levels": LEVELS, "weight": "euros", "max_nodes": 14}
    view = pc.SummaryTree(lazy, **options)
    plain = pc.SummaryTree(sales, **options)
    pd.testing.assert_frame_equal(view.tree.to_frame(), plain.tree.to_frame())
    assert view.picture.scene.statuses == plain.picture.scene.statuses
    changes = [{"selected": numbers} for numbers in ([], [0], [1, 13], [3, 5, 8], [4, 11, 12])]
    for change in (*changes, {"exclude": ["north"], "selected": [0]}):
        view.update(**change)
        plain.update(**change)
        assert type(view.selected_rows()) is type(lazy)
        assert sorted(rows_of(view.selected_rows())) == plain.selected_rows()["row"].tolist()
    with pytest.raises(ValueError, match="would fetch every row"):
        _ = view.membership
    assert pickle.loads(pickle.dumps(view.model)).objective == plain.model.objective


@pytest.mark.parametrize("engine", ENGINES)
def test_other_types_of_level_in_an_engine(engine):
    frame = pd.DataFrame(
        {
            "row": range(6),
            "day": pd.to_datetime(["2024-01-02", None, "2024-01-02"] * 2),
            "flag": [True, False] * 3,
            'a "b"': pd.Categorical(list("xxyyzz")),
            "loss": [1, -1, 1, -2, 1, np.inf],
        }
    )
    lazy, rows_of = in_engine(engine, frame)
    levels = ["day", "flag", 'a "b"']
    view = pc.SummaryTree(lazy, levels=levels, selected=[3, 5, 9])
    plain = pc.SummaryTree(frame, levels=levels, selected=[3, 5, 9])
    pd.testing.assert_frame_equal(view.tree.to_frame(), plain.tree.to_frame())
    assert sorted(rows_of(view.selected_rows())) == plain.selected_rows()["row"].tolist()
    with pytest.raises(ValueError, match="'loss' is negative or infinite in 3 rows"):
        view.weight = "loss"
    with pytest.raises(ValueError, match="A lazy table needs levels"):
        pc.SummaryTree(lazy)
    with pytest.raises(ValueError, match="empty"):
        pc.Tree.from_levels(in_engine(engine, frame[:0])[0], ["row"])


def test_the_command(tmp_path, capsys):
    pytest.importorskip("vl_convert")
    source = tmp_path / "sales.csv"
    source.write_text("part,version,euros\na,1.1,2\na,1.10,3\na,1.1,4\nb,2,1\n")
    target = tmp_path / "sales.svg"
    start = ["tree", str(source), "-o", str(target), "--weight", "euros", "--style", "treemap"]
    for levels in (["part,version"], ["part", "version"]):
        assert main([*start, "--unit", "€", "--levels", *levels]) == 0
        drawn = target.read_text(encoding="utf-8")
        for text in (">1.10<", ">€6 · 60%<", "Area: euros"):
            assert text in drawn
    assert main([*start, "--levels", "prat"]) == 1
    assert "Did you mean 'part'" in capsys.readouterr().err
    assert main([*start, "--levels", "part", "--parent", "version"]) == 2
