"""Group structure"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import softmax
from sklearn.cluster import KMeans
from sklearn.manifold import MDS
from sklearn.metrics import adjusted_rand_score, confusion_matrix

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, peak_megabytes, reference, seconds, timed


def from_model(n_rows: int, n_clusters: int, n_axes: int = 2) -> np.ndarray:
    """Memberships that a map of ``n_axes`` dimensions can tell exactly."""
    rng = np.random.default_rng(0)
    prototypes = rng.uniform(-2, 2, (n_clusters, n_axes))
    points = prototypes[rng.integers(n_clusters, size=n_rows)]
    points += 0.7 * rng.standard_normal((n_rows, n_axes))
    return softmax(-cdist(points, prototypes, "sqeuclidean"), axis=1)


def recoverable() -> Iterator[Figure]:
    given = from_model(500, 5)
    model = pc.GroupEmbedding().fit(given)
    told = softmax(-cdist(model.embedding_, model.prototypes_, "sqeuclidean"), axis=1)
    kept = float((told.argsort(axis=1) == given.argsort(axis=1)).all(axis=1).mean())
    kl, what = model.kl_divergence_, "Recoverable case, 500 × 5"
    yield Figure(f"{what}: mean KL", f"{kl:.1e}", "under 1e-6 (paper: 2.1e-5)", kl < 1e-6)
    yield Figure(f"{what}: rows in full rank order", f"{kept:.0%}", "100%", kept == 1)


def speed() -> Iterator[Figure]:
    for kind, given in (
        ("recoverable", from_model(100_000, 10)),
        ("from five dimensions", from_model(100_000, 10, 5)),
    ):
        time, model = timed(lambda given=given: pc.GroupEmbedding().fit(given), 1)
        measured = f"{seconds(time)}, KL {model.kl_divergence_:.2g}"
        yield Figure(f"GroupEmbedding, 100,000 × 10, {kind}", measured, "under 4 s", time < 4)
    time, view = timed(lambda: pc.GroupMap(given), 1)
    yield Figure("GroupMap of the latter, Python's part", seconds(time))
    truth = (given.cumsum(axis=1) > np.random.default_rng(0).random((len(given), 1))).argmax(axis=1)
    time, _ = timed(lambda: (view.update(truth=truth), view.confusions()), 1)
    theirs, _ = timed(lambda: confusion_matrix(truth, given.argmax(axis=1)), 1)
    what = "Marking and listing its errors, beside scikit-learn's confusion_matrix"
    yield Figure(what, f"{seconds(time)} against {seconds(theirs)}")
    many = pc.SoftClustering(100).fit(pc.datasets.zipcodes()[["longitude", "latitude"]])
    time, view = timed(lambda: pc.GroupMap(many), 1)
    measured = f"{seconds(time)}, KL {view.model.kl_divergence_:.2g}"
    yield Figure("GroupMap of 100 clusters of the 40,979 postal codes", measured)


def growth(name: str, fit: Callable[[np.ndarray], Any], million: np.ndarray) -> Iterator[Figure]:
    def cost(rows: np.ndarray) -> tuple[float, float]:
        return timed(lambda: peak_megabytes(lambda: fit(rows)), 1)

    (time, memory), (more_time, more_memory) = cost(million), cost(np.tile(million, (10, 1)))
    what, target = f"{name}, one to ten million rows", "at most 12×"
    measured = f"{seconds(time)} to {seconds(more_time)}: {more_time / time:.1f}×"
    yield Figure(f"{what}: time", measured, target, more_time <= 12 * time)
    measured = f"{memory:.0f} to {more_memory:.0f} MB: {more_memory / memory:.1f}×"
    yield Figure(f"{what}: memory", measured, target, more_memory <= 12 * memory)


def quadratic() -> Iterator[Figure]:
    points = blobs(3_000, 6, 10)
    distances = cdist(points, points)
    time, _ = timed(lambda: pc.PairwiseClustering(10).fit(distances), 1)
    yield Figure("PairwiseClustering, 3,000 objects, K = 10", seconds(time))
    few = distances[:1_000, :1_000]
    time, _ = timed(lambda: pc.sammon(few), 1)
    peer, _ = timed(lambda: MDS(n_init=1, init="random", random_state=0).fit(points[:1_000]), 1)
    yield Figure("sammon, 1,000 objects", f"{seconds(time)} (scikit-learn's MDS: {seconds(peer)})")


def textures() -> Iterator[Figure]:
    paths = sorted(reference("textures/brodatz").glob("*.png"))
    names = [path.name.partition("_")[0] for path in paths]
    time, counts = timed(lambda: pc.gabor_histograms(paths), 1)
    yield Figure(f"gabor_histograms, {len(paths)} Brodatz patches of 200 × 200", seconds(time))
    models = {k: pc.HistogramClustering(k).fit(counts) for k in (7, 10)}
    score = adjusted_rand_score(names, models[7].labels_)
    peer = adjusted_rand_score(names, KMeans(7, n_init=10, random_state=0).fit_predict(counts))
    remaining = np.count_nonzero(models[7].weights_)
    measured = f"{score:.2f}, with {remaining} clusters left (KMeans: {peer:.2f})"
    yield Figure("Brodatz, K = 7: adjusted Rand index", measured, "at least 0.8", score >= 0.8)
    kl = pc.GroupEmbedding().fit(models[10]).kl_divergence_
    target = "under 0.031 (the paper's figure, on a different and larger Brodatz set)"
    yield Figure("Brodatz, K = 10: mean KL of the map", f"{kl:.1e}", target, kl < 0.031)
    for k, model in models.items():
        largest = float(model.memberships_.max(axis=1).mean())
        what = f"Brodatz, K = {k}: mean largest membership at the default β of {model.beta_:g}"
        yield Figure(what, f"{largest:.2f}", "above 0.7", largest > 0.7)


def run() -> Iterator[Figure]:
    yield from recoverable()
    yield from speed()
    yield from growth("GroupEmbedding, K = 4", pc.GroupEmbedding().fit, from_model(10**6, 4, 3))
    rng = np.random.default_rng(0)
    topics = rng.dirichlet(np.ones(8), 3)[rng.integers(3, size=10**6)]
    counts = rng.multinomial(50, topics).astype(np.uint8)
    yield from growth("HistogramClustering, K = 3, 8 bins", pc.HistogramClustering(3).fit, counts)
    yield from quadratic()
    yield from textures()
