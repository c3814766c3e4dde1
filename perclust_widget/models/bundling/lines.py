"""Bundled lines, from a table to curves."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...data.checks import check_integer, check_number, counted, suggests_keywords
from ...data.inputs import as_table
from ...data.progress import progress
from ...perception.polylines import gapped_columns, present_range
from ...perception.scales import Scale
from ...threads import one_blas_thread
from .density import line_density
from .field import grid_program, solve_field
from .forces import Settings
from .program import solve_rows

STRAIGHTNESS, ANGLE_POWER, DISTANCE_POWER, N_CONTROLS, RESOLUTION = 0.1, 8.0, 20.0, 3, 32
MAX_POWER, MAX_CONTROLS = 100, 15
_MAX_RESOLUTION = 128
_MAX_UNGRIDDED_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class Bundles:
    """The result of ``bundle_lines``. Heights run from 0 at an axis's minimum to 1 at its maximum.

    Attributes
    ----------
    controls : ndarray
        Rows × (axes − 1) × n_controls heights; NaN where a segment lacks an end.
    density : ndarray
        For each row, how crowded its path is; the densest has 1.
    energy : float
        The least energy, summed over the programs. Straight lines have 0.
    ends : ndarray
        Rows × axes heights on the axes themselves.
    """

    controls: np.ndarray = field(repr=False)
    density: np.ndarray = field(repr=False)
    energy: float
    ends: np.ndarray = field(repr=False)

    def curves(self, n_steps: int = 16) -> tuple[np.ndarray, np.ndarray]:
        """The curves as they are drawn, in ``n_steps`` straight steps from each axis to the next.

        Parameters
        ----------
        n_steps : int, default 16
            The steps between two axes.

        Returns
        -------
        x : ndarray
            Positions, with axis i at i.
        heights : ndarray
            Rows × positions.
        """
        n_steps = check_integer("n_steps", n_steps, 1, 1_000)
        n_rows, n_gaps, n_controls = self.controls.shape
        basis = _spline_basis(n_controls, np.arange(1, n_steps) / n_steps)
        heights = np.empty((n_rows, n_gaps * n_steps + 1))
        heights[:, ::n_steps] = self.ends
        for gap in range(n_gaps):
            points = np.c_[self.ends[:, gap], self.controls[:, gap], self.ends[:, gap + 1]]
            heights[:, gap * n_steps + 1 : (gap + 1) * n_steps] = points @ basis.T
        return np.arange(heights.shape[1]) / n_steps, heights


@suggests_keywords
@one_blas_thread
def bundle_lines(
    X: Any,
    *,
    straightness: float = STRAIGHTNESS,
    angle_power: float = ANGLE_POWER,
    distance_power: float = DISTANCE_POWER,
    n_controls: int = N_CONTROLS,
    resolution: int | None = RESOLUTION,
) -> Bundles:
    """Bend the lines of a parallel-coordinates plot towards their near, parallel neighbours.

    Between each pair of neighbouring axes, a linear program weighs the cost of bending against the
    pull of other lines. Ends stay on their axes, and lines that did not cross still do not.

    Parameters
    ----------
    X : table or 2-D array
        The rows, with their columns in the order of the axes. NaN marks a gap.
    straightness : float, default 0.1
        From 0, where any pull moves a line, to 1, where none does.
    angle_power : float, default 8
        The higher, the more parallel two lines must be to attract each other.
    distance_power : float, default 20
        The higher, the closer they must be.
    n_controls : int, default 3
        Control points between two axes.
    resolution : int or None, default 32
        Cells along each axis of the grid that the program is posed on. None poses it on the rows
        themselves, for up to 2,000 of them.

    Returns
    -------
    Bundles
        The bent lines, with ``controls``, ``density``, ``energy``, ``ends`` and ``curves()``.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> bundles = pc.bundle_lines(pc.datasets.iris().iloc[:, :4])
    >>> bundles.controls.shape, bundles.energy < 0
    ((150, 3, 3), True)
    """
    settings = Settings(
        check_number("straightness", straightness, 0, 1),
        check_number("angle_power", angle_power, 0, MAX_POWER),
        check_number("distance_power", distance_power, 0, MAX_POWER),
        check_integer("n_controls", n_controls, 1, MAX_CONTROLS),
    )
    table = as_table(X).require_rows()
    if resolution is not None:
        resolution = check_integer("resolution", resolution, 1, _MAX_RESOLUTION)
    elif table.n_rows > _MAX_UNGRIDDED_ROWS:
        raise ValueError(
            f"resolution=None takes at most {_MAX_UNGRIDDED_ROWS:,} rows; found "
            f"{table.n_rows:,}. Use a grid, such as resolution={RESOLUTION}."
        )
    if len(table.names) < 2:
        raise ValueError(
            f"X needs at least 2 columns; found {counted(len(table.names), 'column')}."
        )
    columns = gapped_columns(table)
    ends = np.empty((len(columns), table.n_rows))
    for axis, column in zip(ends, columns, strict=True):
        axis[:] = Scale(*present_range(column)).place(column.values)

    def solve(gap: int) -> tuple[np.ndarray, float]:
        left, right = ends[gap], ends[gap + 1]
        if resolution is not None:
            program = grid_program(left, right, resolution, settings)
            solved = solve_field(program, settings.straightness)
            return solved.moves_at(left, right), solved.energy
        moves, whole = np.zeros((len(left), settings.n_controls)), ~np.isnan(left + right)
        moves[whole], energy = solve_rows(left[whole], right[whole], settings)
        return moves, energy

    return bent(ends.T, settings, solve)


def bent(
    ends: np.ndarray, settings: Settings, solve: Callable[[int], tuple[np.ndarray, float]]
) -> Bundles:
    """Lines through ``ends``, with the moves and energy that ``solve`` gives for each gap."""
    n_rows, n_axes = ends.shape
    controls, energy = np.empty((n_axes - 1, settings.n_controls, n_rows)), 0.0
    for gap in progress(range(n_axes - 1), "Bundling"):
        moves, own_energy = solve(gap)
        energy += own_energy
        rise = ends[:, gap + 1] - ends[:, gap]
        for heights, at, move in zip(controls[gap], settings.columns, moves.T, strict=True):
            np.multiply(rise, at, out=heights)
            heights += ends[:, gap]
            heights += move
            heights.clip(0, 1, out=heights)
    by_row = controls.transpose(2, 0, 1)
    return Bundles(by_row, line_density(by_row), energy, ends)


def _spline_basis(n_controls: int, at: np.ndarray) -> np.ndarray:
    """Weights of the two ends and the control points in a uniform cubic B-spline.

    A point mirrored beyond each end makes the curve meet its axis. No weight is negative.
    """
    gaps = np.abs(at[:, None] * (n_controls + 1) - np.arange(-1, n_controls + 3))
    weights = (np.maximum(2 - gaps, 0) ** 3 - 4 * np.maximum(1 - gaps, 0) ** 3) / 6
    for beyond, end, inner in ((0, 1, 2), (-1, -2, -3)):
        weights[:, end] += 2 * weights[:, beyond]
        weights[:, inner] -= weights[:, beyond]
    return weights[:, 1:-1]
