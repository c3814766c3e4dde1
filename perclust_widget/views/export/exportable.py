"""The ways out of a view: a chart, code, a file, and a still preview."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ...internal import internal
from ...threads import one_blas_thread
from ..base.front_end import bundle
from ..base.options import Options
from ..base.table_view import TableView
from ..base.view import AnyPicture, View
from .code import call_code, source, view_code
from .page import BlobStore, page_bytes
from .preview import Preview
from .static_pages import CaptionedPage, watch_displays
from .stored_fits import Ladder, store_view
from .writing import save_as

if TYPE_CHECKING:
    import altair as alt

#: Pixels between the data and the noise in a figure.
_GAP = 30


class Exportable(View[AnyPicture]):
    """A subclass writes ``_chart`` and ``_preview``."""

    @one_blas_thread
    def to_altair(self) -> "alt.LayerChart | alt.HConcatChart":
        """The current state as an Altair chart, to edit, compose with ``|`` and ``&``, or save."""
        with self._lock:
            return self._figure()

    def to_code(self) -> str:
        """Python source that makes this state again, as ``view``, from a variable ``data``.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width", n_clusters=3)
        >>> print(view.to_code(), end="")
        import perclust_widget as pc
        <BLANKLINE>
        view = pc.Scatter(data, x='petal_length', y='petal_width', n_clusters=3)
        view
        """
        with self._lock:
            return view_code(self.call_source())

    @one_blas_thread
    def save(self, path: str | os.PathLike[str], **stored: Any) -> None:
        """Write the view to a file. If that fails, a file of the same name stays as it was.

        Parameters
        ----------
        path : str or path
            End it in ``.html`` for an interactive page that needs no network and no Python, and
            that contains the data drawn. End it in ``.svg``, ``.png`` or ``.pdf`` for a picture
            of ``to_altair()``, which needs the ``export`` extra.
        **stored : list
            For a page, lists of options' values, such as ``beta=[10, 30, 100]``. A fit is stored
            for each combination, so that those options' controls work in the page.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width")
        >>> view.save("iris.html", beta=[10, 30, 100])  # doctest: +SKIP
        """
        with self._lock:
            save_as(path, stored, self._figure, self._page)

    @internal
    def call_source(self) -> str:
        """The call that ``to_code`` writes."""
        return call_code(self._public_class().__name__, self._code_arguments())

    @internal
    @one_blas_thread
    def still_preview(self) -> Preview:
        with self._lock:
            return self._preview()

    @internal
    def static_pages(self) -> list[CaptionedPage]:
        with self._lock:
            return [("", self._page({}))]

    @internal
    def stored_in(self, blobs: BlobStore, wanted: Mapping[str, Any], **state: Any) -> int:
        """Put the view into a page, with some traits changed; returns the number of its blob."""
        cache = self._cache.copy()

        def evaluate(given: Options) -> tuple[Options, AnyPicture]:
            return self._evaluate(self.option_values(), given, self.picture, cache)

        def page_marks(picture: AnyPicture) -> Any:
            marks = self._page_marks(picture)
            return marks if marks is picture.marks else self._retitled(marks)

        with self._lock:
            return store_view(
                self,
                blobs,
                bundle_name=self._bundle,
                state=state,
                usual=self._page_options(),
                wanted=wanted,
                ladder=self._page_ladder(),
                evaluate=evaluate,
                page_marks=page_marks,
            )

    @internal
    def open(self) -> None:
        """ipywidgets calls this as the view is made."""
        super().open()
        watch_displays(Exportable)

    def _figure(self) -> "alt.LayerChart | alt.HConcatChart":
        """The chart, with that of the noise beside it while the view shows that."""
        if not (isinstance(self, TableView) and self.show_noise):
            return self._chart()
        import altair as alt

        noise: Any = self.shuffled()
        try:
            noise.caption = self.caption is True  # a user's own is said once
            return alt.hconcat(self._chart(), noise.to_altair(), spacing=_GAP)
        finally:
            noise.close()

    def _chart(self) -> "alt.LayerChart | alt.HConcatChart":
        """The Altair chart of the picture and options now in force."""
        raise NotImplementedError

    def _preview(self) -> Preview:
        """What is shown where widgets cannot start. It is made at each display: keep it quick."""
        raise NotImplementedError

    def _page_marks(self, picture: AnyPicture) -> Any:
        """The marks for a saved page, where the browser cannot ask about a hovered row."""
        return picture.marks

    def _page_options(self) -> Mapping[str, Iterable[Any]]:
        """Options' values whose fits every saved page stores."""
        return {}

    def _page_ladder(self) -> Ladder | None:
        """A slider for a saved page in which no other fits were asked for."""
        return None

    def _code_arguments(self) -> dict[str, str]:
        """The keywords of ``to_code``, as source: the options that differ from their defaults."""
        known = self.option_traits()
        # The view's own options first, in the order declared; then those that all views share.
        names = dict.fromkeys(n for cls in type(self).__mro__ for n in vars(cls) if n in known)
        texts = {name: source(getattr(self, name)) for name in names}
        return {n: text for n, text in texts.items() if text != source(known[n].default())}

    def _page(self, wanted: Mapping[str, Any]) -> bytes:
        blobs = BlobStore()
        contents = {"start": self.stored_in(blobs, wanted)}
        title = self.title or self._public_class().__name__
        style = bundle("page.css") + bundle(f"{self._bundle}.css")
        fallback = self._preview().markup()
        return page_bytes(title, fallback, bundle("page.js"), style, blobs, contents)

    def _download(self) -> bytes:
        return self._page({})

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        live = super()._repr_mimebundle_(**kwargs) if self.comm is not None else None
        data, metadata = live or ({}, {})
        try:
            data = {**data, **self.still_preview().mime_bundle()}
        except Exception:  # the live view matters more than its stand-in
            self.log.exception("The still preview could not be made.")
        return data, metadata
