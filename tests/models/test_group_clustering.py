"""Histogram clustering, pairwise clustering, and what feeds them or stands beside them."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist, pdist
from scipy.special import rel_entr, softmax
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score

import perclust_widget as pc
from perclust_widget.models.sammon import _stress


def planted_counts(n_rows=120, n_groups=5, n_bins=30, seed=0):
    rng = np.random.default_rng(seed)
    topics, groups = rng.dirichlet(np.ones(n_bins), n_groups), rng.integers(n_groups, size=n_rows)
    return rng.multinomial(rng.integers(60, 200, n_rows), topics[groups]), groups


def planted_blocks(n_objects=90, n_groups=4, seed=0):
    """Noisy blocks, far from any metric."""
    rng = np.random.default_rng(seed)
    groups = rng.integers(n_groups, size=n_objects)
    upper = np.triu(2 * rng.random((n_objects, n_objects)) + (groups[:, None] != groups), 1)
    return upper + upper.T, groups


CASES = [(pc.HistogramClustering, planted_counts), (pc.PairwiseClustering, planted_blocks)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("kind", "plant"), CASES)
def test_planted_groups_are_recovered_softly(kind, plant, seed):
    data, groups = plant(seed=seed)
    model = clone(kind(groups.max() + 1)).fit(data)
    assert adjusted_rand_score(groups, model.labels_) == 1
    assert 0.7 < model.memberships_.max(axis=1).mean() < 0.995


@pytest.mark.parametrize("factor", [0.01, 0.3, 0.5, 1, 30, 1e6])
@pytest.mark.parametrize(("kind", "plant"), CASES)
def test_the_objective_never_rises_at_fixed_beta(kind, plant, factor):
    data, _ = plant()
    model = kind(7, factor * kind(7).fit(data).beta_).fit(data)
    assert (np.diff(model.history_) <= 1e-12).all()
    np.testing.assert_allclose(model.memberships_.sum(axis=1), 1)
    np.testing.assert_array_equal(model.weights_ > 0, model.merged_into_ == np.arange(7))
    if factor == 0.01:
        assert model.weights_.tolist() == [pytest.approx(1), 0, 0, 0, 0, 0, 0]


@pytest.mark.parametrize(("kind", "plant"), CASES)
def test_many_equally_distant_groups_do_not_melt_together(kind, plant):
    data, groups = plant(500, 14)
    assert adjusted_rand_score(groups, kind(14).fit_predict(data)) > 0.99


def test_close_groups_stay_apart_beside_far_ones():
    rng = np.random.default_rng(0)
    groups = np.arange(100) % 5
    points = np.array([0, 1, 30, 60, 90])[groups, None] + 0.05 * rng.normal(size=(100, 2))
    model = pc.PairwiseClustering(5).fit(cdist(points, points))
    assert adjusted_rand_score(groups, model.labels_) == 1


def test_histograms_meet_the_conditions_of_the_optimum():
    counts, _ = planted_counts()
    model = pc.HistogramClustering(5, tol=1e-14).fit(counts)
    shares, mass = counts / counts.sum(axis=1, keepdims=True), counts.sum(axis=1) / counts.sum()
    kl = rel_entr(shares[:, None], model.cluster_centers_).sum(axis=2)
    expected = softmax(np.log(model.weights_) - model.beta_ * kl, axis=1)
    np.testing.assert_allclose(model.memberships_, expected, atol=1e-10)
    pooled = model.memberships_.T @ counts
    np.testing.assert_allclose(model.cluster_centers_, pooled / pooled.sum(1)[:, None], atol=1e-6)
    assert model.rate_ == pytest.approx(pc.info.mutual_information(mass[:, None] * expected), 1e-5)
    np.testing.assert_array_equal(model.predict(3 * counts), model.labels_)


def test_sparse_counts_and_weights_are_what_they_seem():
    counts, _ = planted_counts(n_bins=400)
    dense = pc.HistogramClustering(5).fit(counts).memberships_
    thin = pc.HistogramClustering(5).fit(sparse.coo_matrix(counts)).memberships_
    np.testing.assert_allclose(thin, dense, atol=1e-6)
    shares = counts / counts.sum(axis=1, keepdims=True)
    weighted = pc.HistogramClustering(5).fit(shares, sample_weight=counts.sum(axis=1))
    np.testing.assert_allclose(weighted.memberships_, dense, atol=1e-6)


def test_more_objects_than_are_annealed():
    counts, groups = planted_counts(110_000)
    assert adjusted_rand_score(groups, pc.HistogramClustering(5).fit_predict(counts)) > 0.999
    blocks, groups = planted_blocks(1_300)
    assert adjusted_rand_score(groups, pc.PairwiseClustering(4).fit_predict(blocks)) == 1


def test_pairwise_on_squared_distances_is_soft_k_means():
    points = pc.datasets.iris().iloc[:, :4].to_numpy()
    model = pc.PairwiseClustering(3, 2, tol=1e-14).fit(cdist(points, points, "sqeuclidean"))
    centers = model.memberships_.T @ points / model.memberships_.sum(axis=0)[:, None]
    expected = softmax(np.log(model.weights_) - 2 * cdist(points, centers, "sqeuclidean"), axis=1)
    np.testing.assert_allclose(model.memberships_, expected, atol=1e-5)


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_pairwise_ignores_the_unit(scale):
    blocks, _ = planted_blocks()
    plain, scaled = (pc.PairwiseClustering(4).fit(blocks * s).memberships_ for s in (1, scale))
    np.testing.assert_allclose(scaled, plain, atol=1e-6)


@pytest.mark.parametrize(
    ("kind", "data", "remaining"),
    [
        (pc.HistogramClustering, [[1, 2], [2, 4], [3, 6]], 1),
        (pc.HistogramClustering, [[1, 0], [0, 1], [0, 1]], 2),
        (pc.HistogramClustering, [[3]], 1),
        (pc.PairwiseClustering, np.zeros((3, 3)), 1),
        (pc.PairwiseClustering, [[0, 0, 1], [0, 0, 1], [1, 1, 0]], 2),
        (pc.PairwiseClustering, [[0]], 1),
    ],
)
def test_fewer_distinct_objects_than_clusters(kind, data, remaining):
    model = kind(4).fit(data)
    assert model.memberships_.shape == (len(data), 4)
    assert len(set(model.labels_)) == np.count_nonzero(model.weights_) == remaining


@pytest.mark.parametrize("method", [pc.PairwiseClustering(2).fit, pc.sammon])
def test_bad_dissimilarities(method):
    for matrix, message in [
        (np.ones((3, 2)), r"must be square.*\(3, 2\)"),
        (np.ones(3), "squareform"),
        ([[0, -1], [1, 0]], "found -1 at row 0, column 1"),
        ([[0, 1], [np.nan, 0]], "found NaN at row 1, column 0"),
        ([[1, 0.2], [0.2, 1]], "similarities"),
        (sparse.eye(3), "must be dense"),
        (pd.DataFrame([[1, 0], [0, 1]], ["a", "b"], ["b", "a"]), "different orders"),
        (np.broadcast_to(0.0, (10**5, 10**5)), r"at most \d+,000 objects.*found 100,000"),
    ]:
        with pytest.raises(ValueError, match=message):
            method(matrix)
    with pytest.warns(UserWarning, match="not symmetric"):
        method([[0, 1], [3, 0]])


def test_bad_counts():
    with pytest.raises(ValueError, match="found -2 at row 2, column 1"):
        pc.HistogramClustering(2).fit(sparse.csr_matrix([[1, 0], [0, 0], [0, -2]]))
    with pytest.raises(ValueError, match="row 1 is all zero"):
        pc.HistogramClustering(2).fit(sparse.csr_matrix([[1, 0], [0, 0]]))
    with pytest.raises(ValueError, match="Drop the rarest bins"):
        pc.HistogramClustering(30).fit(sparse.eye(2, 10**6))
    with pytest.raises(ValueError, match="beta must be a finite number above 0"):
        pc.HistogramClustering(2, beta=0).fit([[1, 2]])


def test_sammon_recovers_a_plane_with_repeated_points():
    points = np.random.default_rng(0).random((250, 2))[np.r_[:250, 3, 3, 9]] * 1e6
    places = pc.sammon(cdist(points, points))
    np.testing.assert_allclose(pdist(places), pdist(points), atol=100)
    np.testing.assert_array_equal(places[3], places[251])
    assert not pc.sammon(np.zeros((3, 3))).any()


def test_sammon_ends_at_a_minimum_of_its_stress():
    points = np.random.default_rng(0).normal(size=(40, 5))
    given, places = pdist(points), pc.sammon(cdist(points, points))

    def stress(at):
        return ((pdist(at) - given) ** 2 / given).sum() / given.sum()

    nudges = 1e-3 * np.eye(80).reshape(-1, 40, 2)
    assert min(stress(places + sign * h) for h in nudges for sign in (1, -1)) > stress(places)


def test_sammons_gradient_matches_finite_differences():
    places, (targets, _) = np.random.default_rng(0).normal(size=(9, 2)), planted_blocks(9)
    steps = 1e-6 * np.eye(18).reshape(-1, 9, 2)
    ends = np.array(
        [[_stress(places + s * h, targets, targets)[0] for s in (1, -1)] for h in steps]
    )
    gradient = _stress(places, targets, targets)[1].ravel()
    np.testing.assert_allclose(gradient, (ends[:, 0] - ends[:, 1]) / 2e-6, atol=1e-5)


@pytest.mark.parametrize(("scale", "orientation"), [(0, 0), (1, 1), (2, 2), (1, 3)])
def test_a_grating_excites_its_own_filter(scale, orientation):
    down, across = np.mgrid[:96, :80]
    angle, wavelength = np.pi * orientation / 4, 4 * 2**scale
    grating = np.sin(2 * np.pi * (across * np.cos(angle) - down * np.sin(angle)) / wavelength + 1)
    counts = pc.gabor_histograms([grating]).reshape(3, 4, 40)
    assert (counts.sum(axis=2) == 96 * 80).all()
    assert np.unravel_index((counts @ np.arange(40)).argmax(), (3, 4)) == (scale, orientation)
    # A sine of unit variance answers with half its amplitude: √2 / 2.
    assert counts[scale, orientation].argmax() == int(40 * np.sqrt(np.sqrt(0.5) / 0.8))


def test_images_in_any_form_give_the_same_histograms(tmp_path):
    from PIL import Image

    image = pc.datasets.textures().images[70]
    Image.fromarray(image).convert("P").save(tmp_path / "grass.png")
    forms = [image, image / 255 + 3, np.dstack([image] * 3), tmp_path / "grass.png"]
    counts = pc.gabor_histograms(forms)
    assert np.abs(counts - counts[0]).max() <= 2
    assert pc.gabor_histograms([np.ones((8, 8))])[0, ::40].tolist() == [64] * 12
    for images, message in [
        (image, "single image"),
        ([image, image * np.nan], r"images\[1\] holds NaN"),
        ([], "empty"),
        (np.dstack([image] * 3), "one colour image"),
    ]:
        with pytest.raises(ValueError, match=message):
            pc.gabor_histograms(images)


def test_brodatz_textures(reference):
    paths = sorted((reference / "textures/brodatz").glob("*.png"))
    counts = pc.gabor_histograms(paths)
    seven, ten = (pc.HistogramClustering(k).fit(counts) for k in (7, 10))
    assert adjusted_rand_score([path.name.split("_")[0] for path in paths], seven.labels_) >= 0.8
    assert pc.GroupEmbedding().fit(ten).kl_divergence_ < 0.031
    assert min(model.memberships_.max(axis=1).mean() for model in (seven, ten)) > 0.7
