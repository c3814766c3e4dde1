"""Names and the panel, as a browser gets them and as a saved file holds them."""

import base64
import re
import zlib

import duckdb
import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.views.base import engine_sample, explaining

PENGUINS = pc.datasets.penguins()
AXES = ["bill_length_mm", "flipper_length_mm"]
SPECIES = ["Adelie", "Chinstrap", "Gentoo"]


def asked(view, trait, **question):
    view._receive({"question": question}, [])
    return getattr(view, trait)


def islands(n_rows=900):
    """Three islands of rows, with a column that is shared and one that is not."""
    rng = np.random.default_rng(0)
    island = np.arange(n_rows) % 3
    x, y = (np.eye(3)[island, :2] * 9 + rng.normal(size=(n_rows, 2))).T
    shared = np.array(["Shared alder", "Shared birch", "Shared cedar"])[island]
    secret = np.array(["Secret ash", "Secret beech", "Secret cherry"])[island]
    return pd.DataFrame({"x": x, "y": y, "secret": secret, "shared": shared, "secret pay": x * 7})


def all_text(path):
    """A file with all that is packed in it, but for its front end."""
    text = path.read_text("utf-8")
    blobs = re.findall(r'id="perclust-blob-\d+">([^<]*)<', text)
    return text + "".join(zlib.decompress(base64.b64decode(b)).decode("latin-1") for b in blobs)


def test_names_cost_nothing_until_a_browser_asks(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(explaining, "Explainer")
        patch.delattr(explaining, "NamingSample")
        view = pc.Scatter(PENGUINS, *AXES, n_clusters=3, selected=[0])
        view._repr_mimebundle_()
    assert list(view._names) == list(view._panel) == ["stale"]
    assert sorted(asked(view, "_names", names=True)["texts"]) == SPECIES
    view.selected = [1]
    assert "texts" in view._names
    view.n_clusters = 4
    assert list(view._names) == ["stale"]


def test_label_chooses_the_columns_and_own_names_come_first():
    view = pc.Scatter(islands(), "x", "y", n_clusters=3, label="shared")
    assert view.describe()["name"].str.startswith("Shared").all()
    view.names = {1: "Commuters", 2: ""}
    assert view.describe()["name"].tolist()[1:] == ["Commuters", None]
    view.label = False
    assert view.describe()["name"].tolist() == [None, "Commuters", None]
    assert view._names is None


def test_a_near_copy_of_an_axis_names_nothing_unless_it_is_asked_to():
    view = pc.Scatter(islands()[["x", "y", "secret pay"]], "x", "y", n_clusters=3)
    assert view.describe()["name"].isna().all()
    view.label = "secret pay"
    assert view.describe()["name"].notna().any()


def test_a_panel_with_nothing_to_say_names_the_columns_that_it_left_out():
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(500, 3)), columns=list("xyz"))
    remarks = asked(pc.Scatter(data, "x", "y", selected=[0]), "_panel", page=0)["remarks"]
    assert "No column" in remarks[0]
    assert "'x', 'y'" in remarks[1]


def test_clusters_of_noise_get_no_name():
    rng = np.random.default_rng(1)
    data = pd.DataFrame(rng.normal(size=(3000, 6))).assign(kind=rng.choice(list("abc"), 3000))
    assert not any(asked(pc.Scatter(data, 0, 1), "_names", names=True)["texts"])


def test_the_pages_of_the_panel_hold_the_selected_rows_and_its_bars_their_shares():
    data = PENGUINS.assign(tag=[f"bird{i}" for i in range(len(PENGUINS))])
    view = pc.Scatter(data, *AXES, hover="tag", classes={"island": ["Torgersen"]})
    rows = view.selected_rows()
    pages = [asked(view, "_panel", page=page) for page in range(9)]
    tags = [tag for page in pages for tag in page["rows"]["details"]["texts"][0]]
    assert sorted(tags) == sorted(rows["tag"])
    assert pages[0]["n_rows"] == len(rows)
    assert asked(view, "_panel", page=99) == pages[-1]
    charts = {chart["title"]: chart for chart in pages[0]["charts"]}
    assert "island" not in charts
    for side, part in ("inside", rows), ("outside", data.drop(rows.index)):
        shares = part["species"].value_counts(normalize=True)
        expected = [shares.get(label, 0) for label in charts["species"]["labels"]]
        np.testing.assert_allclose(charts["species"][side], expected, atol=1e-4)


def test_a_histogram_has_the_shares_of_both_sides():
    data = pd.DataFrame({"x": range(400), "y": 0, "n": np.r_[[0, 1, 2, 2] * 50, [2, 3, 4, 5] * 50]})
    view = pc.Scatter(data, "x", "y", region=[(0, -1), (199, -1), (199, 1), (0, 1)])
    (chart,) = asked(view, "_panel", page=0)["charts"]
    assert (chart["kind"], chart["labels"]) == ("histogram", ["0", "5"])
    assert chart["inside"] == [0.25, 0.25, 0.5, 0, 0, 0]
    assert chart["outside"] == [0, 0, 0.25, 0.25, 0.25, 0.25]


def chart_of(values):
    """Of the first half of some values against the second."""
    data = pd.DataFrame({"x": range(len(values)), "y": 0, "n": values})
    end = len(values) // 2 - 1
    view = pc.Scatter(data, "x", "y", region=[(0, -1), (end, -1), (end, 1), (0, 1)])
    (chart,) = asked(view, "_panel", page=0)["charts"]
    return chart


def test_a_histogram_shows_its_missing_values():
    chart = chart_of(np.r_[[5, 6, 7, np.nan] * 50, [0, 1, 2, 3] * 50])
    assert chart["missing"] == [0.25, 0]
    assert sum(chart["inside"]) == 0.75
    assert chart_of(np.arange(400))["missing"] is None


def test_a_skewed_histogram_is_on_a_log_scale():
    chart = chart_of(np.geomspace(1e-4, 1, 2000))
    assert chart["labels"][1] == "log"
    np.testing.assert_allclose(chart["inside"], [0.1] * 10 + [0] * 10, atol=0.012)
    assert chart_of(np.r_[np.zeros(100), np.geomspace(1, 1e4, 300)])["labels"][:2] == ["0", "log"]


def test_the_ends_of_a_histogram_say_that_rows_lie_beyond_and_leave_years_plain():
    years = np.r_[1500, np.repeat(np.arange(1900, 2000), 8), 2500]
    assert chart_of(years)["labels"] == ["≤ 1900", "≥ 1999"]


def test_the_panel_says_that_a_row_must_pass_every_part_of_the_selection():
    view = pc.Scatter(islands(), "x", "y", region=[(5, -5), (15, -5), (15, 5), (5, 5)])
    assert not any("common" in each for each in asked(view, "_panel", page=0)["remarks"])
    view.search = "alder"
    assert "the region and the search have in" in asked(view, "_panel", page=0)["remarks"][-1]
    view.search = "birch"
    assert "No row is common to the region and" in asked(view, "_panel", page=0)["remarks"][-1]


def test_a_second_selection_is_compared_with_the_pinned_one():
    view = pc.Scatter(PENGUINS, *AXES, n_clusters=3, selected=[0])
    assert asked(view, "_pinned_text", pin=True) == f"{view.explain().n_rows} rows"
    assert not asked(view, "_panel", page=0)["is_compared"]
    view.selected = [2]
    panel = asked(view, "_panel", page=0)
    assert panel["is_compared"]
    assert panel["rule"]["precision"] == view.explain(against=[0]).rule.precision
    asked(view, "_panel", pin=False)
    assert asked(view, "_panel", page=0)["rule"]["precision"] == view.explain().rule.precision


@pytest.mark.parametrize(
    ("search", "remark"), [("zebra", "Nothing is selected."), ("e", "no other rows")]
)
def test_an_empty_or_total_selection_invents_nothing(search, remark):
    panel = asked(pc.Scatter(islands(), "x", "y", search=search), "_panel", page=0)
    assert (panel["name"], panel["rule"], panel["charts"]) == (None, None, [])
    assert remark in panel["remarks"][0]


def test_a_failure_reaches_the_browser(monkeypatch):
    view = pc.Scatter(PENGUINS, *AXES, selected=[0])
    monkeypatch.setattr(explaining.Explaining, "panel", lambda *_: 1 / 0)
    assert "division by zero" in asked(view, "_panel", page=0)["failed"]


def explained_by(view):
    """The columns of the explanation, which must be the panel's too."""
    explanation = view.explain()
    panel = asked(view, "_panel", page=0)
    assert panel["rule"]["text"] == str(explanation.rule)
    columns = explanation.columns["column"].tolist()
    assert [chart["title"] for chart in panel["charts"]] == columns[:6]
    return set(columns)


def test_an_explanation_does_not_repeat_a_brush():
    view = pc.Parallel(PENGUINS, AXES, brushes={"flipper_length_mm": [[206, 240]]})
    assert str(view.explain().rule) == "species is Gentoo"
    assert explained_by(view) & set(AXES) == {"bill_length_mm"}
    assert "flipper_length_mm" in str(view.explain(columns=AXES).rule)


def test_an_explanation_says_what_it_left_out_if_nothing_else_tells():
    data = pd.DataFrame(np.random.default_rng(0).random((500, 2)), columns=["a", "b"])
    view = pc.Parallel(data, brushes={"a": [[0, 0.3]]})
    assert "That leaves out 'a', which chose them." in repr(view.explain())
    assert "leaves out" not in repr(view.explain(columns="b"))


@pytest.mark.parametrize(
    ("make", "selection", "left_out"),
    [
        (
            lambda: pc.Parallel(PENGUINS),
            {"brushes": {"body_mass_g": [[4800, None]]}},
            {"body_mass_g"},
        ),
        (lambda: pc.Scatter(PENGUINS, *AXES, n_clusters=3), {"selected": [0]}, set(AXES)),
        (lambda: pc.Parallel(PENGUINS), {"classes": {"island": ["Biscoe"]}}, {"island"}),
        (
            lambda: pc.SummaryTree(PENGUINS, levels=["island", "species"]),
            {"selected": [1]},
            {"island"},
        ),
        (
            lambda: pc.SummaryTree(PENGUINS, levels=["island", "species"]),
            {"selected": [2]},
            {"island", "species"},
        ),
    ],
)
def test_a_linked_view_leaves_out_the_columns_that_made_the_selection(make, selection, left_out):
    source = make()
    follower = pc.Scatter(PENGUINS, "bill_depth_mm", "body_mass_g")
    pc.link(source, follower)
    source.update(**selection)
    follower.n_clusters = 4
    others = [name for name in PENGUINS if name not in left_out]
    expected = pc.explain(PENGUINS, source.membership, columns=others)
    assert left_out <= set(pc.explain(PENGUINS, source.membership).columns["column"])
    assert explained_by(follower) == set(expected.columns["column"])


def test_a_linked_view_need_not_have_the_brushed_column():
    source = pc.Parallel(PENGUINS, brushes={"body_mass_g": [[4800, None]]})
    follower = pc.Scatter(PENGUINS.drop(columns="body_mass_g"), *AXES)
    pc.link(source, follower)
    assert "species" in explained_by(follower)


def test_a_heading_does_not_pass_the_name_off_as_what_was_counted():
    data = pd.DataFrame(np.random.default_rng(0).integers(10, size=(3000, 2)), columns=["a", "b"])
    selected = (data["a"] >= 7) & (data["b"] >= 2)
    narrower = pc.explain(data, selected)
    assert (narrower.name, str(narrower.rule)) == ("a ≥ 7", "b ≥ 2 and a ≥ 7")
    assert repr(narrower).startswith(f"{selected.sum()} rows, mostly a ≥ 7\n")


@pytest.mark.parametrize("kind", [pc.Scatter, pc.Parallel])
def test_a_lazy_table_is_explained_from_a_sample_and_counted_in_its_engine(kind, monkeypatch):
    monkeypatch.setattr(engine_sample, "N_SAMPLED", 1500)
    data = islands(6000)
    axes = ("x", "y") if kind is pc.Scatter else (["x", "y"],)
    view = kind(duckdb.from_df(data), *axes, n_clusters=3, label="shared", selected=[0])
    explanation = view.explain(columns="shared")
    assert explanation.n_rows == len(view.selected_rows()) == 2000
    assert "From a sample of 1," in repr(explanation)
    assert set(view.selected_rows().df()["shared"]) == {explanation.name}
    described = view.describe()
    assert sorted(described["name"]) == sorted(set(data["shared"]))
    np.testing.assert_allclose(described["n_rows"], 2000, atol=20)
    panel = asked(view, "_panel", page=0)
    assert (panel["n_rows"], panel["n_all"], panel["is_sample"]) == (2000, 6000, True)


def test_a_cell_of_a_large_table_shows_one_of_its_rows():
    rng = np.random.default_rng(0)
    x, y = rng.integers(20, size=(2, 300_001))
    view = pc.Scatter({"x": x, "y": y, "code": 100 * x + y}, "x", "y", hover="code")
    marks = view.picture.marks
    for mark in 0, 57, 399:
        code, at_x, at_y = view._answer({"mark": mark, "marks_id": marks.id}).texts
        assert int(code[0]) == 100 * int(at_x[0]) + int(at_y[0])
        assert marks.counts[mark] == pytest.approx(np.sum(100 * x + y == int(code[0])))


def view_of(kind, **options):
    data = islands()
    if kind == "Scatter":
        return pc.Scatter(data, "x", "y", n_clusters=3, **options)
    if kind == "Parallel":
        return pc.Parallel(data, ["x", "y"], n_clusters=3, **options)
    return pc.GroupMap(0.85 * np.eye(3)[data.index % 3] + 0.05, data=data, **options)


@pytest.mark.parametrize("suffix", ["html", "svg"])
@pytest.mark.parametrize("kind", ["Scatter", "Parallel", "GroupMap"])
@pytest.mark.slow
def test_a_saved_file_draws_only_on_the_columns_that_were_named(kind, suffix, tmp_path):
    path = tmp_path / f"saved.{suffix}"
    view = view_of(kind, selected=[0])
    assert asked(view, "_names", names=True)["withheld"]
    assert "Secret" in str(view._names) + str(asked(view, "_panel", page=0))
    view.save(path)
    assert not re.search("(?i)secret|Shared [abc]", all_text(path))
    view.update(label="shared", names={1: "Commuters"})
    view.save(path)
    text = all_text(path)
    assert "Commuters" in text
    assert len(set(re.findall("Shared [abc]", text))) >= 2
    assert "secret" not in text.lower()
    view.label = True
    view.save(path)
    assert "Secret" in all_text(path)
    assert not asked(view, "_names", names=True)["withheld"]


@pytest.mark.parametrize("kind", ["Scatter", "Parallel", "GroupMap"])
def test_a_saved_selection_is_explained_only_by_the_columns_that_were_named(kind, tmp_path):
    view = view_of(kind, selected=[0, 1], label="shared")
    rule = view.saved_selection(view.picture).panel.rule
    assert rule.text == str(view.explain(columns="shared").rule)
    view.save(tmp_path / "page.html")
    text = all_text(tmp_path / "page.html")
    assert rule.text in text
    assert "secret" not in text.lower()


@pytest.mark.parametrize("option", ["hover", "color"])
def test_a_column_of_a_tooltip_or_a_channel_is_named_too(option, tmp_path):
    view_of("Scatter", **{option: "shared"}).save(tmp_path / "a.html", beta=[10, 100])
    text = all_text(tmp_path / "a.html")
    assert "shared is Shared alder" in text
    assert "secret" not in text.lower()


def test_a_page_says_that_it_knows_only_some_columns(tmp_path):
    data = islands().assign(noise=np.random.default_rng(1).random(900))
    probabilities = pd.DataFrame(np.eye(3)[np.arange(900) % 3] * 0.7 + 0.1, columns=list("abc"))
    truth = np.where(data["x"] > 10, "b", probabilities.idxmax(axis=1))
    views = (
        pc.Scatter(data, "x", "y", n_clusters=3, hover="noise"),
        pc.GroupMap(probabilities, data=data, truth=truth, hover="noise"),
    )
    for view in views:
        view.save(tmp_path / "some.html")
        text = all_text(tmp_path / "some.html")
        assert "so it knows only 'noise'" in text
        assert "No saved column sets" in text
        assert "No column sets" not in text
        view.label = True
        view.save(tmp_path / "all.html")
        assert "knows only" not in all_text(tmp_path / "all.html")
