"""Tree.from_levels against pandas' own grouping."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc


def leaves(tree):
    inner = set(tree.parents.tolist())
    paths = {tree.path(n): tree.weights[n] for n in range(len(tree)) if n not in inner}
    return {path[path[0] == "(all)" :]: weight for path, weight in paths.items()}


@pytest.mark.parametrize("weight", [None, "w"])
def test_repeated_paths_add_up_as_in_pandas(weight):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({name: rng.choice(list("abcde"), 400) for name in "xyz"})
    frame["w"] = rng.random(400)
    grouped = frame.groupby(list("zxy"))["w"]
    expected = grouped.sum() if weight else grouped.size()
    tree = pc.Tree.from_levels(frame, list("zxy"), weight)
    assert leaves(tree) == pytest.approx(expected.to_dict())
    assert tree.totals[tree.root] == pytest.approx(expected.sum())


def test_a_placeholder_is_never_a_real_value():
    values = ["(missing k)", "((missing k))", None, " ", "None", "a/b"]
    tree = pc.Tree.from_levels({"k": values, "j": [None, *"uuuuu"]}, ["k", "j"])
    assert leaves(tree) == {
        ("(missing k)", "(missing j)"): 1,
        ("((missing k))", "u"): 1,
        ("(((missing k)))", "u"): 2,
        ("None", "u"): 1,
        ("a/b", "u"): 1,
    }


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ([2020.0, np.nan, 1999.0], ["1999", "2020", "(missing k)"]),
        (np.array([2**60 + 1, 2**60]), [str(2**60), str(2**60 + 1)]),
        ([2**60 + 1, None, 2**60], [str(2**60), str(2**60 + 1), "(missing k)"]),
        (pd.to_datetime(["2024-03-01", "2023-01-31"]), ["2023-01-31", "2024-03-01"]),
        ([True, False], ["False", "True"]),
        (pd.Categorical(["hi", "lo"], ["lo", "unused", "hi"]), ["lo", "hi"]),
    ],
)
def test_values_are_named_as_people_write_them(values, names):
    assert pc.Tree.from_levels({"k": values}, "k").names == (*names, "(all)")


def test_rows_with_no_weight_are_counted():
    with pytest.warns(UserWarning, match="'w' is missing in 2 rows"):
        tree = pc.Tree.from_levels({"k": list("aabc"), "w": [1, None, None, 0]}, ["k"], "w")
    assert leaves(tree) == {("a",): 1, ("c",): 0}


@pytest.mark.parametrize(
    ("levels", "weight", "message"),
    [
        ([], None, "levels must name at least one column"),
        (None, None, "levels must name at least one column"),
        ({"shop"}, None, "found a set"),
        (["shops"], None, "levels: the table has no column 'shops'. Did you mean 'shop'"),
        (["shop", "shop"], None, "'shop' is listed twice"),
        (["shop"], "euro", "weight: the table has no column 'euro'"),
        (["shop"], "shop", "weight: column 'shop' holds text"),
        (["shop"], "euros", "'euros' is negative or infinite in 2 rows, such as -3 at position 1"),
        (["shop"], "none", "'none' is 0 or missing in every row"),
        (["shop"], [1, 2, 3], "weight must be the name of a column"),
    ],
)
def test_bad_input_is_refused_by_name(levels, weight, message):
    table = {"shop": list("abc"), "euros": [1, -3, np.inf], "none": [0, np.nan, 0]}
    with pytest.raises(ValueError, match=message):
        pc.Tree.from_levels(table, levels, weight)


def test_an_empty_table_is_refused():
    with pytest.raises(ValueError, match="empty"):
        pc.Tree.from_levels({"k": []}, ["k"])
