"""Summary trees, exact, for every k up to 100."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

import perclust_widget as pc
from benchmarks.measure import Figure, peak_megabytes, reference, seconds, timed

N_LARGE = 635_855


def large_tree(with_hubs: bool) -> tuple[np.ndarray, np.ndarray]:
    """Parents and weights. Each node joins an earlier one: any, or more often an early one."""
    rng = np.random.default_rng(0)
    earlier = rng.random(N_LARGE - 1) ** (3 if with_hubs else 1) * np.arange(1, N_LARGE)
    return np.append(-1, earlier.astype(int)), rng.lognormal(0, 1.5, N_LARGE)


def copies(tree: pc.Tree, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Copies under one root, each with other weights. Many summaries are then nearly the best."""
    rng = np.random.default_rng(0)
    starts = 1 + len(tree) * np.arange(count)[:, None]
    parents = np.where(tree.parents < 0, 0, tree.parents + starts)
    noise = rng.lognormal(0, 0.7, parents.shape) * rng.lognormal(0, 0.7, (count, 1))
    return np.append(-1, parents), np.append(0, np.round(tree.weights * noise))


def levels() -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    words = np.array([f"name {number}" for number in range(30)])
    table = pd.DataFrame({level: rng.choice(words, 1_000_000) for level in "abc"})
    table["weight"] = rng.random(len(table))
    took, _ = timed(partial(pc.Tree.from_levels, table, list("abc"), "weight"))
    yield Figure("A tree from a million rows with three levels of text", seconds(took))
    took, _ = timed(lambda: table.groupby(list("abc"))["weight"].sum())
    yield Figure("The same sums with pandas", seconds(took))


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
        for criterion, limit in (("entropy", 15), ("depth", 15), ("hamming", 30)):
            what = f"{N_LARGE:,} nodes, {name}, {criterion}"
            yield within(what, limit, tree, criterion=criterion)
    peak = max(peak_megabytes(partial(summarize, *tree, criterion=c)) for c in ("entropy", "depth"))
    yield Figure(
        f"{N_LARGE:,} nodes, with hubs: peak memory", f"{peak:.0f} MB", "1 GB", peak < 1000
    )

    even = (np.arange(N_LARGE) - 1) // 30, tree[1]
    yield within(f"{N_LARGE:,} nodes, 30 children each, hamming", 30, even, criterion="hamming")
    yield from levels()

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

    large = copies(dmoz, 42)
    what = f"42 copies of DMOZ Sports ({len(large[0]):,} nodes), hamming"
    yield within(what, 30, large, criterion="hamming")

    path = reference("trees/angiosperms.nwk")
    took, tree = timed(partial(pc.Tree.read, path))
    yield Figure(f"Reading Newick, {len(tree):,} nodes", seconds(took))
    try:
        from Bio import Phylo
    except ImportError:
        return
    yield Figure("The same with Biopython", seconds(timed(partial(Phylo.read, path, "newick"))[0]))
