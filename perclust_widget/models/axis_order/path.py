"""The path through all nodes whose neighbours have the greatest sum of gains."""

from collections.abc import Iterator

import numpy as np

#: Up to this many nodes, every subset is tried.
MAX_EXACT = 12
#: With more, there are as many starts as make about this many nodes in all.
_START_BUDGET = 400
#: A move takes a run of at most this many nodes elsewhere.
_LONGEST_RUN = 3
_LEAST_GAIN = 1e-12


def best_path(gains: np.ndarray) -> list[int]:
    """For a symmetric matrix. Of a path's two ends, the lower number comes first."""
    path = _exact(gains) if len(gains) <= MAX_EXACT else searched_path(gains)
    return path if path[0] < path[-1] else path[::-1]


def searched_path(gains: np.ndarray) -> list[int]:
    """The best of several greedy paths, each improved by 2-opt and Or-opt moves."""
    n_nodes = len(gains)
    # A node that gains nothing stands beyond both ends, so that ends are no special case.
    padded = np.pad(gains, (0, 1))
    n_starts = min(max(_START_BUDGET // n_nodes, 1), n_nodes)
    firsts = np.linspace(0, n_nodes - 1, n_starts).astype(int)
    tours = [_improved(padded, np.r_[n_nodes, _greedy(gains, first), n_nodes]) for first in firsts]
    return max(tours, key=lambda tour: padded[tour[:-1], tour[1:]].sum())[1:-1].tolist()


def _exact(gains: np.ndarray) -> list[int]:
    """Held and Karp's recursion: the best path through each subset, for each last node."""
    nodes = np.arange(len(gains))
    subsets = np.arange(2 ** len(gains))
    members = (subsets[:, None] >> nodes) & 1 == 1
    sizes = members.sum(axis=1)
    best = np.full(members.shape, -np.inf)
    best[1 << nodes, nodes] = 0
    for size in range(2, len(gains) + 1):
        subset, last = np.nonzero(members & (sizes == size)[:, None])
        best[subset, last] = (best[subset ^ (1 << last)] + gains[last]).max(axis=1)
    rest = int(subsets[-1])
    path = [int(best[rest].argmax())]
    while rest := rest ^ (1 << path[-1]):
        path.append(int((best[rest] + gains[path[-1]]).argmax()))
    return path


def _greedy(gains: np.ndarray, first: int) -> list[int]:
    """Grow a path from one node, at whichever end gains more."""
    path = [first]
    open_gains = gains.astype(float)
    open_gains[:, first] = -np.inf
    while len(path) < len(gains):
        at_start, node = divmod(int(open_gains[[path[-1], path[0]]].argmax()), len(gains))
        path.insert(0 if at_start else len(path), node)
        open_gains[:, node] = -np.inf
    return path


def _improved(gains: np.ndarray, tour: np.ndarray) -> np.ndarray:
    while True:
        between = gains[np.ix_(tour, tour)]
        moves = [_best_reversal(between), *_best_shifts(between)]
        gain, places = max(moves, key=lambda move: move[0])
        if gain < _LEAST_GAIN:
            return tour
        tour = tour[places]


def _best_reversal(between: np.ndarray) -> tuple[float, np.ndarray]:
    """Cut two links and turn round what lies between: the gain, and the new order of places."""
    links = np.diag(between, 1)
    gain = np.triu(between[:-1, :-1] + between[1:, 1:] - links[:, None] - links, 2)
    first, last = divmod(int(gain.argmax()), len(links))
    places = np.arange(len(between))
    places[first + 1 : last + 1] = np.arange(last, first, -1)
    return float(gain[first, last]), places


def _best_shifts(between: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
    """Put a short run, either way round, into another link: the best move for each length."""
    links = np.diag(between, 1)
    targets = np.arange(len(links))
    for length in range(1, min(_LONGEST_RUN, len(links) - 2) + 1):
        starts = np.arange(1, len(between) - length)
        ends = starts + length - 1
        closed = between[starts - 1, ends + 1] - links[starts - 1] - links[ends]
        forward = between[starts, :-1] + between[ends, 1:]
        backward = between[ends, :-1] + between[starts, 1:]
        gain = np.maximum(forward, backward) + closed[:, None] - links
        gain[(targets >= starts[:, None] - 1) & (targets <= ends[:, None])] = -np.inf
        row, target = divmod(int(gain.argmax()), len(links))
        run = np.arange(starts[row], ends[row] + 1)
        others = np.delete(np.arange(len(between)), run)
        run = run if forward[row, target] >= backward[row, target] else run[::-1]
        places = np.insert(others, np.searchsorted(others, target) + 1, run)
        yield float(gain[row, target]), places
