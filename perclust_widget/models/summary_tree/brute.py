"""Every summary of a small tree, as Bardera et al. did it."""

from itertools import combinations

from ...data.progress import progress
from .costs import Costs, bits
from .search import Shares, Solution

MAX_BRUTE_NODES = 20


def brute_force(costs: Costs, n_nodes: int) -> Solution:
    shape, sign = costs.shape, -1 if costs.maximises else 1
    # For each subtree, all its summaries: (nodes, cost, shares).
    every: dict[int, list[tuple[int, float, Shares]]] = {}
    for node in progress(shape.preorder[::-1].tolist(), "Trying every summary"):
        every[node] = [(1, float(costs.folded[node]), [(node, 1)])]
        children = shape.children(node).tolist()
        group_sizes = [0, *range(2, len(children) + 1)] if children else []
        for group in (list(g) for size in group_sizes for g in combinations(children, size)):
            cost = costs.alone[node] + sign * bits(costs.mass[group].sum())
            cost += costs.beta * costs.hidden[group].sum()
            ways: list[tuple[int, float, Shares]] = [(1 + bool(group), float(cost), [])]
            for child in (child for child in children if child not in group):
                ways = [
                    (count + more, so_far + added, shares + below)
                    for count, so_far, shares in ways
                    for more, added, below in every[child]
                    if count + more <= n_nodes
                ]
            every[node] += [(n, total, [(node, n), *shares]) for n, total, shares in ways]
    best = {count: shares for count, _, shares in sorted(every[shape.root], key=lambda w: -w[1])}
    return Solution([best[count] for count in range(1, n_nodes + 1)])
