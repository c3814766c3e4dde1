import numpy as np
import pytest
from scipy.stats import entropy as scipy_entropy

from perclust_widget import info


def binary_entropy(p):
    return -p * np.log2(p) - (1 - p) * np.log2(1 - p)


def test_measures_of_the_joint_table_in_cover_and_thomas():
    table = np.array([[4, 2, 1, 1], [2, 4, 1, 1], [2, 2, 2, 2], [8, 0, 0, 0]]) / 32
    assert info.entropy(table.sum(axis=0)) == pytest.approx(7 / 4)
    assert info.joint_entropy(table) == pytest.approx(27 / 8)
    assert info.conditional_entropy(table) == pytest.approx(11 / 8)
    assert info.conditional_entropy(table.T) == pytest.approx(13 / 8)
    assert info.mutual_information(table) == pytest.approx(3 / 8)


def test_counts_are_normalized():
    counts = np.random.default_rng(0).integers(0, 50, 20)
    assert info.entropy(counts) == pytest.approx(scipy_entropy(counts, base=2))
    assert info.entropy([1e308, 1e308]) == 1


@pytest.mark.parametrize("p", [0.5, 0.3, 0.1])
@pytest.mark.parametrize("beta", [2.5, 4, 8])
def test_bernoulli_source_lies_on_its_closed_form(p, beta):
    point = info.blahut_arimoto([1 - p, p], 1 - np.eye(2), beta)
    assert point.converged
    assert point.distortion == pytest.approx(1 / (1 + np.exp(beta)), abs=1e-6)
    assert point.rate == pytest.approx(
        binary_entropy(p) - binary_entropy(point.distortion), abs=1e-6
    )


@pytest.mark.parametrize("beta", [1, 2, 10])
def test_gaussian_source_lies_on_its_closed_form(beta):
    x = np.linspace(-6, 6, 241)
    point = info.blahut_arimoto(np.exp(-(x**2) / 2), (x[:, None] - x) ** 2, beta)
    assert point.distortion == pytest.approx(1 / (2 * beta), rel=1e-3)
    assert point.rate == pytest.approx(np.log2(1 / point.distortion) / 2, abs=1e-3)
    np.testing.assert_allclose(point.channel.sum(axis=1), 1)


@pytest.mark.parametrize(("beta", "rate"), [(0, 0), (1e-9, 0), (1e9, 1.5)])
def test_extreme_beta(beta, rate):
    point = info.blahut_arimoto([0.5, 0.25, 0.25, 0], 1 - np.eye(4), beta)
    assert point.rate == pytest.approx(rate, abs=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: info.entropy([0.5, -0.1]), r"found -0.1 at \[1\]"),
        (lambda: info.entropy([0, 0]), "all zero"),
        (lambda: info.entropy([np.nan, 1]), "finite"),
        (lambda: info.mutual_information([0.5, 0.5]), "2-D"),
        (lambda: info.blahut_arimoto([1, 1], np.ones((3, 2)), 1), "a row for each"),
        (lambda: info.blahut_arimoto([1, 1], np.ones((2, 2)), -1), "beta"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
