"""The outer problem: L-BFGS on the prototypes, with every row at its best place."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...data.progress import progress
from ..sampling import sample_by_label
from .linear import exact_places, log_factors, stretched
from .placement import divergences, log_modeled, place, safe_log
from .starts import starts

#: The first ridge keeps a map compact. Where it is most of the error, the next ones take over.
RIDGES = (2e-4, 1e-5, 1e-7)
_SMALL_KL = 3e-3
#: Beyond this many clusters steps are dear, and only the informed starts stand a chance.
MANY_CLUSTERS = 30
#: Prototypes are held more loosely than points, so that a sure row lies near its prototype.
_LOOSE = 0.1
#: Memberships that the starts are compared on, and the iterations of each stage.
_TRIAL_ENTRIES, _TRIAL_STEPS, _FINAL_STEPS = 4_000, 40, 150


@dataclass(frozen=True, eq=False)
class Layout:
    """Fitted prototypes. If ``exact``, rows that the model can tell exactly feel no ridge."""

    prototypes: np.ndarray
    ridge: float
    exact: bool = False

    def place(self, target: np.ndarray) -> np.ndarray:
        """Points, axes by rows, for memberships, clusters by rows."""
        anchors = self.prototypes.T @ target
        if not self.exact:
            return place(anchors, self.prototypes, self.ridge)
        points, fitted = exact_places(target, self.prototypes)
        if not fitted.all():
            points[:, ~fitted] = place(anchors[:, ~fitted], self.prototypes, self.ridge)
        return points


class Objective:
    """Mean KL + ridge × (mean ‖x − anchor‖² + mean ‖y‖² / 10), as a function of the prototypes."""

    def __init__(self, target: np.ndarray, mass: np.ndarray, ridge: float) -> None:
        self.target, self.mass, self.ridge = target, mass / mass.sum(), ridge
        self._entropy = -float(np.einsum("ki,ki->i", target, safe_log(target)) @ self.mass)
        self._offsets: np.ndarray | float = 0.0  # of the last places, where the next search starts

    def __call__(self, prototypes: np.ndarray) -> tuple[float, np.ndarray]:
        """The value and its gradient, which the places do not enter because they are optimal."""
        target, mass, ridge = self.target, self.mass, self.ridge
        anchors = prototypes.T @ target
        points = place(anchors, prototypes, ridge, anchors + self._offsets)
        offsets = self._offsets = points - anchors
        log_fitted = log_modeled(points, prototypes)
        kl = -float(np.einsum("ki,ki->i", target, log_fitted) @ mass) - self._entropy
        pull = _LOOSE * prototypes / len(prototypes)
        spread = np.square(offsets).sum(axis=0) @ mass + np.vdot(pull, prototypes)
        excess = np.exp(log_fitted.clip(-200, 0, out=log_fitted), out=log_fitted) - target
        gradient = excess @ (points * mass).T - (excess @ mass)[:, None] * prototypes
        gradient += ridge * (pull - target @ (offsets * mass).T)
        return kl + ridge * float(spread), 2 * gradient

    def descend(self, start: np.ndarray, n_steps: int) -> np.ndarray:
        """The prototypes reached from a start."""
        from scipy.optimize import minimize

        # Light clusters have small gradients; these units let them move as fast as the rest.
        weights = self.target @ self.mass
        units = 1 / np.sqrt(weights * len(weights) + 0.05)[:, None]

        def scaled(flat: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = self(flat.reshape(start.shape) * units)
            return value / self.ridge, (gradient * units).ravel() / self.ridge

        self._offsets = 0.0
        options = {"maxiter": n_steps, "maxfun": 2 * n_steps, "ftol": 1e-6, "maxcor": 20}
        ticks = progress(range(n_steps), "Fitting")
        found = minimize(
            scaled,
            (start / units).ravel(),
            jac=True,
            method="L-BFGS-B",
            callback=lambda _: next(ticks, None),
            options=options,
        )
        return found.x.reshape(start.shape) * units


def fit_layout(
    target: np.ndarray, mass: np.ndarray, n_axes: int, n_init: int, rng: np.random.Generator
) -> Layout:
    """Prototypes for memberships, clusters by rows, whose rows have these masses."""
    n_clusters = len(target)
    if n_clusters == 1:
        return Layout(np.zeros((1, n_axes)), RIDGES[0])
    few = max(_TRIAL_ENTRIES // n_clusters, 4 * n_clusters)
    rows, trial_mass = sample_by_label(target.argmax(axis=0), mass, few, rng)
    trial = Objective(target.take(rows, axis=1), trial_mass, RIDGES[0])
    guesses = progress(islice(starts(target, mass, n_axes, rng), n_init), "Arranging", n_init)
    reached = [trial.descend(guess, _TRIAL_STEPS) for guess in guesses]

    def value(prototypes: np.ndarray) -> float:
        return Objective(target, mass, RIDGES[0])(prototypes)[0]

    # A short trial can mislead, so the first start, which is seldom beaten, always goes on.
    finalists = [reached[i] for i in sorted({0, int(np.argmin([value(r) for r in reached]))})]
    layout, least = Layout(reached[0], RIDGES[0]), np.inf
    n_steps = _FINAL_STEPS if n_clusters <= MANY_CLUSTERS else _FINAL_STEPS // 2
    for ridge in RIDGES:
        objective = Objective(target, mass, ridge)
        found = min((objective.descend(start, n_steps) for start in finalists), key=value)
        finalists = [found]
        candidate = Layout(found, ridge)
        exact = _exact_layout(target, found)
        if exact is not None:
            return exact
        errors = divergences(target, log_modeled(candidate.place(target), found))
        kl = float(np.average(errors, weights=mass))
        if kl > least / 3:
            break
        layout, least = candidate, kl
        if kl > (_SMALL_KL if n_clusters <= MANY_CLUSTERS else _SMALL_KL / 10):
            break
    return layout


def _exact_layout(target: np.ndarray, near: np.ndarray) -> Layout | None:
    """The layout that made these memberships, if the model did."""
    n_clusters, n_axes = near.shape
    # So few clusters can always be fitted exactly, but a far tail would squeeze the whole picture.
    if target.min() <= (1e-25 if n_clusters <= n_axes + 1 else 0):
        return None
    prototypes = stretched(*log_factors(np.log(target), n_axes), near)
    if prototypes is None or not exact_places(target, prototypes)[1].all():
        return None
    return Layout(prototypes, RIDGES[-1], exact=True)
