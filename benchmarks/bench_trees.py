"""Summary trees, exact, for every k up to 100."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import perclust_widget as pc
from benchmarks.measure import Figure, peak_megabytes, reference, seconds, timed

N_LARGE = 635_855


def large_tree(with_hubs: bool) -> tuple[np.ndarray, np.ndarray]:
    """Parents and weights. Each node joins an earlier one: any, or more often an early one."""
    rng = np.random.default_rng(0)
    earlier = rng.random(N_LARGE - 1) ** (3 if with_hubs else 1) * np.arange(1, N_LARGE)
    return np.append(-1, earlier.astype(int)), rng.lognormal(0, 1.5, N_LARGE)


def summarize(parents: np.ndarray, weights: np.ndarray, **options: object) -> object:
    """From arrays, so that the time includes checking the tree."""
    return pc.summarize_tree(pc.Tree.from_parents(parents, weights), 100, **options)


def within(
    what: str, limit: float, tree: tuple[np.ndarray, np.ndarray], **options: object
) -> Figure:
    took, _ = timed(partial(summarize, *tree, **options), repeats=1)
    return Figure(what, seconds(took), seconds(limit), took <= limit)


def run() -> Iterator[Figure]:
    summarize(np.array([-1, 0]), np.ones(2))
    star = np.append(-1, np.zeros(100_000, int)), np.random.default_rng(0).lognormal(0, 1, 100_001)
    for criterion in ("entropy", "hamming", "depth"):
        yield within(f"A star of 100,000 leaves, {criterion}", 2, star, criterion=criterion)

    for name, with_hubs in (("random", False), ("with hubs", True)):
        tree = large_tree(with_hubs)
        for criterion in ("entropy", "depth"):
            yield within(f"{N_LARGE:,} nodes, {name}, {criterion}", 15, tree, criterion=criterion)
    peak = max(peak_megabytes(partial(summarize, *tree, criterion=c)) for c in ("entropy", "depth"))
    yield Figure(
        f"{N_LARGE:,} nodes, with hubs: peak memory", f"{peak:.0f} MB", "1 GB", peak < 1000
    )

    dmoz = pc.Tree.read(reference("trees/dmoz_sports.csv"))
    for criterion, beta, limit in (
        ("entropy", None, 2),
        ("depth", 10, 2),
        ("depth", None, 2),
        ("hamming", 10, 10),
        ("hamming", None, 10),
    ):
        price = "" if criterion == "entropy" else f", β = {beta or 'default'}"
        what = f"DMOZ Sports (15,018 nodes), {criterion}{price}"
        yield within(what, limit, (dmoz.parents, dmoz.weights), criterion=criterion, beta=beta)

    path = reference("trees/angiosperms.nwk")
    took, tree = timed(partial(pc.Tree.read, path))
    yield Figure(f"Reading Newick, {len(tree):,} nodes", seconds(took))
    try:
        from Bio import Phylo
    except ImportError:
        return
    yield Figure("The same with Biopython", seconds(timed(partial(Phylo.read, path, "newick"))[0]))
