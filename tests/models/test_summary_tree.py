"""summarize_tree against brute force, published optima and the definitions."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.models.summary_tree import search
from perclust_widget.models.summary_tree.chords import ChordBounds
from perclust_widget.models.summary_tree.costs import Costs
from perclust_widget.models.summary_tree.summarize import summarize_part

CRITERIA = ("entropy", "hamming", "depth")


def random_tree(rng, n):
    earlier = np.arange(1, n)
    parents = [
        rng.integers(0, earlier),
        np.zeros(n - 1, int),
        earlier - 1,
        rng.integers(0, np.minimum(earlier, 2)),
        np.where(earlier < 0.65 * n, 0, rng.integers(0, earlier)),
        np.where(earlier <= n // 2, 0, earlier - n // 2),
    ][rng.integers(6)]
    weights = [
        np.ones(n),
        rng.integers(0, 3, n),
        rng.lognormal(0, 2, n),
        rng.random(n) * (rng.random(n) < 0.5),
        10.0 ** rng.integers(-12, 12, n),
    ][rng.integers(5)].astype(float)
    weights[-1] += not weights.any()
    order = rng.permutation(n)
    numbers = np.append(order.argsort(), -1)
    return pc.Tree.from_parents(numbers[np.append(-1, parents)[order]], weights[order])


def objective_from_labels(tree, labels, k, criterion, beta):
    """Checks that the labels are a summary of k nodes, and measures it by the definitions."""
    assert sorted(set(labels.tolist())) == list(range(k))
    counts, parents = np.bincount(labels), tree.parents
    below = parents >= 0
    crosses = below & (labels != labels[parents])
    assert (counts[labels[parents[crosses]]] == 1).all(), "a contracted node has a child"
    top_parent = np.full(k, -1)
    top_parent[labels[crosses]] = parents[crosses]
    assert (top_parent[labels[crosses]] == parents[crosses]).all(), "a group is not of siblings"
    grouped = top_parent[np.bincount(labels[crosses], minlength=k) > 1]
    assert len(set(grouped)) == len(grouped), "a parent has two groups"

    p = tree.weights / tree.weights.sum()
    entropy = -sum(m * math.log2(m) for m in np.bincount(labels, p) if m > 0)
    top_depth = np.full(k, len(tree))
    np.minimum.at(top_depth, labels, tree.depths)
    moved = tree.depths - top_depth[labels]
    if callable(criterion):
        errors = np.array([criterion(levels) for levels in moved.tolist()], float)
    else:
        errors = 1 + moved * (criterion == "depth")
    distortion = p @ ((counts[labels] > 1) * errors)
    return entropy if criterion == "entropy" else entropy + beta * distortion


def assert_consistent(tree, result, ks=None):
    for k in ks or result:
        summary = result[k]
        labels = summary.labels
        measured = objective_from_labels(tree, labels, k, result.criterion, result.beta)
        assert summary.objective == pytest.approx(measured, abs=1e-9)
        assert [node.size for node in summary.nodes] == np.bincount(labels).tolist()
        weights = [node.weight for node in summary.nodes]
        np.testing.assert_allclose(weights, np.bincount(labels, tree.weights))


def objectives(result):
    return [summary.objective for summary in result.values()]


@pytest.mark.parametrize("criterion", CRITERIA)
def test_exact_equals_brute_force(criterion):
    rng = np.random.default_rng(CRITERIA.index(criterion))
    for _ in range(90):
        tree = random_tree(rng, int(rng.integers(1, 14)))
        k = int(rng.choice([len(tree), rng.integers(1, len(tree) + 1)]))
        options = {"criterion": criterion, "beta": float(rng.choice([0, 0.5, 2, 4, 10, 100]))}
        exact = pc.summarize_tree(tree, k, **options)
        brute = pc.summarize_tree(tree, k, method="brute", **options)
        np.testing.assert_allclose(objectives(exact), objectives(brute), atol=1e-9)
        assert_consistent(tree, exact)
        assert_consistent(tree, brute, [k])


@pytest.mark.parametrize("criterion", CRITERIA)
def test_bounds_hold_and_closed_subtrees_lose_nothing(criterion):
    rng = np.random.default_rng(7)
    for _ in range(12):
        tree, beta = random_tree(rng, 45), float(rng.choice([1, 5, 20]))
        whole = objectives(pc.summarize_tree(tree, 45, criterion=criterion, beta=beta))
        few = objectives(pc.summarize_tree(tree, 7, criterion=criterion, beta=beta))
        np.testing.assert_allclose(few, whole[:7], atol=1e-9)
        sign, price = (-1, 0) if criterion == "entropy" else (1, beta)
        bound = Costs(tree.topology, tree.weights, criterion, price).bound(
            tree.root, np.arange(1, 46)
        )
        assert (bound <= sign * np.array(whole) + 1e-9).all()


@pytest.mark.parametrize("criterion", ["hamming", "depth", math.sqrt])
def test_the_closer_bounds_hold_and_starting_again_loses_nothing(criterion, monkeypatch):
    rng = np.random.default_rng(5)
    for _ in range(15):
        tree = random_tree(rng, 40)
        options = {"criterion": criterion, "beta": float(rng.choice([0, 1, 5, 20]))}
        monkeypatch.setattr(search._Search, "_patience", lambda _: math.inf)
        best = np.array(objectives(pc.summarize_tree(tree, 40, **options)))
        closer = ChordBounds(Costs(tree.topology, tree.weights, **options), tree.topology.sizes)
        list(closer.steps())
        bounds = closer.bound(np.array(tree.root), np.arange(1, 41))
        assert (bounds <= best + 1e-9).all()
        assert (bounds >= best - 0.5).all()
        monkeypatch.setattr(search._Search, "_patience", lambda _: 1)
        for k in (4, 9):
            found = pc.summarize_tree(tree, k, **options)
            np.testing.assert_allclose(objectives(found), best[:k], atol=1e-9)


def test_time_may_run_out_at_any_step_of_a_search_that_starts_again(monkeypatch):
    rng = np.random.default_rng(0)
    tree = pc.Tree.from_parents((np.arange(400) - 1) // 3, rng.random(400))
    best = pc.summarize_tree(tree, 12, criterion="hamming")
    for limit in range(20, 120, 5):
        monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=itertools.count().__next__))
        stopped = summarize_part(tree, None, 12, "hamming", None, time_limit=limit)
        assert_consistent(tree, stopped, [12])
        for k in best:
            assert -1e-9 <= stopped[k].objective - best[k].objective <= stopped[k].gap + 1e-9


def test_tangents_equal_every_subset_on_wide_nodes(monkeypatch):
    rng = np.random.default_rng(12)
    for _ in range(30):
        width, n = int(rng.integers(9, 13)), int(rng.integers(24, 40))
        parents = [-1, *[0] * width, *rng.integers(1, width + 1, n - width - 1)]
        tree = pc.Tree.from_parents(parents, random_tree(rng, n).weights)
        k, beta = int(rng.integers(4, n + 1)), float(rng.choice([0, 2, 6, 30]))
        options = {"criterion": str(rng.choice(CRITERIA[1:])), "beta": beta}
        monkeypatch.setattr(search, "MAX_CHILDREN", 0)
        by_tangents = pc.summarize_tree(tree, k, **options)
        monkeypatch.setattr(search, "MAX_CHILDREN", 12)
        by_subsets = pc.summarize_tree(tree, k, **options)
        np.testing.assert_allclose(objectives(by_tangents), objectives(by_subsets), atol=1e-9)
        assert_consistent(tree, by_tangents)


def test_one_child_may_take_the_nodes_that_its_grouped_siblings_leave():
    # A chain worth showing, then seven subtrees of almost no weight.
    parents = [-1, *range(9), *[0] * 7, *range(10, 17)]
    tree = pc.Tree.from_parents(parents, [1] * 10 + [1e-3] * 14)
    summary = pc.summarize_tree(tree, 11, criterion="hamming", beta=100)[11]
    assert [node.size for node in summary.nodes] == [1] * 10 + [14]


@pytest.mark.parametrize("name", ["flare_kb.csv", "r_source.csv", "dmoz_sports.csv"])
@pytest.mark.slow
def test_reference_optima(reference, name):
    tree = pc.Tree.read(reference / "trees" / name)
    rows = pd.read_csv(reference / "reference/tree_optima.csv").query("tree == @name")
    assert len(rows) == 500
    for (criterion, beta), expected in rows.fillna(0).groupby(["criterion", "beta"]):
        result = pc.summarize_tree(tree, 100, criterion=criterion, beta=beta)
        np.testing.assert_allclose(objectives(result), expected["optimum"], atol=1e-9)
        assert_consistent(tree, result, [2, 37, 100])


def test_published_entropies_of_flare(reference):
    published = pd.read_csv(reference / "reference/flare_kb_entropy.csv")
    result = pc.summarize_tree(reference / "trees/flare_kb.csv", 50, criterion="entropy")
    np.testing.assert_allclose(result.to_frame()["entropy"], published["entropy_bits"], atol=1e-8)


def test_greedy_is_valid_never_better_and_sometimes_worse():
    rng, losses = np.random.default_rng(3), []
    for _ in range(25):
        tree = pc.Tree.from_parents([-1, *rng.integers(0, np.arange(1, 16))], rng.random(16))
        greedy = pc.summarize_tree(tree, 12, criterion="entropy", method="greedy")
        assert_consistent(tree, greedy)
        assert math.isnan(greedy[5].gap)
        exact = pc.summarize_tree(tree, 12, criterion="entropy")
        losses += np.subtract(objectives(exact), objectives(greedy)).tolist()
    assert min(losses) > -1e-12
    assert max(losses) > 1e-3


def test_a_long_chain_and_a_wide_star_have_their_closed_forms():
    n, k = 100_000, 30
    rest = n - k + 1
    entropy = (k - 1) / n * math.log2(n) + rest / n * math.log2(n / rest)
    chain = pc.summarize_tree(np.arange(-1, n - 1), k, beta=2)[k]
    assert chain.objective == pytest.approx(entropy + 2 * rest * (rest + 1) / 2 / n)
    star = pc.summarize_tree([-1] + [0] * (n - 1), k, criterion="entropy")[k]
    assert star.entropy == pytest.approx(entropy)
    assert star.nodes[-1].name == f"{rest:,} others"


def test_more_nodes_than_the_tree_has_give_the_whole_tree():
    result = pc.summarize_tree([-1, 0, 0, 1], 10**9)
    assert list(result) == [1, 2, 3, 4]
    assert result[10**9] is result[4]
    assert result[4].distortion == 0
    assert result[4].labels.tolist() == [0, 1, 3, 2]
    with pytest.raises(KeyError, match="from 1 to"):
        result[0]


def test_as_in_figure_7_entropy_and_hamming_agree_and_depth_keeps_the_long_branch():
    parents, weights = [-1, 0, 1, 1, 1, 0, 5, 5, 7, 8, 9], [3, 3, 6, 5, 4, 3, 6, 1, 2, 3, 5]
    tree = pc.Tree.from_parents(parents, weights)
    entropy, hamming, depth = (
        pc.summarize_tree(tree, 8, criterion=criterion, beta=10)[8].labels.tolist()
        for criterion in CRITERIA
    )
    assert entropy == hamming == [0, 1, 2, 3, 4, 5, 6, 7, 7, 7, 7]
    assert depth == [0, 1, 2, 2, 2, 3, 4, 5, 6, 7, 7]


def test_default_beta_grows_with_the_tree():
    assert pc.summarize_tree([-1, 0], 1).beta == 10
    assert pc.summarize_tree([-1] + [0] * 4095, 1).beta == 24
    assert pc.summarize_tree([-1, 0], 1, criterion="entropy").beta is None


def test_a_time_limit_is_reported_with_a_true_gap():
    rng = np.random.default_rng(0)
    tree = pc.Tree.from_parents([-1, *rng.integers(0, np.arange(1, 600))], rng.random(600))
    options = {"criterion": "hamming", "beta": 6}
    with pytest.warns(UserWarning, match="time limit stopped"):
        stopped = pc.summarize_tree(tree, 15, time_limit=1e-9, **options)
    best = pc.summarize_tree(tree, 15, **options)
    assert stopped.timed_out
    assert not best.timed_out
    assert_consistent(tree, stopped)
    for k in best:
        assert -1e-9 <= stopped[k].objective - best[k].objective <= stopped[k].gap + 1e-9


def test_an_interrupt_passes_through(monkeypatch):
    def interrupt(family):
        raise KeyboardInterrupt

    monkeypatch.setattr(search, "best_subsets", interrupt)
    with pytest.raises(KeyboardInterrupt):
        pc.summarize_tree([-1, 0, 0], 3)


@pytest.mark.parametrize(
    ("n_nodes", "options", "message"),
    [
        (0, {}, "n_nodes must be a whole number"),
        (1001, {}, "at most 1,000"),
        (5, {"criterion": "haming"}, "Did you mean 'hamming'"),
        (5, {"beta": -1}, "beta must be"),
        (5, {"method": "greedy"}, "needs criterion='entropy'"),
        (5, {"method": "brute"}, "up to 20 nodes"),
        (5, {"time_limit": 0}, "time_limit must be"),
    ],
)
def test_bad_options(n_nodes, options, message):
    with pytest.raises(ValueError, match=message):
        pc.summarize_tree([-1] + [0] * 2000, n_nodes, **options)
