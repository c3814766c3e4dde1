import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.views.parallel import rows as parallel_rows

IRIS = pc.datasets.iris().iloc[:, :4]


def assert_bands(view, data, quantiles=(0, 1)):
    bands, groups = view.to_frame(bands=True), data.groupby(view.model.labels_)
    np.testing.assert_array_equal(bands["rows", "count"], groups.size())
    for part, share in zip(
        ("low", "center", "high"), (quantiles[0], 0.5, quantiles[1]), strict=True
    ):
        np.testing.assert_allclose(bands.xs(part, axis=1, level=1), groups.quantile(share))


def test_bands_are_the_ranges_and_medians_of_the_k_medians_clusters():
    view = pc.Parallel(IRIS)
    np.testing.assert_array_equal(view.model.labels_, pc.KMedians(3).fit(IRIS).labels_)
    assert_bands(view, IRIS)
    view.quantiles = (0.1, 0.9)
    assert_bands(view, IRIS, (0.1, 0.9))
    view.selected = [1]
    pd.testing.assert_frame_equal(view.selected_rows(), IRIS[view.model.labels_ == 1])


def test_a_large_table_is_drawn_as_a_sample_with_exact_bands_and_counts(monkeypatch):
    monkeypatch.setattr(parallel_rows, "MAX_LINES", 100)
    monkeypatch.setattr(parallel_rows, "SAMPLED_LINES", 40)
    view = pc.Parallel(IRIS, brushes={"sepal_width": (3, None)})
    assert len(view.picture.marks.axes[0].heights) == 40
    assert view._tally["count"] == (IRIS.sepal_width >= 3).sum() == len(view.selected_rows())
    assert_bands(view, IRIS)


def test_brushes_are_a_union_on_an_axis_and_an_intersection_with_everything_else():
    data = pc.datasets.penguins().set_axis(range(1000, 1344))
    brushes = {"body_mass_g": [(3000, 3500), (5000, None)], "sex": ["female", None]}
    view = pc.Parallel(data, brushes=brushes, n_clusters=2)
    mass = data.body_mass_g
    inside = (mass.between(3000, 3500) | (mass >= 5000)) & (data.sex != "male")
    pd.testing.assert_frame_equal(view.selected_rows(), data[inside])
    view.selected = [0]
    np.testing.assert_array_equal(view.membership, inside & (view.model.labels_ == 0))
    view.columns = ["sex", "year"]
    assert view.brushes == {"sex": ["female", None]}
    view.update(brushes=None, selected=[])
    assert len(view.selected_rows()) == 0


def test_the_browser_speaks_in_numbers_and_text_and_the_traits_in_the_datas_terms():
    days = pd.date_range("2024-01-01", periods=6, tz="Europe/Paris")
    data = pd.DataFrame({7: range(6), "day": days, "kind": pd.Categorical([5, 0, 5, 9, 9, 0])})
    view = pc.Parallel(data)
    drawn = [
        {"axis": "day", "ranges": [[days[1].timestamp() * 1000, None]], "missing": False},
        {"axis": "kind", "ranges": [[0, 1]], "missing": False},
    ]
    view.set_state({"brushes": drawn, "columns": ["kind", "7", "day"], "flipped": ["7"]})
    assert view._reply["error"] is None
    assert (view.columns, view.flipped) == (["kind", 7, "day"], [7])
    assert view.brushes == {"day": [("2024-01-02T00:00:00+01:00", None)], "kind": [0, 5]}
    assert view.get_state("brushes") == {"brushes": drawn}
    assert view.selected_rows().index.tolist() == [1, 2, 5]
    scope = {"data": data}
    exec(view.to_code(), scope)
    assert scope["view"].option_values() == view.option_values()


def test_moving_and_flipping_axes_refits_nothing_and_the_model_follows_the_order():
    view = pc.Parallel(IRIS, selected=[2])
    marks, scene, labels = view._marks, view._scene, view.model.labels_
    order = list(IRIS.columns[[2, 0, 3, 1]])
    view.update(columns=order, flipped=["sepal_width"])
    assert view._marks is marks
    assert view._scene is scene
    np.testing.assert_array_equal(view.model.predict(IRIS[order].to_numpy()), labels)
    np.testing.assert_allclose(view.model.cluster_centers_, IRIS[order].groupby(labels).median())
    assert list(view.to_frame())[:4] == order


def test_bundles_of_any_arrangement_are_those_of_the_rearranged_table():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(80, 3)) ** 3, columns=list("abc"))
    view = pc.Parallel(data, ["c", "a", "b"], flipped=["a"], mode="bundles")
    found = view.picture.bundler.bundles(view.picture.arrangement)
    expected = pc.bundle_lines(data[["c", "a", "b"]].assign(a=-data.a))
    assert found.energy == pytest.approx(expected.energy, rel=1e-6)
    gaps = np.abs(found.controls - expected.controls[view.picture.rows.drawn])
    assert gaps.max() < 1e-4


def test_soft_memberships_follow_the_formula_on_the_axes_that_a_row_has():
    data = IRIS.mask(np.arange(600).reshape(150, 4) % 7 == 0)
    view = pc.Parallel(data, hard=False, beta=6, selected=[1])
    model = view.model
    gaps = np.abs(data.to_numpy()[:, None] - model.cluster_centers_)
    p = model.weights_ * np.exp(-6 * np.nansum(gaps / (data.max() - data.min()).to_numpy(), axis=2))
    p = p[:, 1] / p.sum(axis=1)
    np.testing.assert_allclose(view.membership, p, atol=1e-9)
    assert np.count_nonzero((p > 0.1) & (p < 0.9)) > 10
    drawn = view.picture.scene.fit.memberships.of(1, 150)
    np.testing.assert_allclose(drawn, p[view.picture.rows.drawn_rows], atol=0.003)


def test_means_have_a_higher_manhattan_error_than_medians():
    view = pc.Parallel(IRIS, distortion="sqeuclidean")
    means = IRIS.groupby(view.model.labels_).transform("mean")
    error = ((IRIS - means).abs() / (IRIS.max() - IRIS.min())).sum(axis=1).mean()
    errors = view.manhattan_errors
    assert errors["sqeuclidean"] == pytest.approx(error)
    assert errors["manhattan"] == pytest.approx(pc.KMedians(3).fit(IRIS).distortion_)
    assert errors["manhattan"] < errors["sqeuclidean"]


def test_awkward_columns_are_kept_or_named():
    data = pd.DataFrame(
        {
            "size": [1, 10, 100, -5, np.inf, np.nan],
            "same": [3, 3, 3, 3, 3, None],
            "word": ["a", "b", "a", "b", "a", None],
            "note": list("uvwxyz"),
            "empty": np.nan,
        }
    )
    view = pc.Parallel(data, scales={"size": "log"}, hover="note", brushes={"size": [None]})
    marks = view.picture.marks
    assert marks.left_out == {"note": "text", "empty": "no values"}
    assert (view.picture.rows.n_unplaced, sum(view.picture.rows.set_aside.values())) == (2, 1)
    assert marks.axes[1].constant == "3"
    heights = marks.axes[0].heights[np.argsort(view.picture.rows.drawn_rows)]
    assert heights.tolist() == [0, 32767, 65534, 65535, 65535]
    assert view.model.labels_[5] == -1
    assert view.selected_rows().index.tolist() == [3, 4]
    np.testing.assert_array_equal(view.model.predict(data[:4]), view.model.labels_[:4])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ["mpg", "name"]}, "'name' holds free text"),
        ({"columns": ["mpg"]}, "at least two columns.*only 'mpg'"),
        ({"columns": ["mpg", "mpg"]}, "name each once"),
        ({"columns": ["mpg", "wieght"]}, "Did you mean 'weight'"),
        ({"brushes": {"mgp": (1, 2)}}, "'mgp' is not an axis. Did you mean 'mpg'"),
        ({"brushes": {"mpg": [1, 2, 3]}}, "must be a range"),
        ({"brushes": {"mpg": (np.nan, 2)}}, "must not be NaN"),
        ({"brushes": {"origin": ["Japn"]}}, "Did you mean 'Japan'"),
        ({"brushes": [(1, 2)]}, "must be a dict"),
        ({"scales": {"origin": "log"}}, "'origin' holds categories"),
        ({"flipped": ["name"]}, "'name' is not an axis"),
        ({"color": "name"}, "color: column 'name' holds free text"),
        ({"quantiles": (0.9, 0.1)}, "must rise"),
        ({"transfer": [(0, 0), (1, 1, "red")]}, "#rrggbb"),
    ],
)
def test_a_refused_option_is_named_and_changes_nothing(cars_view, options, message):
    before = cars_view.get_state()
    with pytest.raises(ValueError, match=message):
        cars_view.update(**options)
    assert cars_view.get_state() == before


@pytest.fixture(scope="module")
def cars_view():
    return pc.Parallel(pc.datasets.cars(), n_clusters=1)


def test_too_few_or_too_many_columns():
    with pytest.raises(ValueError, match=r"only 'mpg'. Left out: 'name' \(text\)"):
        pc.Parallel(pc.datasets.cars()[["name", "mpg"]])
    with pytest.raises(ValueError, match="at most 200 axes"):
        pc.Parallel(np.zeros((2, 201)))
