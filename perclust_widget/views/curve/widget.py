"""The rate–distortion curve of a scatterplot."""

from typing import Any

import numpy as np
import traitlets

from ...data.checks import check_betas, check_positive
from ...models.clustering.curve import Curve
from ...models.clustering.rate import direct_curve, useful_betas
from ...models.clustering.soft import SoftClustering
from ..base.options import Option, integer
from ..base.view import Options, Picture, View
from ..export.code import call_code
from ..export.preview import Preview
from ..scatter.widget import Scatter
from .scene import curve_scene

MAX_POINTS = 200
_POINTS = 30


def _betas(name: str, value: Any) -> list[float]:
    betas = check_betas(name, value)
    if len(betas) > MAX_POINTS:
        raise ValueError(f"{name} may have at most {MAX_POINTS} values; found {len(betas):,}.")
    return betas


class RateDistortion(View[Picture]):
    """The bits that a scatterplot's summary spends, against the error that it leaves.

    Each point is the scatterplot's own fit at one β, so the curve is an upper bound on R(D) at its
    number of clusters. Click a point to set the scatterplot's β, or play through them all.

    Parameters
    ----------
    scatter : the ``Scatter`` to follow and steer.
    betas : increasing values of β to fit at; None takes 30, from one cluster to all but hard.
    beta : the scatterplot's β, None while it is hard. Setting it sets the scatterplot's.
    title, height, show_controls : as in the other views.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> scatter = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=2)
    >>> pc.RateDistortion(scatter, betas=[0.1, 1000]).to_frame()["n_clusters"].tolist()
    [1, 2]
    """

    _bundle = "curve"

    betas = Option(None, _betas, sync=False)
    beta = Option(None, check_positive)
    height = Option(360, integer(120, 4_000), recomputes=False)

    # The scatterplot has changed under a drag; the browser asks for the curve once that pauses.
    _stale = traitlets.Int(0).tag(sync=True)

    def __init__(self, scatter: Scatter, *, betas: Any = None, **options: Any) -> None:
        if not isinstance(scatter, Scatter):
            raise TypeError(
                f"scatter must be a pc.Scatter; found a {type(scatter).__name__}. "
                "For the curve of a table, use pc.anneal."
            )
        self._scatter = scatter
        beta = options.pop("beta", None)
        super().__init__(betas=betas, **options)
        scatter.observe(self._follow, "_scene")
        if beta is not None:
            self.beta = beta

    @property
    def scatter(self) -> Scatter:
        """The scatterplot that this curve belongs to."""
        return self._scatter

    @property
    def model(self) -> Any:
        """The scatterplot's fitted model."""
        return self._scatter.model

    @property
    def critical_betas(self) -> np.ndarray:
        """Under squared distance, where the first eight splits fall; otherwise empty."""
        with self._lock:
            return self._curve(self.betas).critical_betas

    def to_frame(self) -> Any:
        """One row a point: ``beta``, ``rate``, ``distortion``, ``objective``, ``n_clusters``."""
        with self._lock:
            return self._curve(self.betas).to_frame()

    def update(self, **options: Any) -> None:
        """Set several options at once; ``beta`` goes to the scatterplot."""
        beta = options.pop("beta", None)
        if options or beta is None:
            super().update(**options)
        if beta is not None:
            # A rate may have chosen the number of clusters, and this curve is for that number.
            kept = {} if self._scatter.rate is None else {"n_clusters": self.model.n_clusters}
            self._scatter.update(beta=beta, hard=False, **kept)

    def close(self) -> None:
        if self.comm is not None:
            self._scatter.unobserve(self._follow, "_scene")
        super().close()

    def _follow(self, _change: Any) -> None:
        dragged = "_request" in self._scatter._property_lock
        if dragged and self._stages["curve"][0] != self._key(self.betas):
            self._stale += 1
        else:
            super().update()

    def _template(self) -> SoftClustering:
        return SoftClustering(**self.model.get_params()).set_params(beta=None)

    def _key(self, betas: list[float] | None) -> Any:
        return self._scatter._picture.frame, repr(self._template()), betas

    def _curve(self, betas: list[float] | None) -> Curve:
        template, problem = self._template(), self._scatter._picture.frame.problem
        return self._stage(
            "curve",
            self._key(betas),
            lambda: direct_curve(
                template, problem, betas or useful_betas(template, problem, _POINTS)
            ),
        )

    def _settle(
        self, current: Options, given: Options, before: Picture | None
    ) -> tuple[Options, Picture]:
        if given.get("beta") is not None:  # only a page that stores fits asks this
            raise ValueError(
                "A saved curve has no scatterplot to steer; store beta in that one's page."
            )
        options, model = {**current, **given}, self.model
        curve = self._curve(options["betas"])
        scene = self._stage("scene", (curve, model), lambda: curve_scene(curve, model))
        return {**options, "beta": scene.current.beta}, Picture(None, scene, model)

    def _follow_picture(self) -> None:
        self._stale = 0

    def _chart(self) -> Any:
        from .chart import curve_chart

        super().update()
        return curve_chart(self._picture.scene, self._options())

    def _call_code(self) -> str:
        arguments = {n: text for n, text in self._code_arguments().items() if n != "beta"}
        return call_code(self._public_name(), arguments, self._scatter._call_code())

    def _fallback(self) -> Preview:
        first, last = self._picture.scene.points[0], self._picture.scene.points[-1]
        ends = (f"{p.rate:.2f} bits at distortion {p.distortion:.3g}" for p in (first, last))
        return Preview(self.title or "Rate–distortion curve", ("From " + " to ".join(ends),))
