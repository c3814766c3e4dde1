"""Our estimators under scikit-learn's own checks and tools."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from scipy.special import rel_entr
from sklearn import config_context, exceptions
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV
from sklearn.utils.estimator_checks import check_estimator

import perclust_widget as pc
from perclust_widget.models.estimator import NotFittedError

OBJECTS = {"check_dtype_object": "A dict in a cell is text to us: a ValueError, not a TypeError."}
ZERO_ROW = "Its data has a row of zeros, which is no distribution."
ZERO_ROWS = dict.fromkeys(
    [
        *("check_estimators_dtypes", "check_fit2d_1feature", "check_estimator_sparse_tag"),
        *("check_estimator_sparse_array", "check_estimator_sparse_matrix"),
    ],
    ZERO_ROW,
)
RANDOM_START = "The start is drawn row by row, so copies of a row change it, as in KMeans."
ONE_AXIS = dict.fromkeys(
    [
        *("check_dont_overwrite_parameters", "check_fit2d_1sample", "check_fit2d_predict1d"),
        *("check_methods_sample_order_invariance", "check_methods_subset_invariance"),
    ],
    "It sets n_components=1, and a map has two or three axes.",
)
EXPECTED_FAILURES = {
    pc.HardClustering(3): OBJECTS,
    pc.SoftClustering(3): OBJECTS,
    pc.KMedians(3): OBJECTS,
    pc.KMedians(3, missing="partial"): OBJECTS,
    pc.PairwiseClustering(3): OBJECTS,
    pc.HistogramClustering(3): {
        **OBJECTS,
        **ZERO_ROWS,
        "check_sample_weights_pandas_series": ZERO_ROW,
        "check_sample_weights_not_an_array": ZERO_ROW,
        "check_sample_weight_equivalence_on_dense_data": RANDOM_START,
        "check_sample_weight_equivalence_on_sparse_data": RANDOM_START,
    },
    pc.GroupEmbedding(n_init=1): {**OBJECTS, **ZERO_ROWS, **ONE_AXIS},
}
X = np.random.default_rng(0).random((60, 3))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("estimator", EXPECTED_FAILURES, ids=repr)
def test_only_the_listed_checks_fail(estimator):
    results = check_estimator(estimator, on_fail=None, on_skip=None)
    failed = {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"}
    assert set(failed) == set(EXPECTED_FAILURES[estimator]), failed


def test_score_is_minus_the_expected_distortion():
    weights = np.arange(30.0)
    model = pc.SoftClustering(4, normalize=None).fit(X[:30])
    errors = (model.predict_proba(X[30:]) * cdist(X[30:], model.cluster_centers_)).sum(axis=1)
    expected = -np.average(errors, weights=weights)
    assert model.score(X[30:], sample_weight=weights) == pytest.approx(expected)


def test_score_of_histograms():
    model = pc.HistogramClustering(3).fit(X)
    shares = X / X.sum(axis=1, keepdims=True)
    nats = rel_entr(shares[:, None], model.cluster_centers_).sum(axis=2)
    errors = (model.predict_proba(X) * nats).sum(axis=1)
    assert model.score(X) == pytest.approx(-np.average(errors, weights=X.sum(axis=1)))


def test_a_grid_search_needs_no_scorer():
    search = GridSearchCV(pc.KMedians(), {"n_clusters": [1, 4]}, cv=2).fit(X)
    assert search.best_params_ == {"n_clusters": 4}


def test_output_in_a_data_frame():
    shares = pd.DataFrame(X / X.sum(axis=1, keepdims=True), range(100, 160), list("abc"))
    model = clone(pc.GroupEmbedding(n_init=1).set_output(transform="pandas"))
    places = model.fit_transform(shares)
    assert list(places) == ["groupembedding0", "groupembedding1"]
    assert places.index.equals(shares.index)
    np.testing.assert_array_equal(places, model.embedding_)
    assert model.set_output(transform="polars").transform(shares).columns == list(places)
    with config_context(transform_output="pandas"):
        assert isinstance(pc.GroupEmbedding(n_init=1).fit_transform(shares), pd.DataFrame)


def test_the_error_before_a_fit_is_both_ours_and_theirs():
    with pytest.raises(exceptions.NotFittedError) as caught:
        pc.SoftClustering().predict(X)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), NotFittedError)


def test_a_fit_does_not_import_it():
    code = (
        "import sys, perclust_widget as pc; pc.HardClustering(1).fit([[0], [1]]).score([[2]]);"
        "assert 'sklearn' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
