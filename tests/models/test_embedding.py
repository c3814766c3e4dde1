from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import log_softmax, rel_entr
from sklearn.base import clone
from sklearn.pipeline import make_pipeline

import perclust_widget as pc
from perclust_widget.models.embedding.placement import place
from perclust_widget.models.embedding.prototypes import Objective
from tests.models.groups import fitted_memberships, recoverable

ROUGH = np.random.default_rng(0).dirichlet(np.full(5, 0.5), 80)


@pytest.fixture(scope="module")
def rough():
    return pc.GroupEmbedding(n_init=2).fit(ROUGH)


@pytest.mark.parametrize("n_axes", [2, 3])
def test_the_gradient_matches_finite_differences(n_axes):
    rng = np.random.default_rng(1)
    objective = Objective(ROUGH.T.copy(), rng.random(80), 0.01)
    prototypes = rng.normal(size=(5, n_axes))
    steps = 1e-4 * np.eye(prototypes.size).reshape(-1, 5, n_axes)
    slopes = [(objective(prototypes + h)[0] - objective(prototypes - h)[0]) / 2e-4 for h in steps]
    np.testing.assert_allclose(objective(prototypes)[1].ravel(), slopes, atol=1e-6)


def test_each_row_is_placed_where_a_general_optimiser_puts_it():
    prototypes = np.random.default_rng(2).normal(size=(5, 2)) * 2
    given = np.r_[ROUGH[:10], np.eye(5)]
    for q, found in zip(given, place((given @ prototypes).T, prototypes, 1e-3).T, strict=True):

        def cost(x, q=q):
            logs = log_softmax(-np.square(x - prototypes).sum(axis=1))
            return -q @ logs + 1e-3 * np.square(x - q @ prototypes).sum()

        assert cost(found) <= minimize(cost, np.zeros(2)).fun + 1e-7


@pytest.mark.parametrize(
    ("n_clusters", "n_axes", "reach"), [(2, 2, 2), (3, 2, 2), (5, 2, 2), (5, 2, 6), (9, 3, 2)]
)
def test_the_recoverable_case_comes_back_in_full_rank_order(n_clusters, n_axes, reach):
    given, _, _ = recoverable(150, n_clusters, n_axes, reach=reach)
    model = pc.GroupEmbedding(n_axes, n_init=2).fit(given)
    back = fitted_memberships(model.embedding_, model.prototypes_)
    assert rel_entr(given, back).sum(axis=1).mean() < 1e-9
    np.testing.assert_array_equal(back.argsort(axis=1), given.argsort(axis=1))
    assert model.rank_agreement_ == 1


def test_rounded_memberships_are_still_recovered():
    given = recoverable(200, 7)[0].round(6)
    assert pc.GroupEmbedding(n_init=2).fit(given).kl_divergence_ < 1e-6


def test_alignment_recovers_positions_and_changes_no_probability():
    given, points, prototypes = recoverable(5_000, 8)  # more rows than the prototypes are fitted on
    model = pc.GroupEmbedding(n_init=2).fit(given).align(prototypes=prototypes)
    np.testing.assert_allclose(model.embedding_, points, atol=1e-6)
    model.align(points=points[:, ::-1] + 5)
    np.testing.assert_allclose(model.prototypes_, prototypes[:, ::-1] + 5, atol=1e-6)
    np.testing.assert_allclose(model.transform(given[:9]), points[:9, ::-1] + 5, atol=1e-6)
    np.testing.assert_allclose(model.inverse_transform(model.embedding_), given, atol=1e-9)
    with pytest.raises(ValueError, match=r"prototypes must have shape \(8, 2\); found \(3, 2\)"):
        model.align(prototypes=prototypes[:3])


def test_the_reported_figures_are_those_of_the_map(rough):
    back = fitted_memberships(rough.embedding_, rough.prototypes_)
    np.testing.assert_allclose(rough.row_kl_divergence_, rel_entr(ROUGH, back).sum(1), atol=1e-10)
    assert rough.kl_divergence_ == pytest.approx(rough.row_kl_divergence_.mean())
    kept = [
        all(m[a] > m[b] for a, b in permutations(range(5), 2) if q[a] - q[b] > 1e-3)
        for q, m in zip(ROUGH, back, strict=True)
    ]
    assert 0 < rough.rank_agreement_ == np.mean(kept) < 1
    np.testing.assert_allclose(rough.transform(ROUGH[5:9]), rough.embedding_[5:9], atol=1e-9)


def test_the_orientation_is_fixed():
    given = recoverable(200, 7)[0]
    first = pc.GroupEmbedding(n_init=2).fit(given)
    second = pc.GroupEmbedding(n_init=3, random_state=5).fit(given[::-1])
    np.testing.assert_allclose(first.prototypes_, second.prototypes_, atol=1e-6)
    assert first.prototypes_[:, 0].std() > first.prototypes_[:, 1].std()


def test_a_rare_cluster_is_not_lost_in_the_sample():
    given = np.pad(recoverable(30_000, 3)[0], ((0, 0), (0, 1)))
    given[7] = [0.05, 0, 0, 0.95]
    model = pc.GroupEmbedding(n_init=1).fit(given)
    assert model.inverse_transform(model.embedding_[[7]]).argmax() == 3


@pytest.mark.parametrize(
    "given",
    [np.eye(6), np.eye(2), np.ones((4, 1)), [[0.2, 0.8]], np.full((5, 4), 0.25), np.eye(4)[[0, 3]]],
    ids=["one-hot", "two", "one cluster", "one row", "uniform", "unused"],
)
@pytest.mark.parametrize("n_axes", [2, 3])
def test_degenerate_memberships_give_compact_maps(given, n_axes):
    model = pc.GroupEmbedding(n_axes, n_init=2).fit(given)
    assert np.abs(model.embedding_).max() < 10
    assert np.abs(model.prototypes_).max() < 30
    np.testing.assert_allclose(
        fitted_memberships(model.embedding_, model.prototypes_), given, atol=1e-3
    )


def test_a_new_row_may_use_an_unused_cluster():
    model = pc.GroupEmbedding(n_init=1).fit(np.eye(3)[[0, 2]])
    assert model.inverse_transform(model.transform([[0, 1, 0]]))[0, 1] > 0.99


def test_counts_are_normalized_aloud_and_rounding_quietly(rough, recwarn):
    pc.GroupEmbedding(n_init=1).fit(ROUGH.round(2))
    assert not recwarn.list
    percentages = 100 * ROUGH
    with pytest.warns(UserWarning, match="normalised"):
        np.testing.assert_allclose(rough.transform(percentages), rough.embedding_, atol=1e-6)
    np.testing.assert_array_equal(percentages, 100 * ROUGH)
    np.testing.assert_allclose(
        rough.transform(sparse.coo_matrix(ROUGH)), rough.embedding_, atol=1e-6
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[0.5, 0.5], [1.2, -0.2]], "found -0.2 at row 1, column 1"),
        (pd.DataFrame({"a": [1, np.nan], "b": [0, 1]}, ["x", "y"]), r"NaN at row 1 \('y'\), col"),
        ([[np.inf, 1]], "found inf at row 0, column 0"),
        ([[1, 0], [0, 0]], "row 1 is all zero"),
        ({"a": [1.0], "label": ["cat"]}, "column 'label' holds text"),
        ([0.5, 0.5], "memberships: An array must be 2-D"),
        (np.empty((0, 3)), "at least one row"),
        (np.ones((2, 1_001)), "at most 1,000 columns"),
        (pc.SoftClustering(), "not fitted"),
    ],
)
def test_bad_memberships_are_refused_by_place(given, message):
    with pytest.raises(ValueError, match=message):
        pc.GroupEmbedding().fit(given)


def test_bad_options_and_columns_are_refused(rough):
    with pytest.raises(ValueError, match="n_components must be a whole number from 2 to 3"):
        pc.GroupEmbedding(4).fit(ROUGH)
    with pytest.raises(ValueError, match="must have 5 columns; found 2"):
        rough.transform(np.eye(2))
    named = pd.DataFrame(np.eye(2), columns=["a", "b"])
    with pytest.raises(ValueError, match="in that order"):
        pc.GroupEmbedding(n_init=1).fit(named).transform(named[["b", "a"]])


def test_it_works_in_scikit_learn(rough):
    np.testing.assert_array_equal(
        make_pipeline(clone(rough)).fit_transform(ROUGH), rough.embedding_
    )
