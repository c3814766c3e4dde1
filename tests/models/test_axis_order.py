"""The order and flips of parallel axes, against brute force and closed forms."""

import itertools

import numpy as np
import pytest

from perclust_widget.models.axis_order import arrange_axes, relatedness
from perclust_widget.models.axis_order.path import best_path, searched_path


def random_gains(n, seed):
    gains = np.triu(np.random.default_rng(seed).random((n, n)), 1)
    return gains + gains.T


def total(gains, path):
    return sum(gains[pair] for pair in itertools.pairwise(path))


def chain(n_rows, n_axes, seed):
    """Each column follows the one before it, upwards or downwards."""
    rng = np.random.default_rng(seed)
    columns = [rng.standard_normal(n_rows)]
    while len(columns) < n_axes:
        columns.append(rng.choice([-0.8, 0.8]) * columns[-1] + 0.6 * rng.standard_normal(n_rows))
    return np.column_stack(columns)


@pytest.mark.parametrize("n", range(2, 9))
def test_few_axes_get_the_best_of_all_orders(n):
    gains = random_gains(n, n)
    best = max(total(gains, path) for path in itertools.permutations(range(n)))
    path = best_path(gains)
    assert sorted(path) == list(range(n))
    assert total(gains, path) == pytest.approx(best)


def test_the_search_comes_close_to_the_exact_order():
    ratios = []
    for seed in range(15):
        gains = random_gains(12, seed)
        path = searched_path(gains)
        assert sorted(path) == list(range(12))
        ratios.append(total(gains, path) / total(gains, best_path(gains)))
    assert min(ratios) > 0.98
    assert np.mean(ratios) > 0.997


@pytest.mark.parametrize("n_axes", [6, 40])
def test_a_shuffled_chain_is_put_back(n_axes):
    shuffle = np.random.default_rng(0).permutation(n_axes)
    order, _ = arrange_axes(chain(3_000, n_axes, 1)[:, shuffle], [False] * n_axes)
    assert set(np.abs(np.diff(shuffle[order]))) == {1}


def test_the_flips_give_the_fewest_crossings():
    points = chain(120, 6, 2)
    order, flipped = arrange_axes(points, [False] * 6)

    def crossings(signs):
        heights = (points * signs)[:, order]
        above = np.sign(heights[:, None] - heights)
        return np.count_nonzero(above[..., 1:] * above[..., :-1] < 0)

    fewest = min(map(crossings, itertools.product([1, -1], repeat=6)))
    assert crossings([-1 if axis in flipped else 1 for axis in range(6)]) == fewest
    assert 0 < len(flipped) <= 3


def test_curves_and_categories_are_related_and_noise_is_not():
    rng = np.random.default_rng(0)
    x, other, noise = rng.uniform(-1, 1, (3, 5_000))
    kind = rng.permutation(8)[((other + 1) * 4).astype(int)]
    points = np.column_stack([x, other, noise, x**2, kind, np.ones(5_000)])
    points[:500, 0] = np.nan
    found = relatedness(points, [False] * 4 + [True, False])
    assert np.argwhere(np.triu(found)).tolist() == [[0, 3], [1, 4]]
    assert min(found[0, 3], found[1, 4]) > 0.9


def test_a_gaussian_pair_is_as_related_as_it_is_correlated():
    assert relatedness(chain(10_000, 2, 0), [False, False])[0, 1] == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize("n_axes", [5, 14])
@pytest.mark.parametrize("n_rows", [1, 2, 5_000])
def test_unrelated_axes_stay_as_they_are(n_rows, n_axes):
    points = np.random.default_rng(1).random((n_rows, n_axes))
    assert arrange_axes(points, [False] * n_axes) == (list(range(n_axes)), [])
