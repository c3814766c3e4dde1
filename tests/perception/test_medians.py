"""The weighted medians against NumPy's median of repeated values."""

import numpy as np
import pytest

from perclust_widget.perception.medians import SortedAxes, lower_median, plain_median


def problem(seed):
    rng = np.random.default_rng(seed)
    values = np.where(rng.random((3, 40)) < 0.2, np.nan, rng.integers(0, 25, (3, 40)))
    return values, rng.integers(1, 4, 40), rng.integers(0, 4, 40)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("lightness", [1, 1e-30])
def test_hard_medians_even_of_a_very_light_cluster(seed, lightness):
    values, repeats, labels = problem(seed)
    weights = repeats * np.where(labels == 2, lightness, 1.0)
    found = SortedAxes(values).hard_medians(weights, labels, np.full((3, 5), -1.0))
    for cluster in range(4):
        own = values[:, labels == cluster].repeat(repeats[labels == cluster], axis=1)
        assert found[:, cluster].tolist() == np.nanmedian(own, axis=1).tolist()
        assert plain_median(own[0].copy(), -1) == np.nanmedian(own[0])
    assert found[:, 4].tolist() == [-1] * 3


@pytest.mark.parametrize("seed", range(5))
def test_soft_medians(seed):
    values, repeats, _ = problem(seed)
    joint = np.array([repeats, repeats[::-1], np.isnan(values[0])], float)
    previous = np.full((3, 3), -1.0)
    found = SortedAxes(values).soft_medians(lambda at: joint[:, at], joint.sum(axis=1), previous)
    for cluster in range(2):
        own = values.repeat(joint[cluster].astype(int), axis=1)
        assert found[:, cluster].tolist() == np.nanquantile(own, 0.5, 1, method="lower").tolist()
    assert found[0, 2] == -1
    assert lower_median(values[0], joint[0]) == found[0, 0]
