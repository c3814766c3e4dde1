"""A classifier's errors on the group map."""

import base64
import re
import zlib

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.metrics import confusion_matrix

import perclust_widget as pc
from perclust_widget.cli import main
from perclust_widget.views.groups import rows as group_rows

CLASSES = ["ash", "birch", "cedar", "elm"]


def classified(n_rows=600):
    """Probabilities and their table. Wet ashes are taken for birches; other errors are random."""
    rng = np.random.default_rng(0)
    true = rng.integers(4, size=n_rows)
    wet = rng.random(n_rows)
    seen = np.where(rng.random(n_rows) < 0.06, rng.integers(4, size=n_rows), true)
    seen[(true == 0) & (wet > 0.7)] = 1
    scores = np.exp(rng.uniform(0, 1, (n_rows, 4)) + 1.2 * np.eye(4)[seen])
    index = pd.RangeIndex(100, 100 + n_rows)
    shares = pd.DataFrame(scores / scores.sum(axis=1, keepdims=True), index, CLASSES)
    columns = {
        "kind": np.array(CLASSES)[true],
        "wet": wet.round(3),
        "girth": (true + rng.normal(0, 0.3, n_rows)).round(2),
        "owner": rng.choice(["secret one", "secret two"], n_rows),
    }
    return shares, pd.DataFrame(columns, index)


P, TABLE = classified()
PREDICTED = P.idxmax(axis=1)
ASH_FOR_BIRCH = (TABLE["kind"] == "ash") & (PREDICTED == "birch")


@pytest.fixture(scope="module")
def shared():
    return pc.GroupMap(P, data=TABLE, truth="kind", hover="wet")


@pytest.fixture
def view(shared):
    yield shared
    shared.update(truth="kind", selected=[], selected_errors=[], drill=[], names={})


def panel_of(view):
    view._answer({"page": 0})
    return view._panel


def test_confusions_agree_with_scikit_learn(view):
    expected = confusion_matrix(TABLE["kind"], PREDICTED, labels=CLASSES)
    found = view.confusions()
    square = found.pivot(index="true", columns="predicted", values="n_rows")
    square = square.reindex(index=CLASSES, columns=CLASSES).fillna(0)
    np.testing.assert_array_equal(square, expected - np.diag(expected.diagonal()))
    assert found["n_rows"].is_monotonic_decreasing
    worst = found.iloc[0]
    assert (worst["true"], worst["predicted"]) == ("ash", "birch")
    assert worst["share"] == pytest.approx(expected[0, 1] / expected[0].sum())
    assert worst["confidence"] == pytest.approx(P["birch"][ASH_FOR_BIRCH].mean())
    assert f"{found['n_rows'].sum()} errors" in view.picture.scene.status.facts[1]


def test_truth_may_come_in_any_form(view):
    expected = view.confusions()
    kinds = TABLE["kind"]
    for truth in (kinds, kinds.tolist(), kinds.astype("category"), pl.Series(kinds.tolist())):
        view.truth = truth
        pd.testing.assert_frame_equal(view.confusions(), expected)
    inside = pc.GroupMap(P.assign(kind=kinds), truth="kind", selected_errors=[("ash", "birch")])
    pd.testing.assert_frame_equal(inside.confusions(), expected)
    assert inside.selected_rows().equals(P.assign(kind=kinds)[ASH_FOR_BIRCH])


def test_classes_that_are_numbers_are_names_and_not_positions():
    shares = [[0.8, 0.2], [0.3, 0.7], [0.4, 0.6]]
    named = pc.GroupMap(pd.DataFrame(shares, columns=[1, 2]), truth=[1.0, 1.0, np.nan])
    assert named.confusions().iloc[0, :3].tolist() == [1, 2, 1]
    assert named.picture.scene.status.notes[0] == "1 row with no true class"
    named.set_state({"selected_errors": [["1", "2"]]})
    assert (named.selected_errors, named.membership.tolist()) == ([(1, 2)], [0, 1, 0])
    perfect = pc.GroupMap(shares, truth=[0, 1, 1])
    assert perfect.confusions().empty
    assert perfect.to_altair().to_dict()["layer"]
    with pytest.raises(ValueError, match=r"class 'a' has no column.*only numbered"):
        perfect.truth = ["a", "b", "a"]


def test_errors_are_set_against_the_right_rows_of_their_class(view):
    view.selected_errors = [("ash", "birch")]
    assert view.selected_rows().equals(TABLE[ASH_FOR_BIRCH])
    explanation = view.explain()
    # Against all other rows the girth would tell, since it tells ashes from the rest.
    assert explanation.columns["column"].tolist() == ["wet"]
    right = (TABLE["kind"] == "ash") & (PREDICTED == "ash")
    assert str(explanation.rule) == str(pc.explain(TABLE, ASH_FOR_BIRCH, against=right).rule)
    panel = panel_of(view)
    assert (panel["name"], panel["rule"]["text"]) == ("ash taken for birch", str(explanation.rule))
    assert f"the {right.sum()} rows of class ash that are right" in panel["remarks"][0]
    assert panel["rows"]["details"]["texts"][0][0] == str(P["birch"][ASH_FOR_BIRCH].idxmax())


def test_columns_that_repeat_the_answer_explain_nothing():
    extra = {"code": TABLE["kind"].map(CLASSES.index), "guess": PREDICTED, "p": P["birch"].round(3)}
    view = pc.GroupMap(P, data=TABLE.assign(**extra), truth=TABLE["kind"])
    view.selected_errors = [(None, None)]
    assert view.membership.tolist() == (TABLE["kind"] != PREDICTED).tolist()
    assert set(view.explain().columns["column"]) == {"wet", "girth"}


def test_clusters_by_name_and_the_rows_that_they_win(view):
    view.selected = ["cedar", 0]
    assert view.selected == [2, 0]
    assert view.rows_won().equals(TABLE[PREDICTED.isin(["cedar", "ash"])])
    view.update(names={1: "silver"}, selected="silver")
    assert view.selected_rows().equals(TABLE[P["birch"] >= 0.5])
    assert view.rows_won("birch").equals(TABLE[PREDICTED == "birch"])
    assert len(view.rows_won(1)) > len(view.selected_rows())
    wrong = (view.selected_rows()["kind"] != "birch").sum()
    assert panel_of(view)["remarks"][0].startswith(f"Wrong in {wrong} of")


def test_marks_bear_their_rows_errors_in_a_drill_and_in_cells(view, monkeypatch):
    view.update(drill=[["ash", "birch"]], selected_errors=[("ash", "birch")])
    errors = view.picture.scene.errors
    assert errors.count[0] == ASH_FOR_BIRCH.sum()
    lit = np.flatnonzero(view.picture.at_marks(view.membership))
    assert errors.mark[errors.pair == 0].tolist() == lit.tolist()
    monkeypatch.setattr(group_rows, "MAX_ROW_MARKS", 100)
    cells = pc.GroupMap(P, truth=TABLE["kind"]).picture
    errors = cells.scene.errors
    lit = np.flatnonzero(cells.at_marks(1.0 * ASH_FOR_BIRCH.to_numpy()))
    assert errors.mark[errors.pair == 0].tolist() == lit.tolist()
    assert errors.count[0] == ASH_FOR_BIRCH.sum() > len(lit)


def test_a_link_passes_the_errors_on_and_clears_them(view):
    other = pc.Scatter(TABLE, "wet", "girth", n_clusters=2)
    link = pc.link(view, other)
    view.selected_errors = [("ash", "birch")]
    assert other.selected_rows().equals(TABLE[ASH_FOR_BIRCH])
    other.selected = [0]
    assert view.selected_errors == []
    link.unlink()


@pytest.mark.parametrize("truth", ["kind", TABLE["kind"]], ids=["column", "array"])
def test_the_code_makes_the_view_again(view, truth):
    view.update(truth=truth, selected_errors=[("ash", None)])
    scope = {"data": P, "table": TABLE, "truth": truth}
    exec(view.to_code(), scope)
    assert scope["view"].to_code() == view.to_code()
    assert len(view.to_code()) < 200
    assert scope["view"].selected_rows().equals(view.selected_rows())


def page_contents(path):
    blobs = re.findall(r'id="perclust-blob-\d+">([^<]*)<', path.read_text())
    return b"".join(zlib.decompress(base64.b64decode(blob)) for blob in blobs)


def test_a_page_holds_only_the_columns_that_were_named(view, tmp_path):
    view.save(tmp_path / "page.html")
    contents = page_contents(tmp_path / "page.html")
    assert b"ash taken for birch" in contents and b"wet" in contents
    assert not re.search(b'secret|"owner|girth', contents)


def test_the_figure_has_the_arrows(view):
    def counts():
        found = re.findall(r"'text': '(\d+)'", str(view.to_altair().to_dict()))
        return list(map(int, found))

    worst = view.confusions()["n_rows"].tolist()
    assert counts()[: len(worst)] == worst


def test_the_command_takes_the_truth(tmp_path):
    pd.concat([P, TABLE[["kind", "wet"]]], axis=1).to_csv(tmp_path / "p.csv", index=False)
    page = tmp_path / "p.html"
    flags = ["--truth", "kind", "--hover", "wet", "-o", str(page)]
    assert not main(["groups", str(tmp_path / "p.csv"), *flags])
    assert b'"4 clusters"' in page_contents(page)
    assert b"ash taken for birch" in page_contents(page)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"truth": ["ash"] * 3}, "truth needs one class for each of the 600 rows.*found 3"),
        ({"truth": ["oak"] * 600}, "truth: class 'oak' has no column in memberships"),
        ({"truth": [None] * 600}, "truth is missing in every row"),
        ({"truth": "knid"}, "truth: the table has no column 'knid'"),
        ({"truth": P}, r"truth must be .* found shape \(600, 4\)"),
        ({"truth": TABLE["kind"][::-1]}, "truth has another index"),
        ({"hover": "age"}, "hover: the table has no column 'age'"),
        ({"selected": ["oak"]}, "selected: no cluster is named 'oak'"),
        ({"selected_errors": ("ash", "elm")}, "selected_errors must be a list of"),
        ({"selected_errors": [("ash", "ash")]}, "is no error"),
        ({"selected_errors": [("ash", "oak")]}, "selected_errors: class 'oak'"),
        ({"truth": None, "selected_errors": [("ash", None)]}, "give them as truth="),
    ],
)
def test_bad_input_leaves_the_view_as_it_was(view, options, message):
    before = view.option_values(), view.picture
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert (view.option_values(), view.picture) == before


def test_what_needs_the_truth_or_the_data_says_so():
    view = pc.GroupMap(P[:20])
    with pytest.raises(ValueError, match="give them as truth="):
        view.confusions()
    for options in ({"truth": "kind"}, {"hover": "wet"}):
        with pytest.raises(ValueError, match="give them as data="):
            view.update(**options)
    with pytest.raises(ValueError, match="data needs one row for each of the 600"):
        pc.GroupMap(P, data=TABLE[:5], truth="kind")
