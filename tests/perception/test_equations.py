"""Equations 14 to 21 of Bardera et al., worked by hand, and the other channels' distances."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import perclust_widget as pc
from perclust_widget import channels as ch
from perclust_widget.perception import color

# On 0..1, the second row is at x 0.3, y 0.4, z 0.5, and the third at 1, 1, 1.
TABLE = {"x": [10, 13, 20], "y": [0, 40, 100], "z": [2, 3, 4], "kind": ["a", "b", "a"]}


def from_first(*channels, table=TABLE, **options):
    return pc.Distortion(channels, **options).pairwise(table)[0]


@pytest.mark.parametrize("channel", [ch.Position, ch.Luminance, ch.Saturation])
def test_14_absolute_difference(channel):
    assert_allclose(from_first(channel("x")), [0, 0.3, 1])


def test_15_euclidean_distance():
    assert_allclose(from_first(ch.Position("x", "y")), [0, 0.5, 1.41421356])


def test_16_depth_adds_with_its_weight():
    found = from_first(ch.Position("x", "y"), ch.Depth("z", weight=0.2))
    assert_allclose(found, [0, 0.6, 1.61421356])


@pytest.mark.parametrize("channel", [ch.Hue, ch.Shape])
def test_17_hamming(channel):
    assert_allclose(from_first(channel("kind")), [0, 1, 0])


def test_18_stevens_law():
    # 0.25 ** 0.7 = 0.378929, and 0.5 ** 0.7 = 0.615572.
    assert_allclose(from_first(ch.Size("v"), table={"v": [2, 4, 8]}), [0, 0.236643, 0.621071], 1e-5)


def test_19_sum():
    assert_allclose(from_first(ch.Position("x", "y"), ch.Hue("kind")), [0, 1.5, 1.41421356])


def test_20_weighted_sum():
    found = from_first(ch.Position("x", "y", weight=2), ch.Hue("kind", weight=0.5))
    assert_allclose(found, [0, 1.5, 2.82842712])


def test_21_integrality():
    channels = ch.Position("x", "y"), ch.Hue("kind", weight=0.75)
    assert_allclose(from_first(*channels, integrality=2), [0, 1, 1.41421356])
    # (0.353553 + 0.75) ** (2 / 3)
    assert from_first(*channels, integrality=1.5)[1] == pytest.approx(1.067896, abs=1e-6)


def test_position_follows_scales_aspect_and_distance():
    assert_allclose(from_first(ch.Position("v", x_scale="log"), table={"v": [1, 10, 100]})[1], 0.5)
    assert_allclose(from_first(ch.Position("x", "y", aspect=2))[1], np.hypot(0.3, 0.2))
    assert_allclose(from_first(ch.Position("x", "y", aspect="equal"))[1], np.hypot(0.03, 0.4))
    assert_allclose(from_first(ch.Position("x", "y", distortion="manhattan"))[1], 0.7)
    assert_allclose(from_first(ch.Position("x", "y", distortion="sqeuclidean"))[1], 0.25)


def test_tilt_goes_the_short_way_round():
    hours = {"h": [23, 1, 11, -1, 47]}
    assert_allclose(from_first(ch.Tilt("h", period=24), table=hours), [0, 1 / 6, 1, 0, 0], 0, 1e-12)
    assert_allclose(from_first(ch.Tilt("x", period=None)), [0, 0.3, 1])


def test_ellipses_differ_by_the_gap_between_their_outlines():
    tensors = np.array([[[2, 0.5], [0.5, 1]], [[1, -0.7], [-0.7, 3]]])
    table = {"xx": tensors[:, 0, 0], "xy": tensors[:, 0, 1], "yy": tensors[:, 1, 1]}
    angles = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    one, other = tensors @ [np.cos(angles), np.sin(angles)] / np.linalg.eigvalsh(tensors).max()
    gap = np.sqrt(((one - other) ** 2).sum(axis=0).mean())
    assert_allclose(from_first(ch.Ellipse("xx", "xy", "yy"), table=table), [0, gap])


def test_delta_e_2000_matches_sharma(reference):
    pairs = np.loadtxt(reference / "reference/ciede2000_sharma.csv", delimiter=",", skiprows=1).T
    assert pairs.shape == (7, 34)
    assert_allclose(color.delta_e_2000(pairs[:3], pairs[3:6]), pairs[6], atol=5e-5)
    assert_allclose(color.delta_e_2000(pairs[3:6], pairs[:3]), pairs[6], atol=5e-5)


def test_colors_are_compared_in_cielab():
    lab = color.rgb_to_lab(color.rgb_of(["#ff0000", "#0000ff"]))
    assert_allclose(lab.T, [[53.24, 80.09, 67.20], [32.30, 79.19, -107.86]], atol=0.01)
    for year, expected in (1976, 1.7631), (2000, 0.5288):
        column = from_first(ch.Color("c", delta_e=year), table={"c": ["red", "#00f"]})
        ramp = from_first(ch.Color("x", colors=["red", "blue"], delta_e=year))
        assert_allclose([column[1], ramp[2]], expected, atol=1e-4)


@pytest.mark.parametrize("name", ["color", "shape", "size", "shapecolor", "shapesize", "sizecolor"])
def test_measured_kernels_load_and_cluster(reference, name):
    path = reference / f"kernels/{name}-tm.csv"
    kernel = pd.read_csv(path, index_col=0)
    table = {"mark": kernel.index.tolist()}
    for form in path, kernel, pd.read_csv(path), kernel.to_dict(), kernel.iloc[:, ::-1]:
        distortion = pc.Distortion([ch.Shape("mark", kernel=form)])
        assert_allclose(distortion.pairwise(table), kernel)
    matrix = kernel.to_numpy()
    best_pair = np.minimum(matrix[:, :, None], matrix[:, None, :]).mean(axis=0).min()
    model = pc.HardClustering(2, distortion=distortion).fit(table)
    assert model.distortion_ == pytest.approx(best_pair)


def test_a_kernel_of_marks_serves_the_categories_drawn_with_them(reference):
    kernel = reference / "kernels/shape-tm.csv"
    shape = ch.Shape("kind", kernel=kernel, shapes=["square", "diamond"])
    assert_allclose(from_first(shape), [0, 0.37294, 0])
