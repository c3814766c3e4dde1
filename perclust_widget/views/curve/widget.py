"""The rate–distortion curve of a scatterplot."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
import traitlets

from ...data.checks import check_betas, check_choice, check_positive
from ...internal import internal
from ...models.clustering.curve import Curve
from ...models.clustering.rate import direct_curve, useful_betas
from ...models.clustering.soft import SoftClustering
from ..base.cache import Cache
from ..base.options import Option, Options, integer
from ..base.view import Picture, ViewOptions, WidgetArguments
from ..export.code import call_code
from ..export.exportable import Exportable
from ..export.preview import Preview
from ..scatter.widget import Scatter
from .scene import AXIS_TITLES, CurveScene, curve_scene
from .sketch import sketch_curve

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd

MAX_POINTS = 200
_POINTS = 30


class CurveArguments(ViewOptions, WidgetArguments):
    """The keywords that ``RateDistortion`` takes besides its own."""


class CurveOptions(ViewOptions, total=False):
    """The options of ``RateDistortion``."""

    betas: Iterable[float] | None
    beta: float | None


@dataclass(frozen=True, eq=False)
class CurvePicture(Picture):
    scene: CurveScene

    def adjust(self, options: Options, given: Options, before: Any) -> Options:
        return {**options, "beta": self.scene.current.beta}


def _betas(name: str, value: Any) -> list[float]:
    betas = check_betas(name, value)
    if len(betas) > MAX_POINTS:
        raise ValueError(f"{name} may have at most {MAX_POINTS} values; found {len(betas):,}.")
    return betas


class RateDistortion(Exportable[CurvePicture]):
    """The information that a scatterplot's summary keeps (rate), against its error (distortion).

    Each point is the scatterplot's own fit at one β, so the curve is an upper bound on R(D) at its
    number of clusters. Click a point to set the scatterplot's β, or play through them all.

    Parameters
    ----------
    scatter : Scatter
        The scatterplot to follow and steer.
    betas : list of float, optional
        Increasing values of β to fit at. By default 30, from one cluster to nearly hard clusters.
    beta : float, optional
        The scatterplot's β, or None while it is hard. Setting it sets the scatterplot's.
    title : str, optional
        A heading.
    height : int, default 360
        The plot's greatest height in pixels.
    show_controls : bool, default True
        Whether the row of controls is shown.
    titles : dict, optional
        Text to show for the axes, ``"distortion"`` and ``"rate"``.
    font_size : float, optional
        The size of tick labels and legends in pixels, 11 by default. All other text follows.
    caption : bool or str, default True
        Whether the status line is shown, also in figures; or your own text in its place.

    Examples
    --------
    >>> import perclust_widget as pc
    >>> scatter = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=2)
    >>> pc.RateDistortion(scatter, betas=[0.1, 1000]).to_frame()["n_clusters"].tolist()
    [1, 2]
    """

    _bundle = "curve"

    betas: Option[list[float] | None, Iterable[float] | None] = Option(None, _betas, sync=False)
    beta: Option[float | None] = Option(None, check_positive)
    height: Option[int] = Option(360, integer(120, 4_000), recomputes=False)

    # The scatterplot has changed under a drag; the browser asks for the curve once that pauses.
    _stale = traitlets.Int(0).tag(sync=True)

    def __init__(
        self,
        scatter: Scatter,
        *,
        betas: Iterable[float] | None = None,
        beta: float | None = None,
        **options: Unpack[CurveArguments],
    ) -> None:
        if not isinstance(scatter, Scatter):
            raise TypeError(
                f"scatter must be a pc.Scatter; found a {type(scatter).__name__}. "
                "For the curve of a table, use pc.anneal."
            )
        self._scatter = scatter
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
            return self._curve(self.betas, self._cache).critical_betas

    def to_frame(self) -> "pd.DataFrame":
        """One row per point: ``beta``, ``rate``, ``distortion``, ``objective``, ``n_clusters``."""
        with self._lock:
            return self._curve(self.betas, self._cache).to_frame()

    def update(self, **options: Unpack[CurveOptions]) -> None:  # type: ignore[override]
        """Set several options at once; ``beta`` goes to the scatterplot.

        Parameters
        ----------
        **options
            New values, by the options' names.
        """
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

    @internal
    def call_source(self) -> str:
        arguments = {n: text for n, text in self._code_arguments().items() if n != "beta"}
        return call_code(self._public_class().__name__, arguments, self._scatter.call_source())

    def _compute(self, options: Options, cache: Cache) -> CurvePicture:
        curve = self._curve(options["betas"], cache)
        model = self.model
        scene = cache.get("scene", (curve, model), lambda: curve_scene(curve, model))
        return CurvePicture(None, scene, model)

    def _validate(self, options: Options, given: Options) -> Options:
        if given.get("beta") is not None:  # only a page that stores fits asks this
            raise ValueError(
                "A saved curve has no scatterplot to steer; store beta in that one's page."
            )
        return options

    def _default_title(self, name: Hashable, options: Options) -> str:
        return AXIS_TITLES[check_choice("Each key of titles", name, tuple(AXIS_TITLES))]

    def _after_change(self, before: CurvePicture | None) -> None:
        if self.picture is not before:
            self._stale = 0

    def _follow(self, _change: Any) -> None:
        if self._scatter.serves_request and not self._cache.holds("curve", self._key(self.betas)):
            self._stale += 1
        else:
            super().update()

    def _template(self) -> SoftClustering:
        return SoftClustering(**self.model.get_params()).set_params(beta=None)

    def _key(self, betas: list[float] | None) -> object:
        return self._scatter.picture.rows, repr(self._template()), betas

    def _curve(self, betas: list[float] | None, cache: Cache) -> Curve:
        def fit() -> Curve:
            template = self._template()
            problem = self._scatter.picture.rows.problem
            chosen = betas or useful_betas(template, problem, _POINTS)
            return direct_curve(template, problem, chosen)

        return cache.get("curve", self._key(betas), fit)

    def _chart(self) -> "alt.LayerChart":
        from .chart import curve_chart

        super().update()
        return curve_chart(self.picture.scene, self.option_values())

    def _preview(self) -> Preview:
        points = self.picture.scene.points
        ends = (
            f"{p.rate:.2f} bits at visual error {p.distortion:.3g}" for p in (points[0], points[-1])
        )
        lines = ("From " + " to ".join(ends),)
        figure = sketch_curve(self.picture.scene)
        return Preview(self.title or "Rate–distortion curve", lines, figure=figure)
