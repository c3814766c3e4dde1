import itertools

import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.optimize import linprog

import perclust_widget as pc
from perclust_widget.models.bundling.forces import Settings, pull_and_reach


def table(n_rows, n_axes=3, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.random((3, n_axes))[np.arange(n_rows) % 3] + 0.09 * rng.normal(size=(n_rows, n_axes))
    return (X - X.min(axis=0)) / np.ptp(X, axis=0)


def straight(X, n_controls=3):
    at = np.arange(1, n_controls + 1) / (n_controls + 1)
    return X[:, :-1, None] + np.diff(X, axis=1)[:, :, None] * at


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"resolution": None},
        {"straightness": 0, "angle_power": 0, "distance_power": 3, "resolution": 7},
        {"n_controls": 1, "distance_power": 100},
        {"n_controls": 6, "straightness": 0.4, "resolution": 12},
    ],
)
def test_lines_that_did_not_cross_never_cross(options):
    X = table(150)
    bundles = pc.bundle_lines(X, **options)
    x, curves = bundles.curves(40)
    assert bundles.energy < 0
    assert np.abs(bundles.controls - straight(X, bundles.controls.shape[2])).max() > 0.01
    np.testing.assert_allclose(curves[:, ::40], X, atol=1e-12)
    for gap in range(2):
        under, over = np.nonzero((X[:, None, gap : gap + 2] <= X[:, gap : gap + 2]).all(axis=2))
        own = curves[:, (x >= gap) & (x <= gap + 1)]
        assert (own[under] - own[over]).max() < 1e-9


@pytest.mark.parametrize("straightness", [0, 0.1, 0.5])
def test_the_energy_is_that_of_the_program_posed_on_every_pair(straightness):
    X, n = table(24, 2), 24
    X[1] = X[0]
    X = (X - X.min(axis=0)) / np.ptp(X, axis=0)
    (left, right), alpha = X.T, straightness**2 / (1 + straightness**2)
    found = pc.bundle_lines(
        X, straightness=straightness, angle_power=4, distance_power=6, resolution=None
    )
    least = reached = 0.0
    for column, at in enumerate((0.25, 0.5, 0.75)):
        y, angle = left + at * (right - left), np.arctan(right - left)
        weight = (1 - np.abs(angle[:, None] - angle) / (np.pi / 2)) ** 4
        weight *= (1 - np.abs(y[:, None] - y)) ** 6
        pull = (weight * np.sign(y - y[:, None])).sum(axis=1) / weight.sum(axis=1)
        reach = pull_and_reach(left, right, np.ones(n), at, Settings(straightness, 4, 6, 3))[1]
        # The variables are the new heights, then upper bounds on the sizes of their moves.
        eye = np.eye(n)
        pairs = [(i, k) for i, k in itertools.permutations(range(n), 2) if (X[i] <= X[k]).all()]
        order = np.array([np.r_[eye[i] - eye[k], np.zeros(n)] for i, k in pairs])
        solution = linprog(
            np.r_[-(1 - alpha) * pull, np.full(n, alpha)],
            A_ub=np.vstack([np.c_[eye, -eye], np.c_[-eye, -eye], order]),
            b_ub=np.r_[y, -y, np.zeros(len(pairs))],
            bounds=[*np.sort(np.c_[y, y + reach]), *[(0, None)] * n],
            method="highs-ipm",
        )
        least += solution.fun + (1 - alpha) * pull @ y
        moves = found.controls[:, 0, column] - y
        reached += alpha * np.abs(moves).sum() - (1 - alpha) * pull @ moves
    assert least < 0
    assert found.energy == pytest.approx(least, abs=1e-6)
    assert reached == pytest.approx(least, abs=1e-6)


def test_a_move_is_limited_by_the_mode_of_its_neighborhood():
    y = np.r_[np.linspace(0.17, 0.23, 7), np.linspace(0.77, 0.83, 7)]
    settings = Settings(0, 8, 20, 3)
    middle, quarter = (pull_and_reach(y, y, np.ones(14), at, settings)[1] for at in (0.5, 0.25))
    np.testing.assert_allclose(y + middle, np.repeat([0.2, 0.8], 7), atol=0.002)
    np.testing.assert_allclose(quarter, middle * np.sqrt(0.75), atol=1e-12)


def test_the_energy_rises_with_straightness_to_that_of_straight_lines():
    X = table(200)
    results = [pc.bundle_lines(X, straightness=s, resolution=16) for s in (0, 0.3, 0.6, 0.8, 1)]
    energies = [each.energy for each in results]
    assert (np.diff(energies) > 0).all()
    assert energies[-1] == 0
    np.testing.assert_allclose(results[-1].controls, straight(X), atol=1e-15)
    x, curves = results[-1].curves()
    np.testing.assert_allclose(curves[7], np.interp(x, range(3), X[7]), atol=1e-12)


def test_bundles_are_narrower_than_their_groups():
    X = table(3000, 2, seed=4)
    middles = pc.bundle_lines(X).controls[:, 0, 1]
    assert all(middles[g::3].std() < 0.7 * X[g::3].mean(axis=1).std() for g in range(3))


def test_curves_are_cubic_b_splines():
    bundles = pc.bundle_lines(table(40, 2), resolution=8)
    x, curves = bundles.curves(12)
    points = np.r_[bundles.ends[5, 0], bundles.controls[5, 0], bundles.ends[5, 1]]
    spline = BSpline(np.arange(-3, 8) / 4, np.pad(points, 1, "reflect", reflect_type="odd"), 3)
    np.testing.assert_allclose(curves[5], spline(x), atol=1e-12)


def test_density_is_a_gaussian_mean_of_three_bins():
    bundles = pc.bundle_lines(table(100), resolution=8)
    total = np.zeros(100)
    for heights in bundles.controls.reshape(100, -1).T:
        counts = np.pad(np.histogram(heights, 10, (0, 1))[0], 1)
        bins = np.minimum(heights * 10, 9).astype(int)[:, None] + [-1, 0, 1]
        gauss = np.exp(-((bins + 0.5 - 10 * heights[:, None]) ** 2) / 2)
        total += (gauss * counts[bins + 1]).sum(axis=1) / gauss.sum(axis=1)
    np.testing.assert_allclose(bundles.density, total / total.max())


@pytest.mark.parametrize("resolution", [8, None])
def test_only_broken_segments_are_left_out(resolution):
    X = np.c_[table(60), np.ones(60)]
    X[:5, 0] = np.nan
    bundles = pc.bundle_lines(X, resolution=resolution)
    np.testing.assert_array_equal(np.isnan(bundles.controls[:, :, 0]), np.isnan(X[:, :3]))
    assert ((bundles.density > 0) & (bundles.density <= 1)).all()


@pytest.mark.parametrize(
    ("X", "options", "message"),
    [
        ([[1], [2]], {}, "at least 2 columns; found 1"),
        ({"a": [1, 2], "note": ["x", "y"]}, {}, "'note' holds text"),
        ([[1, np.inf], [2, 3]], {}, "holds infinity"),
        ([[1, 2]], {"straightness": 2}, "straightness must be"),
        (np.zeros((2001, 2)), {"resolution": None}, "at most 2,000 rows"),
    ],
)
def test_bad_input_is_named(X, options, message):
    with pytest.raises(ValueError, match=message):
        pc.bundle_lines(X, **options)
