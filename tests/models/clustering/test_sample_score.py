"""``score_sample``, against SciPy's distances and a count of all samples."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import perclust_widget as pc

X = np.random.default_rng(0).normal(size=(600, 3))
TABLE = pd.DataFrame(X, pd.RangeIndex(1_000, 1_600), ["a", "b", "c"])


@pytest.mark.parametrize("n", [7, 250])
@pytest.mark.parametrize("name", ["euclidean", "sqeuclidean", "manhattan"])
def test_the_distortion_is_the_mean_distance_to_the_nearest(name, n):
    weights = np.arange(600) % 3
    found = pc.score_sample(
        X, range(n), distortion=name, normalize=None, sample_weight=weights, n_random=2
    )
    nearest = cdist(X, X[:n], name.replace("manhattan", "cityblock")).min(axis=1)
    assert found.distortion == pytest.approx(np.average(nearest, weights=weights))


def test_the_percentile_is_that_among_all_samples():
    few = X[:9]
    gaps = cdist(few, few)
    pairs = itertools.combinations(range(9), 2)
    every = np.array([gaps[:, pair].min(axis=1).mean() for pair in pairs])
    own = gaps[:, [1, 5]].min(axis=1).mean()
    expected = 100 * ((every < own).mean() + (every == own).mean() / 2)
    found = pc.score_sample(few, [1, 5], normalize=None, n_random=2_000)
    assert found.percentile == pytest.approx(expected, abs=3)
    assert pc.score_sample(few, range(9), n_random=3).percentile == 50


def test_a_chosen_sample_beats_chance_and_a_lopsided_one_does_not():
    seen = pc.Distortion([pc.channels.Position("a", "b"), pc.channels.Luminance("c")])
    chosen = pc.representative_sample(TABLE, 12, distortion=seen)
    found = pc.score_sample(TABLE, chosen, distortion=seen)
    assert (found.distortion, found.percentile) == (pytest.approx(chosen.distortion), 0)
    assert pc.score_sample(TABLE, TABLE.nlargest(12, "a"), distortion=seen).percentile == 100


def test_the_sample_may_come_in_any_form():
    mask = TABLE["a"] > 2
    forms = mask, np.flatnonzero(mask), TABLE.index[mask], TABLE[mask], X[mask]
    forms += (TABLE[mask].to_dict("list"), np.flatnonzero(mask).repeat(2).tolist())
    assert len({repr(pc.score_sample(TABLE, rows, n_random=5)) for rows in forms}) == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([], "rows is empty"),
        (20, "rows must be positions"),
        ([0.5], "rows must be positions"),
        ([3, 600], "there is no row 600"),
        ([True, False], "one value for each of the 600 rows"),
        (pd.Index([3]), "has no label 3"),
        ((TABLE["a"] > 0)[::-1], "rows has another index"),
        (TABLE[["a"]], "rows: must have the 3 columns"),
        (pd.concat([TABLE, TABLE]), "data has only 600 rows"),
    ],
)
def test_bad_samples_are_refused(rows, message):
    with pytest.raises(ValueError, match=message):
        pc.score_sample(TABLE, rows)
