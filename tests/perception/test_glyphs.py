"""A distance from a drawing: by hand, and its centres against brute force."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget import channels as ch


def triangle(values):
    """Only its tip moves: up with the first column, and right with the second."""
    corners = np.tile([[-0.5, -0.5], [0.5, -0.5], [0, 0]], (len(values), 1, 1))
    corners[:, 2] = 0.6 * values[:, ::-1]
    return corners


def arrow(values):
    turned = np.exp(1.5j * np.pi * values[:, [0]]) * (0.2 + 0.8 * values[:, [1]] ** 2)
    corners = turned * [1, -0.6 + 0.5j, -0.2, -0.6 - 0.5j]
    return np.stack([corners.real, corners.imag], axis=-1)


def stepped(values):
    return triangle(np.round(3 * values) / 3)


def distances(channel, table):
    return pc.Distortion([channel]).pairwise(table)


def test_distances_by_hand():
    table = {"a": [10, 20, 20], "b": [-1, -1, 1]}
    found = distances(ch.Glyph(["a", "b"], triangle), table)
    np.testing.assert_allclose(found[0], np.array([0, 0.6, 0.6 * 2**0.5]) / 3**0.5)
    assert not found.diagonal().any()
    v = {"v": [1, 8, 64]}
    np.testing.assert_allclose(distances(ch.Length("v"), v)[2], [63 / 64, 56 / 64, 0])
    np.testing.assert_allclose(distances(ch.Volume("v"), v)[2, 1], 1 - 0.125**0.6)
    np.testing.assert_allclose(distances(ch.Volume("v", exponent=1 / 3), v)[2], [0.75, 0.5, 0])


def test_a_star_measures_what_its_outline_would():
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 5)), columns=[*"abcde"])
    star = ch.Star(*table)
    np.testing.assert_allclose(
        distances(star, table), distances(ch.Glyph([*table], star.outline), table), atol=1e-9
    )
    centers = [
        pc.HardClustering(1, distortion=pc.Distortion([each])).fit(table).cluster_centers_
        for each in (star, ch.Glyph([*table], star.outline))
    ]
    np.testing.assert_allclose(*centers, atol=0.02)


@pytest.mark.parametrize("outline", [triangle, arrow, stepped])
@pytest.mark.parametrize("seed", range(6))
def test_the_centre_is_as_good_as_any_on_a_grid(outline, seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame({"a": rng.integers(0, 9, 25), "b": 100 + rng.exponential(size=25)})
    weights = rng.exponential(size=25)
    seen = pc.Distortion([ch.Glyph(["a", "b"], outline)])
    model = pc.HardClustering(1, distortion=seen).fit(table, sample_weight=weights)

    def drawn(rows):
        return outline(((rows - table.min()) / (table.max() - table.min())).to_numpy())

    def costs(outlines):
        gaps = ((outlines[:, None] - drawn(table)) ** 2).sum(axis=3).mean(axis=2)
        return np.sqrt(gaps) @ weights / weights.sum()

    grid = np.array(list(itertools.product(np.linspace(0, 1, 101), repeat=2)))
    [ours] = costs(drawn(model.cluster_centers_))
    assert ours == pytest.approx(model.distortion_)
    assert ours <= 1.002 * costs(outline(grid)).min()


@pytest.mark.parametrize("integrality", [1, 1.6])
def test_a_soft_fit_descends_and_pickles(integrality):
    table = pd.DataFrame(np.random.default_rng(0).random((150, 3)), columns=[*"xab"])
    seen = pc.Distortion([ch.Position("x"), ch.Glyph(["a", "b"], arrow)], integrality)
    model = pc.SoftClustering(4, distortion=seen).fit(table)
    assert (np.diff(model.result.history) <= 1e-9).all()
    loaded = pickle.loads(pickle.dumps(model))
    np.testing.assert_array_equal(loaded.predict_proba(2 * table), model.predict_proba(2 * table))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ch.Glyph(["a"], "kite"), "outline must be a function"),
        (lambda: ch.Glyph([], triangle), "Glyph takes the names of columns"),
        (lambda: ch.Star("a", "b"), "at least 3 columns.*Length"),
        (lambda: ch.Star(*range(33)), "at most 32"),
        (lambda: ch.Volume("a", exponent=0), "exponent"),
        (
            lambda: distances(ch.Length("a"), {"a": [-1, 1]}),
            r"a length cannot.*Length\('a', domain",
        ),
        (lambda: distances(ch.Length("a"), {"a": ["x", "y"]}), "Length: column 'a' holds text"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()
