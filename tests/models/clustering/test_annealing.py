import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.models.clustering.rate import model_for_rate

RAW_SQUARES = {"distortion": "sqeuclidean", "normalize": None}


def largest_variance(X):
    return np.linalg.eigvalsh(np.cov(X.T, bias=True)).max()


def four_groups():
    centers = np.array([[0, 0], [0, 8], [40, 0], [40, 4]]).repeat(100, axis=0)
    return centers + np.random.default_rng(0).normal(size=(400, 2)) * 0.2


@pytest.mark.parametrize("n", [1500, 40_000])
def test_a_gaussian_first_splits_where_rose_says(n):
    X = np.random.default_rng(0).normal(size=(n, 2)) @ [[2, 1], [0, 1]]
    critical = 1 / (2 * largest_variance(X))
    curve = pc.anneal(X, critical * np.array([0.5, 0.97, 1.1]), n_clusters=2, **RAW_SQUARES)
    assert curve.n_clusters.tolist() == [1, 1, 2]
    assert curve.rates[1] == 0 < curve.rates[2]
    assert curve.critical_betas[0] == pytest.approx(critical, rel=2e-3)


def test_later_splits_follow_each_clusters_own_variance():
    X = four_groups()
    curve = pc.anneal(X, [1], n_clusters=4, **RAW_SQUARES)
    expected = [1 / (2 * largest_variance(part)) for part in (X, X[:200], X[200:])]
    np.testing.assert_allclose(curve.critical_betas, expected, rtol=1e-3)


@pytest.mark.parametrize("distortion", ["euclidean", "sqeuclidean", "manhattan"])
def test_rate_is_bought_with_distortion(distortion):
    X = four_groups()
    curve = pc.anneal(X, np.geomspace(0.01, 300, 12), n_clusters=4, distortion=distortion)
    assert np.diff(curve.rates).min() > -1e-6
    assert np.diff(curve.distortions).max() < 1e-6
    assert curve.rates[[0, -1]] == pytest.approx([0, 2], abs=1e-3)
    assert curve.to_frame()["n_clusters"].iloc[-1] == len(set(curve[-1].predict(X))) == 4


@pytest.mark.parametrize("model", [pc.SoftClustering, pc.HardClustering])
def test_an_annealed_fit_finds_what_a_direct_one_does(model):
    X = four_groups()
    assert model(4, init="annealed").fit(X).objective_ == pytest.approx(
        model(4).fit(X).objective_, rel=1e-4
    )


@pytest.mark.parametrize("betas", [[], [2, 1], [0, 1], 5])
def test_bad_betas(betas):
    with pytest.raises(ValueError, match="betas"):
        pc.anneal([[0], [1]], betas)


@pytest.mark.parametrize("rate", [0, 1.5, 4])
def test_the_beta_for_a_rate(rate):
    X = np.random.default_rng(0).normal(size=(500, 2))
    template = pc.SoftClustering(5)
    problem = template.prepare(X, None)[0]
    found = model_for_rate(template, problem, rate, None).fit(X)
    assert pc.info.mutual_information(found.predict_proba(X)) == pytest.approx(rate, abs=0.02)
    with pytest.raises(ValueError, match=r"5 clusters spend at most 2\.\d+ bits"):
        model_for_rate(template, problem, 3, 5)
    with pytest.raises(ValueError, match=r"below 8\.97 bits"):
        model_for_rate(template, problem, 12, None)
