import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import perclust_widget as pc


def unit(X):
    low, high = np.nanmin(X, axis=0), np.nanmax(X, axis=0)
    return lambda values: (values - low) / (high - low)


def assert_fixed_point(model, X):
    """Labels are the nearest centres, and centres their clusters' medians."""
    scale = unit(X)
    gaps = np.nansum(np.abs(scale(X)[:, None] - scale(model.cluster_centers_)), axis=2)
    np.testing.assert_allclose(gaps[np.arange(len(X)), model.labels_], gaps.min(axis=1), atol=1e-12)
    assert model.distortion_ == pytest.approx(gaps.min(axis=1).mean())
    for cluster, center in enumerate(model.cluster_centers_):
        medians = np.nanmedian(X[model.labels_ == cluster], axis=0)
        np.testing.assert_allclose(center, medians, atol=1e-9)


def blobs(n_rows, n_axes, gaps=0.0):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(n_rows, n_axes)) + 3 * rng.normal(size=(4, n_axes))[np.arange(n_rows) % 4]
    X[:, 1:][rng.random((n_rows, n_axes - 1)) < gaps] = np.nan
    return X * 10.0 ** (np.arange(n_axes) % 3)


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_best_of_all_partitions_of_a_small_table(seed):
    X = np.random.default_rng(seed).random((9, 3))
    points = unit(X)(X)
    sides = (np.array([True, *rest]) for rest in itertools.product([True, False], repeat=8))
    best = min(
        sum(np.abs(part - np.median(part, axis=0)).sum() for part in (points[s], points[~s]))
        for s in sides
        if not s.all()
    )
    assert pc.KMedians(2).fit(X).distortion_ == pytest.approx(best / 9)


@pytest.mark.parametrize(("n_rows", "gaps"), [(300, 0), (300, 0.3), (25_000, 0), (70_000, 0.2)])
def test_centers_are_true_medians_of_all_rows(n_rows, gaps):
    X = blobs(n_rows, 6, gaps)
    model = pc.KMedians(4, missing="partial", resolution=None).fit(X)
    assert_fixed_point(model, X)
    np.testing.assert_array_equal(model.predict(X[:50]), model.labels_[:50])


def test_weights_count_as_repeats():
    X, weights = blobs(120, 4, 0.1), np.random.default_rng(1).integers(0, 4, 120)
    weighted = pc.KMedians(3, missing="partial").fit(X, sample_weight=weights)
    repeated = pc.KMedians(3, missing="partial").fit(X.repeat(weights, axis=0))
    np.testing.assert_allclose(weighted.cluster_centers_, repeated.cluster_centers_)
    assert weighted.distortion_ == pytest.approx(repeated.distortion_)


def test_a_large_weighted_table_gets_its_weighted_median():
    X, weights = blobs(110_000, 4), np.random.default_rng(1).integers(1, 4, 110_000)
    weights[X[:, 0] > 0] *= 3
    center = pc.KMedians(1).fit(X, sample_weight=weights).cluster_centers_[0]
    np.testing.assert_allclose(center, np.median(X.repeat(weights, axis=0), axis=0), atol=1e-9)


@pytest.mark.parametrize("row", range(6))
def test_defaults_reach_the_best_known_distortion(reference, row):
    known = pd.read_csv(reference / "reference/kmedians_best_known.csv").iloc[row]
    table = pd.read_csv(reference / "tables" / known["table"]).select_dtypes("number")
    if known["columns"].startswith("first"):
        table = table.iloc[:, : int(known["columns"].split()[1])]
    found = pc.KMedians(int(known["k"])).fit(table).distortion_
    assert found <= 1.003 * known["mean_manhattan_distortion"]


def test_few_distinct_rows_and_a_constant_column():
    model = pc.KMedians(5).fit([[0, 7], [0, 7], [4, 7]])
    assert model.distortion_ == 0
    assert sorted(model.weights_[model.weights_ > 0]) == pytest.approx([1 / 3, 2 / 3])
    assert set(model.cluster_centers_[:, 1]) == {7}


def test_a_cluster_with_no_value_on_an_axis_still_has_a_finite_center():
    model = pc.KMedians(3, missing="partial").fit([[0, np.nan], [5, 1], [9, 3]])
    assert np.isfinite(model.cluster_centers_).all()
    assert model.distortion_ == 0


def test_it_clones_pickles_and_fits_on_a_grid():
    X = blobs(200, 2)
    model = clone(pc.KMedians(4, missing="partial")).fit(X)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(model)).predict(X), model.labels_)
    gridded = pc.KMedians(4, resolution=200).fit(X)
    assert gridded.distortion_ == pytest.approx(model.distortion_, rel=0.02)


@pytest.mark.parametrize(
    ("options", "X", "message"),
    [
        ({}, [[0, 1], [np.nan, 2]], "column 0 holds NaN"),
        ({"missing": "partial"}, [[0, 1], [np.inf, 2]], "column 0 holds infinity"),
        ({"missing": "partial"}, [[0, 1], [np.nan, np.nan]], "every value is missing in 1 row"),
        ({"missing": "partial"}, [[0, np.nan], [1, np.nan]], "column 1 is missing in every row"),
        ({"missing": "partial", "resolution": 8}, [[0, 1]], "resolution must be"),
        ({"missing": "partail"}, [[0, 1]], "Did you mean 'partial'"),
    ],
)
def test_bad_input_is_named(options, X, message):
    with pytest.raises(ValueError, match=message):
        pc.KMedians(2, **options).fit(X)
