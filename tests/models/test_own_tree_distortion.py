"""criterion=f, against every summary of small trees, each measured by the definition."""

import itertools
import math

import numpy as np
import pytest

import perclust_widget as pc
from perclust_widget.models.summary_tree.costs import Costs
from tests.models.test_summary_tree import (
    assert_consistent,
    objective_from_labels,
    objectives,
    random_tree,
)


def random_function(rng):
    """Flat stretches and jumps, often from 0."""
    return (rng.lognormal(0, 1.5, 50) * (rng.random(50) < 0.5)).cumsum().__getitem__


def every_summary(tree, node):
    """Each summary of a subtree, as lists of the nodes that go together."""
    children = np.flatnonzero(tree.parents == node).tolist()
    inside = {child: next(every_summary(tree, child))[0] for child in children}
    yield [[node, *itertools.chain(*inside.values())]]
    for size in (0, *range(2, len(children) + 1)) if children else ():
        for group in itertools.combinations(children, size):
            joined = [[n for child in group for n in inside[child]]] if group else []
            others = [every_summary(tree, child) for child in children if child not in group]
            for parts in itertools.product(*others):
                yield [[node], *joined, *itertools.chain(*parts)]


def test_it_is_the_best_of_all_summaries():
    rng = np.random.default_rng(0)
    for _ in range(60):
        tree = random_tree(rng, int(rng.integers(1, 11)))
        function = random_function(rng)
        beta = float(rng.choice([0.5, 2, 10]))
        best = np.full(len(tree), np.inf)
        for parts in every_summary(tree, tree.root):
            labels = np.empty(len(tree), int)
            for number, nodes in enumerate(parts):
                labels[nodes] = number
            found = objective_from_labels(tree, labels, len(parts), function, beta)
            best[len(parts) - 1] = min(best[len(parts) - 1], found)
        k = int(rng.integers(1, len(tree) + 1))
        for method in ("exact", "brute"):
            result = pc.summarize_tree(tree, k, criterion=function, beta=beta, method=method)
            np.testing.assert_allclose(objectives(result), best[:k], atol=1e-9)
            assert_consistent(tree, result)


def test_bounds_hold_and_closed_subtrees_lose_nothing():
    rng = np.random.default_rng(1)
    for _ in range(15):
        tree = random_tree(rng, 45)
        options = {"criterion": random_function(rng), "beta": float(rng.choice([1, 5, 20]))}
        whole = objectives(pc.summarize_tree(tree, 45, **options))
        few = objectives(pc.summarize_tree(tree, 7, **options))
        np.testing.assert_allclose(few, whole[:7], atol=1e-9)
        bound = Costs(tree.topology, tree.weights, **options).bound(tree.root, np.arange(1, 46))
        assert (bound <= np.array(whole) + 1e-9).all()


@pytest.mark.parametrize(
    ("name", "function"), [("hamming", lambda _: True), ("depth", lambda n: np.add(n, 1))]
)
def test_the_named_criteria_are_special_cases(name, function):
    own = pc.summarize_tree(pc.datasets.flare(), 40, criterion=function)
    named = pc.summarize_tree(pc.datasets.flare(), 40, criterion=name)
    np.testing.assert_allclose(objectives(own), objectives(named))


def test_a_long_chain_has_its_closed_form():
    n = 20_000
    summary = pc.summarize_tree(np.arange(-1, n - 1), 5, criterion=math.sqrt)[5]
    assert summary.distortion == pytest.approx(sum(map(math.sqrt, range(n - 4))) / n)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda n: n - 1, r"not negative.*f\(0\) is -1"),
        (lambda n: 1 / (1 + n), r"never fall with depth, but f\(0\) is 1 and f\(1\) is 0.5"),
        (lambda n: math.nan if n == 2 else 1, r"f\(2\) is nan"),
        (lambda n: 10**400, "at most 1e"),
        (lambda n: None, r"f\(0\) is None"),
        (lambda n: [n], r"f\(0\) is \[0\]"),
        (math.log, r"criterion: log\(0\) raised ValueError"),
        (lambda a, b: 1, "raised TypeError"),
        ([1, 2, 3], "or a function from levels to distortion"),
    ],
)
def test_a_bad_function_is_refused_and_leaves_the_view(function, message):
    view = pc.SummaryTree([-1, 0, 1, 1])
    with pytest.raises(ValueError, match=message):
        view.criterion = function
    assert view.criterion == view.model.criterion == "depth"


def test_the_view_names_the_function_in_its_code(tmp_path):
    def squared(levels):
        return (1 + levels) ** 2

    view = pc.SummaryTree(pc.datasets.flare(), criterion=squared, max_nodes=12)
    assert "criterion=squared" in view.to_code()
    names = {"data": pc.datasets.flare(), "squared": squared}
    exec(view.to_code(), names)
    assert names["view"].model.objective == view.model.objective
    assert "by squared()" in view.to_altair().to_json()
    with pytest.raises(ValueError, match="only the named criteria"):
        view.save(tmp_path / "tree.html", criterion=[squared, "depth"])
    view.criterion = lambda levels: levels
    assert "criterion=f)" in view.to_code()
