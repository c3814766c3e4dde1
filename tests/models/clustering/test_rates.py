"""The rate is a few bits, however large β × distortion is beside it."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import perclust_widget as pc
from tests.models.groups import three_groups


def information(memberships, mass=1):
    return pc.info.mutual_information(memberships * np.reshape(mass, (-1, 1)))


@pytest.mark.parametrize("distortion", ["sqeuclidean", "euclidean"])
@pytest.mark.parametrize("beta", [1e8, 1e9, 2e9, 1e17, 1e18, 1e19, 1e20])
def test_soft_clustering(distortion, beta):
    X, _ = three_groups(20_000)
    fit = pc.SoftClustering(6, beta=beta, distortion=distortion).fit(X)
    assert fit.rate_ == pytest.approx(information(fit.predict_proba(X)), abs=1e-3)


@pytest.mark.parametrize("beta", [3, 1e18])
def test_histogram_clustering(beta):
    counts = np.random.default_rng(0).poisson(np.repeat(np.eye(3) * 9 + 2, [9, 20, 40], axis=0))
    fit = pc.HistogramClustering(3, beta).fit(counts)
    assert fit.rate_ == pytest.approx(information(fit.memberships_, counts.sum(axis=1)), abs=1e-9)


@pytest.mark.parametrize("beta", [3, 1e18])
def test_pairwise_clustering(beta):
    fit = pc.PairwiseClustering(3, beta).fit(squareform(pdist(three_groups(90)[0])))
    assert fit.rate_ == pytest.approx(information(fit.memberships_), abs=1e-9)
