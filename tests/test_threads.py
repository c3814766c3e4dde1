"""Our own calls use one BLAS thread, and leave the user's setting as it was."""

import threading

import numpy as np
import pytest
import scipy.linalg  # noqa: F401  (it has a BLAS of its own)
from threadpoolctl import ThreadpoolController

import perclust_widget as pc
from perclust_widget.threads import one_blas_thread

BLAS = ThreadpoolController().select(user_api="blas")


def n_threads():
    return {each["num_threads"] for each in BLAS.info()}


@pytest.fixture(autouse=True)
def two_threads():
    with BLAS.limit(limits=2):
        if n_threads() != {2}:
            pytest.skip("this BLAS has no threads to limit")
        yield


class Watched(dict):
    """A table that notes the number of threads whenever it is read."""

    def __init__(self):
        super().__init__(x=np.arange(40.0), y=np.arange(40.0) ** 2)
        self.seen = set()

    def items(self):
        self.seen |= n_threads()
        return super().items()


@pytest.mark.parametrize(
    "call",
    [
        lambda data: pc.SoftClustering(3).fit(data),
        lambda data: pc.KMedians(3).fit(data),
        lambda data: pc.bundle_lines(data),
        lambda data: pc.explain(data, np.arange(40) < 9),
        lambda data: pc.representative_sample(data, 3),
    ],
)
def test_a_method_runs_on_one_thread(call):
    data = Watched()
    call(data)
    assert (data.seen, n_threads()) == ({1}, {2})


def test_a_view_fits_and_refits_on_one_thread():
    seen = []

    def outline(values):
        seen.append(n_threads())
        return values[:, :1, None] * np.array([[0, 1], [1, -1], [-1, -1.0]]) / 2

    view = pc.Scatter(Watched(), "x", "y", glyph=pc.channels.Glyph(["x"], outline))
    first = len(seen)
    view.n_clusters = 5
    assert 0 < first < len(seen)
    assert (set().union(*seen), n_threads()) == ({1}, {2})


def test_a_refusal_lifts_the_limit():
    with pytest.raises(ValueError, match="n_clusters"):
        pc.SoftClustering(0).fit(Watched())
    assert n_threads() == {2}


def test_two_overlapping_calls_leave_no_limit_behind():
    has_begun = threading.Event()
    may_end = threading.Event()
    other = threading.Thread(target=one_blas_thread(lambda: (has_begun.set(), may_end.wait())))

    @one_blas_thread
    def first():
        other.start()
        has_begun.wait()

    first()
    may_end.set()
    other.join()
    assert n_threads() == {2}
