"""Soft and hard clustering against definitions, closed forms and published optima."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.special import logsumexp, softmax
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import perclust_widget as pc

SCIPY_NAMES = {"euclidean": "euclidean", "sqeuclidean": "sqeuclidean", "manhattan": "cityblock"}
each_distance = pytest.mark.parametrize("distortion", SCIPY_NAMES)
each_model = pytest.mark.parametrize("model", [pc.SoftClustering, pc.HardClustering])


def cloud(seed, n=300, axes=2):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(n, axes)) + rng.uniform(0, 9, (5, axes))[rng.integers(5, size=n)]


def screen_distances(model, X):
    low, span = X.min(axis=0), np.ptp(X, axis=0)
    centers = (model.cluster_centers_ - low) / span
    return cdist((X - low) / span, centers, SCIPY_NAMES[model.distortion])


def objective_on_rows(model, X):
    exponents = -model.beta_ * screen_distances(model, X)
    return -logsumexp(exponents, b=model.weights_, axis=1).mean()


@each_distance
@pytest.mark.parametrize("axes", [1, 2, 5])
def test_soft_results_follow_their_definitions(distortion, axes):
    X = cloud(1, axes=axes)
    model = pc.SoftClustering(5, distortion=distortion).fit(X)
    d = screen_distances(model, X)
    with np.errstate(divide="ignore"):
        p = softmax(np.log(model.weights_) - model.beta_ * d, axis=1)
    np.testing.assert_allclose(model.predict_proba(X), p, atol=1e-9)
    np.testing.assert_allclose(model.weights_, p.mean(axis=0), atol=1e-4)
    assert (model.labels_ == p.argmax(axis=1)).all()
    assert model.distortion_ == pytest.approx((p * d).sum(axis=1).mean())
    assert model.rate_ == pytest.approx(pc.info.mutual_information(p))
    assert model.objective_ == pytest.approx(objective_on_rows(model, X), rel=1e-6)
    assert model.converged_


@each_model
@each_distance
def test_no_search_finds_a_better_center(model, distortion):
    X = cloud(2)
    fitted = model(4, distortion=distortion, normalize=None).fit(X)
    for center, p in zip(fitted.cluster_centers_, fitted.predict_proba(X).T, strict=True):

        def cost(c, p=p):
            return p @ cdist(X, [c], SCIPY_NAMES[distortion])[:, 0]

        best = minimize(cost, center + 0.3, method="Nelder-Mead", options={"xatol": 1e-8})
        assert cost(center) <= best.fun * (1 + 1e-6)


@each_model
def test_a_center_that_starts_on_a_row_does_not_stick(model):
    square = np.array([[0.0, 0], [0, 1], [1, 0], [1, 1]])
    fitted = model(1, init=[[0.0, 0.0]]).fit(square)
    np.testing.assert_allclose(fitted.cluster_centers_, [[0.5, 0.5]], atol=1e-4)
    # A row with more than half the weight is the geometric median.
    heavy = model(1).fit(square, sample_weight=[1, 1, 1, 3.5])
    np.testing.assert_allclose(heavy.cluster_centers_, [[1, 1]], atol=1e-12)


def test_the_papers_rule_puts_centers_at_the_means():
    X = cloud(3)
    model = pc.SoftClustering(4, beta=30, centroid="mean").fit(X)
    p = model.predict_proba(X)
    np.testing.assert_allclose(model.cluster_centers_, p.T @ X / p.sum(axis=0)[:, None], atol=1e-3)


@each_distance
@pytest.mark.parametrize("seed", range(8))
def test_the_objective_never_rises(distortion, seed):
    rng = np.random.default_rng(seed)
    X = cloud(seed, 150).round(seed % 3)
    weights, init = rng.uniform(0, 3, len(X)), X[:7]
    soft = pc.SoftClustering(7, beta=10 ** rng.uniform(0, 3), distortion=distortion, init=init)
    for model in soft, pc.HardClustering(7, distortion=distortion, init=init):
        history = model.fit(X, sample_weight=weights).history_
        assert history[-1] < history[0]
        assert np.diff(history).max() <= 1e-13


@each_model
@each_distance
@pytest.mark.parametrize(("seed", "n"), [(0, 40), (1, 200), (2, 200), (3, 3500)])
def test_weights_equal_repeated_rows(model, distortion, seed, n):
    rng = np.random.default_rng(seed)
    X, counts = cloud(seed, n), rng.integers(0, 5, n)
    weighted = model(5, distortion=distortion).fit(X, sample_weight=counts)
    repeated = model(5, distortion=distortion).fit(rng.permutation(X.repeat(counts, axis=0)))
    np.testing.assert_allclose(weighted.cluster_centers_, repeated.cluster_centers_, atol=1e-9)
    np.testing.assert_allclose(weighted.weights_, repeated.weights_, atol=1e-9)


@each_model
def test_weights_equal_repeated_rows_on_cells(model):
    X, counts = cloud(4, 30_000), np.random.default_rng(4).integers(1, 4, 30_000)
    weighted = model(6).fit(X, sample_weight=counts)
    repeated = model(6).fit(X.repeat(counts, axis=0))
    np.testing.assert_allclose(weighted.cluster_centers_, repeated.cluster_centers_, atol=1e-4)


def test_two_centers_part_at_roses_critical_beta():
    X = np.random.default_rng(0).normal(size=(2000, 2)) * [2, 1]
    critical = 1 / (2 * np.linalg.eigvalsh(np.cov(X.T, bias=True)).max())
    for factor, remaining in (0.85, 1), (1.15, 2):
        model = pc.SoftClustering(
            2, beta=factor * critical, distortion="sqeuclidean", normalize=None
        )
        assert np.count_nonzero(model.fit(X).weights_) == remaining


def test_the_lowest_number_takes_the_mass_of_a_merger():
    X = cloud(5)
    model = pc.SoftClustering(20, beta=8).fit(X)
    merged = model.weights_ == 0
    assert 1 < np.count_nonzero(~merged) < 20
    assert (model.merged_into_[merged] < np.flatnonzero(merged)).all()
    assert (model.merged_into_[~merged] == np.flatnonzero(~merged)).all()
    assert (model.weights_[model.merged_into_] > 0).all()
    assert not model.predict_proba(X)[:, merged].any()


@each_distance
def test_the_default_beta_is_soft_and_keeps_clusters_apart(distortion):
    X = cloud(6, 2000)
    model = pc.SoftClustering(20, distortion=distortion).fit(X)
    assert np.count_nonzero(model.weights_) >= 19
    assert 0.7 < model.predict_proba(X).max(axis=1).mean() < 0.95


@each_distance
@pytest.mark.parametrize("axes", [2, 4])
def test_cells_agree_with_rows(distortion, axes):
    X = cloud(7, 15_000, axes)
    cells = pc.SoftClustering(12, beta=60, distortion=distortion).fit(X)
    rows = pc.SoftClustering(12, beta=60, distortion=distortion, resolution=None).fit(X)
    assert objective_on_rows(cells, X) == pytest.approx(objective_on_rows(rows, X), rel=0.005)
    assert cells.objective_ == pytest.approx(objective_on_rows(cells, X), rel=0.005)


@each_model
@each_distance
def test_labels_of_many_rows_are_exact(model, distortion):
    X = cloud(8, 120_000)
    fitted = model(25, distortion=distortion).fit(X)
    cost = screen_distances(fitted, X)
    if model is pc.SoftClustering:
        with np.errstate(divide="ignore"):
            cost = fitted.beta_ * cost - np.log(fitted.weights_)
    assert (fitted.labels_ == cost.argmin(axis=1)).all()


def test_hard_clustering_reaches_the_published_optima(reference):
    bounds = pd.read_csv(reference / "reference/sse_upper_bounds.csv")
    assert len(bounds) == 8
    for name, _, k, bound in bounds.itertuples(index=False):
        X = pd.read_csv(reference / f"clustering/{name}.csv.gz")[["x", "y"]].to_numpy(float)
        model = pc.HardClustering(k, distortion="sqeuclidean", normalize="equal").fit(X)
        assert ((X - model.cluster_centers_[model.labels_]) ** 2).sum() <= 1.002 * bound, name


@each_model
def test_scikit_learn_can_clone_and_chain(model):
    X = cloud(9)
    original = model(3, distortion="manhattan")
    assert clone(original).get_params() == original.get_params()
    pipeline = make_pipeline(StandardScaler(), original).fit(X)
    assert (pipeline.predict(X) == original.labels_).all()
    assert repr(original) == f"{model.__name__}(n_clusters=3, distortion='manhattan')"


def test_new_rows_are_matched_by_column_name():
    table = pd.DataFrame(cloud(10), columns=["a", "b"])
    model = pc.HardClustering(4).fit(table)
    assert (model.predict(table.assign(c="text")[["c", "b", "a"]]) == model.labels_).all()
    with pytest.raises(ValueError, match="'a', 'b'"):
        model.predict(table.rename(columns={"b": "z"}))
