"""Groups under one fit: the numbers against a plain computation, and chance against shuffles."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.cli import main
from perclust_widget.models.clustering.differences import compare_groups
from perclust_widget.perception.group_cells import GroupCells
from tests.views.scatter.test_lazy import ENGINES, each_engine

X, Y = "bill_length_mm", "bill_depth_mm"


@pytest.fixture(scope="module")
def data():
    return pc.datasets.penguins()


def shifted(n, seed=0):
    rng = np.random.default_rng(seed)
    group = rng.choice(["a", "b", "c"], n, p=[0.6, 0.3, 0.1])
    x, y = rng.normal(size=(2, n))
    table = pd.DataFrame({"x": x + (group == "c"), "y": y, "g": group, "w": rng.random(n) * 9})
    return table.assign(g=table.g.mask(np.arange(n) % 50 == 0), n=np.arange(n) % 3)


def matrix(view, column):
    return view.differences()[column].to_numpy().reshape(-1, len(view.picture.clusters.numbers))


@pytest.mark.parametrize("options", [{}, {"hard": True}, {"color": "species"}])
def test_the_table_follows_the_formula(data, options):
    view = pc.Scatter(data, X, Y, facet="sex", **options)
    rows = data.dropna(subset=[X, Y])
    p = pd.DataFrame(view.model.predict_proba(rows[view.picture.rows.column_names]))
    p = p[view.picture.clusters.numbers]
    by_group = p.groupby(rows.sex.astype(object).fillna("~").to_numpy())
    n = by_group.size().to_numpy()[:, None]
    z = (by_group.mean() - p.mean()) / np.sqrt(p.var().to_numpy() / n * (1 - n / len(p)))
    assert list(view.differences()) == ["group", "cluster", "share", "expected", "z"]
    np.testing.assert_allclose(matrix(view, "share"), by_group.mean(), atol=1e-9)
    np.testing.assert_allclose(matrix(view, "expected")[0], p.mean(), atol=1e-9)
    np.testing.assert_allclose(matrix(view, "z"), z, atol=1e-6)
    assert view.picture.marks.facets.labels[-1] == "missing"
    assert view.differences().group.isna().sum() == p.shape[1]


def test_weighted_z_counts_the_standard_deviations_of_real_shuffles():
    table = shifted(300).dropna()
    view = pc.Scatter(table, "x", "y", facet="g", weight="w", n_clusters=4)
    p = view.model.predict_proba(table[["x", "y"]])
    w = table.w.to_numpy()
    is_c = (table.g == "c").to_numpy()
    np.testing.assert_allclose(matrix(view, "share")[2], np.average(p[is_c], 0, w[is_c]))
    excess = w[:, None] * (p - np.average(p, 0, w))
    shuffles = np.random.default_rng(0).permuted(np.tile(is_c, (20_000, 1)), axis=1) @ excess
    np.testing.assert_allclose(matrix(view, "z")[2], is_c @ excess / shuffles.std(axis=0), 0.02)
    scaled = pc.Scatter(table.assign(w=w * 1e90), "x", "y", facet="g", weight="w", n_clusters=4)
    np.testing.assert_allclose(matrix(scaled, "z"), matrix(view, "z"), atol=1e-4)


@pytest.mark.parametrize(
    ("sizes", "options"),
    [
        ([1, 1], {}),
        ([1] * 24, {"hard": True, "n_clusters": 30}),
        ([95, 4, 1], {"n_clusters": 20}),
        ([1] * 6, {"weight": "w"}),
    ],
)
def test_random_groups_are_rarely_marked(sizes, options):
    rng = np.random.default_rng(1)
    table = {"x": rng.lognormal(size=400), "y": rng.normal(size=400), "w": rng.lognormal(0, 2, 400)}
    picture = pc.Scatter(table, "x", "y", **options).picture
    groups = np.repeat(np.arange(len(sizes)), np.multiply(sizes, 400) // sum(sizes))
    groups = np.resize(groups, 400)
    alarms = 0
    for _ in range(500):
        shuffled = rng.permutation(groups)
        rows = picture.rows
        cells = GroupCells.of_rows(rows.problem.points, shuffled, rows.weights, len(sizes))
        alarms += compare_groups(picture.clusters, cells).verdict.any()
    assert alarms <= 0.02 * 500


def test_a_planted_shift_is_marked_and_its_absence_is_said():
    view = pc.Scatter(shifted(3_000), "x", "y", facet="g", n_clusters=6)
    marked = view.differences(marked_only=True).query("group == 'c'")
    centers = view.to_frame().x[marked.cluster].to_numpy()
    assert len(marked) >= 3
    assert ((centers > 0) == (marked.z > 0)).all()
    assert view.picture.scene.facets.most_unlike == 2
    assert "beyond chance" in view.picture.scene.status.facts[-1]
    view.facet = "n"
    assert view.differences(marked_only=True).empty
    assert view.differences().group.tolist()[::6] == [0, 1, 2]
    assert view.picture.scene.status.notes == ["no difference between the groups is beyond chance"]


def test_panels_share_one_fit_and_one_scale(data):
    view = pc.Scatter(data, X, Y, selected=[2])
    model = view.model
    view.facet = "species"
    assert view.model is model
    assert view.selected == [2]
    panels = view.picture.scene.facets.panels
    for panel, share in zip(panels, matrix(view, "share"), strict=True):
        np.testing.assert_allclose(panel.layout.radius**2, share * panels[0].layout.unit ** 2)


def test_a_pie_shows_its_own_groups_mix(data):
    view = pc.Scatter(data, X, Y, facet="island", color="species")
    torgersen = view.picture.scene.facets.panels[2]  # only Adelie penguins live there
    assert set(torgersen.slices.color.tolist()) == {0}


def test_clusters_made_by_the_facet_itself_get_a_warning(data):
    view = pc.Scatter(data, X, Y, facet="species", color="species")
    [warning] = view.picture.scene.status.warnings
    assert "bound to differ" in warning.text
    view.update(**warning.remedies[0].options)
    assert view.picture.scene.status.warnings == []


@each_engine
@pytest.mark.parametrize("options", [{"facet": "g"}, {"facet": "n", "weight": "w"}])
def test_an_engine_gives_the_same_differences(engine, options):
    table = shifted(8_000)
    lazy, eager = (pc.Scatter(t, "x", "y", n_clusters=5, **options) for t in (engine(table), table))
    assert lazy.picture.marks.facets.labels == eager.picture.marks.facets.labels
    assert lazy.picture.marks.facets.n_rows == eager.picture.marks.facets.n_rows
    np.testing.assert_allclose(matrix(lazy, "z"), matrix(eager, "z"), atol=0.03)
    with pytest.raises(ValueError, match="makes more than 24 groups"):
        lazy.facet = "x"


def test_cells_keep_the_groups_apart():
    table = shifted(320_000)
    view = pc.Scatter(table, "x", "y", facet="g", n_clusters=5, classes={"g": ["c"]})
    marks = view.picture.marks
    np.testing.assert_allclose(np.bincount(marks.facets.group, marks.counts), marks.facets.n_rows)
    lit = view.picture.rows.greatest_at_marks(view.membership)
    np.testing.assert_array_equal(lit > 0, marks.facets.group == 2)
    p = view.model.predict_proba(table.query("g == 'c'")[["x", "y"]])
    np.testing.assert_allclose(matrix(view, "share")[2], p.mean(axis=0), atol=2e-4)


def test_the_chosen_group_survives_code_and_goes_with_its_column(data):
    view = pc.Scatter(data, X, Y, facet="year", facet_style="differences", facet_group=2008.0)
    assert view.facet_group == "2008"
    names = {"data": data}
    exec(view.to_code(), names)
    assert names["view"].option_values() == view.option_values()
    view.facet = "sex"
    assert view.facet_group is None


def test_odd_groups_have_labels_of_their_own():
    table = {"x": [1, 2, 3, 4], "g": ["missing", None, "a", "a"], "one": [7] * 4}
    view = pc.Scatter(table, "x", "x", facet="g")
    assert len(set(view.picture.marks.facets.labels)) == 3
    view.facet = "one"
    assert (view.differences().z == 0).all()
    assert "nothing to compare" in view.picture.scene.status.notes[0]


def test_long_whole_numbers_are_not_taken_for_one_group():
    table = pd.DataFrame({"x": [1, 2, 3], "run": 2**60 + np.arange(3)})
    view = pc.Scatter(table, "x", "x", facet="run", n_clusters=1)
    assert view.differences().group.tolist() == table.run.tolist()
    with pytest.raises(ValueError, match="Cast it to text"):
        pc.Scatter(ENGINES["polars"](table), "x", "x", facet="run")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"facet": "speces"}, "facet: the table has no column.*'species'"),
        ({"facet": "body_mass_g"}, r"makes 94 groups, but at most 24.*pd\.qcut"),
        ({"facet_group": "Gento"}, "no group 'Gento'.*'Gentoo'"),
        ({"facet_group": 1}, "no group 1"),
        ({"facet_group": ["Gentoo"]}, "one value"),
        ({"facet": None, "facet_group": "Gentoo"}, "no column as facet="),
        ({"facet_style": "diff"}, "'differences'"),
    ],
)
def test_a_refusal_changes_nothing(data, options, message):
    view = pc.Scatter(data, X, Y, facet="species")
    before = view.get_state()
    with pytest.raises(ValueError, match=message):
        view.update(**options)
    assert view.get_state() == before


def test_differences_need_a_facet(data):
    with pytest.raises(ValueError, match="facet="):
        pc.Scatter(data, X, Y).differences()


def test_a_chart_has_each_groups_rows_and_shares(data):
    view = pc.Scatter(data, X, Y, facet="species", selected=[1])
    spec = view.to_altair().to_dict()
    panels = spec["hconcat"][0]["concat"]
    [selection] = spec["params"]
    for panel, n_rows, shares in zip(panels, [151, 68, 123], matrix(view, "share"), strict=True):
        tables = [spec["datasets"][layer["data"]["name"]] for layer in panel["layer"]]
        assert len(tables[0]) == n_rows
        assert any(layer.get("name") in selection["views"] for layer in panel["layer"])
        discs = next(pd.DataFrame(each) for each in tables if "verdict" in each[0])
        np.testing.assert_allclose(discs.sort_values("cluster").weight, shares, 1e-4)


@pytest.mark.slow
def test_the_command_draws_the_differences(data, tmp_path):
    data.to_csv(tmp_path / "in.csv", index=False)
    flags = ["--facet", "species", "--facet-style", "differences", "--facet-group", "Gentoo"]
    assert not main(["scatter", str(tmp_path / "in.csv"), X, Y, *flags, "-o", f"{tmp_path}/a.svg"])
    assert "species: Gentoo, against all rows" in (tmp_path / "a.svg").read_text("utf-8")
