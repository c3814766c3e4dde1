"""Awkward and bad input to the estimators."""

import numpy as np
import pytest

import perclust_widget as pc
from tests.models.groups import three_groups

each_model = pytest.mark.parametrize("model", [pc.SoftClustering, pc.HardClustering])
each_distance = pytest.mark.parametrize("distortion", ["euclidean", "sqeuclidean", "manhattan"])


def recovers(labels, group):
    return len(set(zip(labels, group, strict=True))) == len(set(labels)) == 3


@each_distance
@pytest.mark.parametrize("n", [90, 20_000])
def test_beta_from_tiny_to_huge(distortion, n):
    X, _ = three_groups(n)
    fits = [
        pc.SoftClustering(6, beta=10.0**p, distortion=distortion).fit(X) for p in range(-9, 10, 3)
    ]
    for fit in fits:
        np.testing.assert_allclose(fit.predict_proba(X).sum(axis=1), 1)
        assert 0 <= fit.rate_ <= np.log2(6)
    assert fits[0].weights_.tolist() == [1, 0, 0, 0, 0, 0]
    assert fits[0].rate_ == 0
    assert fits[-1].rate_ == pytest.approx(pc.info.entropy(fits[-1].weights_), abs=1e-3)


@each_model
@each_distance
@pytest.mark.parametrize("rows", [[[3.0, 4.0]], [[3.0, 4.0]] * 9000, [[3.0, 4.0], [5.0, 4.0]] * 4])
def test_fewer_distinct_rows_than_clusters(model, distortion, rows):
    fitted = model(5, distortion=distortion).fit(rows)
    assert len(fitted.weights_) == 5
    np.testing.assert_allclose(fitted.cluster_centers_[fitted.labels_], rows, atol=0.1)
    assert np.count_nonzero(fitted.weights_) == len(np.unique(rows, axis=0))


@each_model
@pytest.mark.parametrize("normalize", ["minmax", "equal", None])
@pytest.mark.parametrize(("scale", "shift"), [(1e12, 0), (1e-12, 0), (1, 1e12), (1e-15, 1e-12)])
def test_very_large_and_very_small_values(model, normalize, scale, shift):
    X, group = three_groups()
    assert recovers(model(3, normalize=normalize).fit(X * scale + shift).labels_, group)


@each_model
def test_a_constant_column_changes_nothing(model):
    X, _ = three_groups()
    wider = model(3).fit(np.c_[X, np.full(len(X), 7.1)])
    assert (wider.cluster_centers_[:, 2] == 7.1).all()
    np.testing.assert_allclose(wider.cluster_centers_[:, :2], model(3).fit(X).cluster_centers_)


@each_model
@pytest.mark.parametrize("n", [90, 30_000])
@pytest.mark.parametrize("far", [1e4, -1e8, 1e12])
def test_one_far_outlier_leaves_the_rest_resolved(model, n, far):
    X, group = three_groups(n)
    labels = model(4).fit(np.r_[X, [[far, far]]]).labels_
    assert recovers(labels[:-1], group)


@each_model
def test_input_is_left_unchanged(model):
    X, weights = three_groups()[0], np.arange(90.0)
    X.flags.writeable = weights.flags.writeable = False
    assert model(3, normalize=None).fit(X, sample_weight=weights).weights_.sum() == pytest.approx(1)


@each_model
@pytest.mark.parametrize(
    ("options", "X", "weights", "message"),
    [
        ({}, np.empty((0, 2)), None, "empty"),
        ({}, [1, 2, 3], None, "2-D"),
        ({}, [[1, 2], [3, np.nan]], None, "column 1 holds NaN or infinity in 1 row"),
        ({}, {"a": [1, np.inf]}, None, "column 'a' holds NaN or infinity"),
        ({}, {"a": ["p", "q"]}, None, "column 'a' holds text"),
        ({}, [[-1e308], [1e308]], None, "too wide"),
        ({}, [[1], [2]], [1, -2], "sample_weight.*-2.0 at position 1"),
        ({}, [[1], [2]], [0, 0], "zero in every row"),
        ({}, [[1], [2]], [1], "each of the 2 rows"),
        ({"n_clusters": 0}, [[1]], None, "n_clusters"),
        ({"n_clusters": 2.5}, [[1]], None, "whole number"),
        ({"n_clusters": 10**9}, [[1]], None, "from 1 to 2,000"),
        ({"distortion": "euclidian"}, [[1]], None, "Did you mean 'euclidean'"),
        ({"normalize": "z"}, [[1]], None, "normalize must be one of"),
        ({"resolution": 0}, [[1]], None, "resolution"),
        ({"init": [[1]]}, [[1]], None, "init needs 8 centres"),
    ],
)
def test_bad_input_is_named(model, options, X, weights, message):
    with pytest.raises(ValueError, match=message):
        model(**options).fit(X, sample_weight=weights)


@pytest.mark.parametrize("beta", [0, -1, np.nan, np.inf, "high"])
def test_bad_beta(beta):
    with pytest.raises(ValueError, match="beta must be a finite number above 0"):
        pc.SoftClustering(beta=beta).fit([[1]])


@each_model
def test_mistakes_of_use(model):
    with pytest.raises(TypeError, match="Did you mean 'n_clusters'"):
        model(n_cluster=3)
    with pytest.raises(ValueError, match="not fitted"):
        model().predict([[1]])
