import itertools

import numpy as np
import pandas as pd
import polars as pl
import pytest

import perclust_widget as pc

SEEN = pc.Distortion(
    [pc.channels.Position("petal_length", "sepal_width"), pc.channels.Hue("species", weight=0.3)]
)


def test_the_sample_is_real_rows_and_beats_random_ones():
    table = pc.datasets.iris().set_index(np.arange(150) * 2)
    sample = pc.representative_sample(table, 10, distortion=SEEN)
    gaps = SEEN.pairwise(table)
    pd.testing.assert_frame_equal(sample.rows, table.iloc[sample.indices])
    assert len(set(sample.indices)) == len(sample) == 10
    assert sample.distortion == pytest.approx(gaps[:, sample.indices].min(axis=1).mean())
    assert gaps[np.arange(150), sample.indices[sample.labels]].mean() == pytest.approx(
        sample.distortion
    )
    np.testing.assert_allclose(sample.weights, np.bincount(sample.labels) / 150)
    rng = np.random.default_rng(0)
    others = (rng.choice(150, 10, replace=False) for _ in range(500))
    assert sample.distortion < min(gaps[:, rows].min(axis=1).mean() for rows in others)


def test_it_is_close_to_the_best_of_all_samples():
    table = pc.datasets.iris().iloc[::6]
    gaps = SEEN.pairwise(table)
    best = min(gaps[:, rows].min(axis=1).mean() for rows in itertools.combinations(range(25), 4))
    assert pc.representative_sample(table, 4, distortion=SEEN).distortion <= 1.02 * best


def test_row_weights_count_and_weight_zero_is_never_chosen():
    table = pl.DataFrame({"v": [0, 1, 2, 3, 100]})
    sample = pc.representative_sample(table, 1, sample_weight=[1, 1, 0, 5, 0])
    assert sample.rows.equals(table[3])


def test_repeated_rows_still_give_n():
    sample = pc.representative_sample([[1], [1], [1], [2]], 3)
    assert sample.indices.tolist() == [0, 1, 3]
    assert sample.weights.tolist() == [0.5, 0.25, 0.25]


@pytest.mark.parametrize(("n", "message"), [(0, "from 1 to 2,000"), (3, "at most 2, the number")])
def test_a_size_out_of_reach_is_refused(n, message):
    with pytest.raises(ValueError, match=message):
        pc.representative_sample([[0], [1]], n)
