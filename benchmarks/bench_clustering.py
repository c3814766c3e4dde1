"""Clustering, beside its peers."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import faiss
import numpy as np
import pandas as pd
import skfuzzy
from scipy.spatial.distance import cdist
from scipy.special import logsumexp
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.mixture import GaussianMixture

import perclust_widget as pc
from benchmarks.measure import Figure, blobs, peak_megabytes, reference, seconds, timed

K = 100
TABLES = {
    "Corel": ("corel_cooc_texture_10k", ["t9", "t10"]),
    "zipcodes": ("zipcodes", ["longitude", "latitude"]),
    "flights": ("flights_200k", ["distance", "delay"]),
}


def unit(X: np.ndarray) -> np.ndarray:
    return (X - X.min(axis=0)) / np.ptp(X, axis=0)


def soft(X: np.ndarray) -> np.ndarray:
    return pc.SoftClustering(K).fit(X).labels_


def labeled(model: Any, X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return model.fit(X).cluster_centers_, model.labels_


def with_faiss(X: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows = X.astype(np.float32)
    model = faiss.Kmeans(X.shape[1], K, seed=0)
    model.train(rows)
    return model.centroids, model.index.search(rows, 1)[1][:, 0]


def a_million_rows() -> Iterator[Figure]:
    X = unit(blobs(1_000_000))

    def run(work: Any, repeats: int = 3) -> tuple[float, float]:
        time, (centers, labels) = timed(work, repeats)
        return time, float(((X - centers[labels]) ** 2).sum())

    full, full_error = run(lambda: labeled(KMeans(K, n_init=1, random_state=0), X), 1)
    ours = timed(lambda: soft(X), 5)[0]
    yield Figure(
        "Soft, a million rows, k = 100, against `KMeans(n_init=1)`",
        f"{seconds(ours)} against {seconds(full)}: {full / ours:.0f}×",
        "20×",
        full / ours >= 20,
    )
    memory = peak_megabytes(lambda: soft(X))
    yield Figure("Its extra memory", f"{memory:.0f} MB", "under 200 MB", memory < 200)

    ours, error = run(lambda: labeled(pc.HardClustering(K, distortion="sqeuclidean"), X), 5)
    peers = {
        "faiss `Kmeans`": lambda: with_faiss(X),
        "`MiniBatchKMeans`": lambda: labeled(MiniBatchKMeans(K, random_state=0), X),
    }
    for name, work in peers.items():
        theirs, their_error = run(work, 5)
        yield Figure(
            f"Hard, squared distance, the same rows, against {name}",
            f"{seconds(ours)} against {seconds(theirs)}; error {error / their_error - 1:+.1%}",
            "faster, lower error",
            ours < theirs and error < their_error,
        )
    excess = error / full_error - 1
    yield Figure("Its error against `KMeans`", f"{excess:+.1%}", "+0.5% at most", excess <= 0.005)


def heavy_tails() -> Iterator[Figure]:
    """Thirty overlapping groups, each Student's t with 8 degrees of freedom."""
    results = []
    for seed in range(5):
        rng = np.random.default_rng(seed)
        places = rng.uniform(0, 10, (30, 2))[rng.integers(30, size=300_000)]
        X = unit(places + rng.standard_t(8, places.shape))
        works = (
            partial(labeled, pc.HardClustering(K, distortion="sqeuclidean"), X),
            partial(labeled, KMeans(K, n_init=1, random_state=0), X),
            partial(with_faiss, X),
        )
        found = [timed(work, 1) for work in works]
        results.append([(time, ((X - c[labels]) ** 2).sum()) for time, (c, labels) in found])
    times, errors = np.transpose(results)
    over_full, over_faiss = errors[0] / errors[1:] - 1
    yield Figure(
        "Hard, 300,000 heavy-tailed rows, k = 100: error over that of `KMeans`, in five tables",
        f"{over_full.min():+.2%} to {over_full.max():+.2%}",
        "+0.2% at most",
        bool(over_full.max() <= 0.002),
    )
    ours, _, theirs = np.median(times, axis=1)
    yield Figure(
        "The same against faiss",
        f"{over_faiss.min():+.1%} to {over_faiss.max():+.1%}; "
        f"{seconds(ours)} against {seconds(theirs)}",
        "lower error",
        bool(over_faiss.max() < 0),
    )


def soft_peers() -> Iterator[Figure]:
    X = unit(blobs(68_040))
    ours = timed(lambda: soft(X), 5)[0]
    peers = {
        "`GaussianMixture`": (15, lambda: GaussianMixture(K, random_state=0).fit_predict(X)),
        "scikit-fuzzy (m = 2, error 0.005, at most 150 iterations)": (
            100,
            lambda: skfuzzy.cmeans(X.T, K, 2, 0.005, 150, seed=0)[1].argmax(axis=0),
        ),
    }
    for name, (target, work) in peers.items():
        theirs = timed(work, 1)[0]
        yield Figure(
            f"Soft, 68,040 rows, k = 100, against {name}",
            f"{seconds(ours)} against {seconds(theirs)}: {theirs / ours:.0f}×",
            f"{target}×",
            theirs / ours >= target,
        )


def objective_on_rows(model: Any, X: np.ndarray) -> float:
    parts = [
        logsumexp(-model.beta_ * cdist(part, model.cluster_centers_), b=model.weights_, axis=1)
        for part in np.array_split(X, 20)
    ]
    return -float(np.concatenate(parts).mean())


def cells_against_rows() -> Iterator[Figure]:
    for name, (file, columns) in TABLES.items():
        X = unit(pd.read_csv(reference(f"tables/{file}.csv.gz"))[columns].to_numpy(float))
        excesses = []
        for beta in 100, 200, 1000:
            cells, rows = (
                objective_on_rows(pc.SoftClustering(K, beta=beta, resolution=way).fit(X), X)
                for way in ("auto", None)
            )
            excesses.append(cells / rows - 1)
        yield Figure(
            f"Objective of cells over that of rows: {name}, β = 100, 200, 1000",
            ", ".join(f"{excess:+.2%}" for excess in excesses),
            "+0.5% at most",
            max(excesses) <= 0.005,
        )


def published_optima() -> Iterator[Figure]:
    excesses = {}
    for name, _, k, bound in pd.read_csv(reference("reference/sse_upper_bounds.csv")).to_numpy():
        X = pd.read_csv(reference(f"clustering/{name}.csv.gz"))[["x", "y"]].to_numpy(float)
        model = pc.HardClustering(k, distortion="sqeuclidean", normalize="equal")
        centers, labels = labeled(model, X)
        excesses[name] = ((X - centers[labels]) ** 2).sum() / bound - 1
    worst = max(excesses, key=excesses.__getitem__)
    yield Figure(
        f"Squared error over that of the true classes, worst of {len(excesses)} sets",
        f"{excesses[worst]:+.3%} ({worst})",
        "+0.2% at most",
        excesses[worst] <= 0.002,
    )


def curve() -> Iterator[Figure]:
    scatter = pc.Scatter(pc.datasets.flights(), "distance", "delay")
    time = timed(lambda: pc.RateDistortion(scatter))[0]
    yield Figure("A 30-point curve, 200,000 flights, k = 100", seconds(time), "3 s", time < 3)


def run() -> Iterator[Figure]:
    warnings.simplefilter("ignore")
    for part in (
        a_million_rows,
        heavy_tails,
        soft_peers,
        curve,
        cells_against_rows,
        published_optima,
    ):
        yield from part()
