"""Known optima on the bundled data, so that these tests need no folder of reference data."""

import pytest

import perclust_widget as pc

#: The least sums of squares on Fisher's irises that 300 restarts of scikit-learn's KMeans find.
IRIS_SUMS_OF_SQUARES = {2: 152.348, 3: 78.8514, 4: 57.2285, 5: 46.4462}

#: The entropies, in bits, of the optimal summary trees of Flare that Karloff and Shirley published
#: with their R package summarytrees ("Maximum Entropy Summary Trees", 2013), by number of nodes.
FLARE_ENTROPIES = {
    3: 0.993597389,
    5: 1.804261587,
    10: 2.917437229,
    15: 3.435828555,
    20: 3.779532067,
    30: 4.333658481,
    40: 4.791500957,
    50: 5.173905202,
}

#: Not published: Flare's optima with 5, 20 and 50 nodes, by criterion and β. They come from a
#: separate dynamic program, which agrees with brute force and with the entropies above.
FLARE_OBJECTIVES = {
    ("hamming", 10): [10.0954923103, 9.8000721914, 9.4504003442],
    ("hamming", 30): [29.8862872894, 26.3716808529, 21.0650488160],
    ("depth", 10): [23.9679079133, 17.3994227694, 13.5149277469],
    ("depth", 30): [69.7001254865, 45.7257826020, 31.4285413166],
}

#: Not published: the best of 300 restarts of k-medians with three clusters, on columns from 0 to 1.
IRIS_MANHATTAN_DISTORTION = 0.318067


@pytest.fixture(scope="module")
def irises():
    return pc.datasets.iris().iloc[:, :4].to_numpy()


@pytest.fixture(scope="module")
def flare():
    """Karloff and Shirley weigh each class in whole kilobytes."""
    table = pc.datasets.flare()
    kilobytes = (table["size"] / 1000).round()
    return pc.Tree.from_parents(table["parent"].fillna(0).to_numpy(int) - 1, kilobytes)


@pytest.mark.parametrize(("n_clusters", "optimum"), IRIS_SUMS_OF_SQUARES.items())
def test_hard_clustering_reaches_the_best_known_sums_of_iris(irises, n_clusters, optimum):
    model = pc.HardClustering(n_clusters, distortion="sqeuclidean", normalize="equal").fit(irises)
    squares = (irises - model.cluster_centers_[model.labels_]) ** 2
    assert squares.sum() == pytest.approx(optimum, rel=1e-5)


def test_k_medians_reaches_the_best_known_distortion_of_iris(irises):
    assert pc.KMedians(3).fit(irises).distortion_ == pytest.approx(IRIS_MANHATTAN_DISTORTION, 1e-5)


def test_summary_trees_reach_the_published_entropies_of_flare(flare):
    summaries = pc.summarize_tree(flare, 50, criterion="entropy")
    found = {n_nodes: summaries[n_nodes].entropy for n_nodes in FLARE_ENTROPIES}
    assert found == pytest.approx(FLARE_ENTROPIES, abs=1e-8)


@pytest.mark.parametrize(("criterion", "beta"), FLARE_OBJECTIVES)
def test_summary_trees_reach_the_optima_of_a_separate_program(flare, criterion, beta):
    summaries = pc.summarize_tree(flare, 50, criterion=criterion, beta=beta)
    found = [summaries[n_nodes].objective for n_nodes in (5, 20, 50)]
    assert found == pytest.approx(FLARE_OBJECTIVES[criterion, beta], abs=1e-9)
