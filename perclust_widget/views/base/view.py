"""What every widget shares: options that change all or nothing, and the talk with the browser."""

import os
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, TypeVar

import anywidget
import traitlets

from ...data.checks import check_flag, check_keywords
from ..export.code import call_code, source, view_code
from ..export.images import IMAGE_SUFFIXES, image_bytes
from ..export.preview import Preview
from ..export.sketches import sketch
from ..export.stored_fits import page_of
from ..export.writing import check_destination, write_whole
from .front_end import bundle
from .interrupts import interruptible
from .options import Option, OptionError, integer, text
from .wire import to_wire

Result = TypeVar("Result")
Options = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Picture:
    """What is on screen: the record sent once, the record of the fit, and the fitted model."""

    marks: Any
    scene: Any
    model: Any


AnyPicture = TypeVar("AnyPicture", bound=Picture)


class View(anywidget.AnyWidget, Generic[AnyPicture]):
    """A widget whose picture is a function of its options.

    A subclass declares its ``Option`` traits, names its ``_bundle`` and writes ``_paint``.
    """

    _bundle: ClassVar[str]
    # One lock for all views: linked ones update each other, and could otherwise wait in a circle.
    _lock = threading.RLock()

    title = Option(None, text, recomputes=False)
    height = Option(480, integer(120, 4_000), recomputes=False)
    show_controls = Option(True, check_flag, recomputes=False)

    _esm = traitlets.Unicode().tag(sync=True)
    _css = traitlets.Unicode().tag(sync=True)
    _marks = traitlets.Any().tag(sync=True)
    _scene = traitlets.Any().tag(sync=True)
    # The browser tags a change with a token, and is busy until the reply bears it.
    _request = traitlets.Unicode().tag(sync=True)
    _reply = traitlets.Any().tag(sync=True)

    def __init__(self, **options: Any) -> None:
        known = self._option_traits()
        check_keywords(type(self).__name__, options, [*known, "layout"])
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        self._stages: dict[str, tuple[Any, Any]] = {}
        self._n_replies = 0
        self._owns_layout = not layout
        # The picture comes first, so that a refused option leaves no open comm behind.
        defaults = {name: trait.default() for name, trait in known.items()}
        given = {name: known[name].coerce(value) for name, value in options.items()}
        settled, self._picture = self._settle(defaults, given, None)
        for name, value in settled.items():
            known[name].store(self, value)
        super().__init__(
            _esm=bundle(f"{self._bundle}.js"),
            _css=bundle(f"{self._bundle}.css"),
            _marks=to_wire(self._picture.marks),
            _scene=to_wire(self._picture.scene),
            **layout,
        )
        self.on_msg(View._answer)

    @property
    def model(self) -> Any:
        """The fitted model now on screen."""
        return self._picture.model

    def update(self, **options: Any) -> None:
        """Set several options with one refit. If any is refused, none changes."""
        known = self._option_traits()
        check_keywords(type(self).__name__, options, known)
        with self._lock:
            before = self._picture
            try:
                given = {name: known[name].coerce(value) for name, value in options.items()}
                with interruptible():
                    settled, picture = self._settle(self._options(), given, before)
            except ValueError as error:
                raise OptionError(str(error)) from error.__cause__
            self._picture = picture
            with self.hold_sync(), self.hold_trait_notifications():
                if picture.marks is not before.marks:
                    self._marks = to_wire(picture.marks)
                if picture.scene is not before.scene:
                    self._scene = to_wire(picture.scene)
                for name, value in settled.items():
                    if name in given or value is not getattr(self, name):
                        known[name].store(self, value)
                if picture is not before:
                    self._follow_picture()

    def to_altair(self) -> Any:
        """The current state as an Altair chart, to edit, compose with ``|`` and ``&``, or save."""
        with self._lock:
            return self._chart()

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
            return view_code(self._call_code())

    def save(self, path: str | os.PathLike[str], **stored: Any) -> None:
        """Write the view to a file. If that fails, a file of the same name stays as it was.

        Parameters
        ----------
        path : ends in ``.html`` for an interactive page that needs no network and no Python, and
            that contains the data drawn; or in ``.svg``, ``.png`` or ``.pdf`` for a picture of
            ``to_altair()``, which needs the ``export`` extra.
        **stored : for a page, lists of options' values, such as ``beta=[10, 30, 100]``. A fit is
            stored for each combination, so that those options' controls work in the page.

        Examples
        --------
        >>> import perclust_widget as pc
        >>> view = pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width")
        >>> view.save("iris.html", beta=[10, 30, 100])  # doctest: +SKIP
        """
        target = check_destination(path, (".html", ".htm", *IMAGE_SUFFIXES))
        suffix = target.suffix.lower()
        if stored and suffix in IMAGE_SUFFIXES:
            raise ValueError(
                f"save: only an .html page stores several fits; found {next(iter(stored))}= "
                f"with a {suffix} file. Set the option on the view before saving a picture."
            )
        with self._lock:
            is_image = suffix in IMAGE_SUFFIXES
            content = image_bytes(self._chart, suffix) if is_image else page_of(self, stored)
        write_whole(target, content)

    def close(self) -> None:
        """Close the widget, and the layout widget that ipywidgets made for it."""
        if self.comm is not None and self._owns_layout:
            self.layout.close()
        super().close()

    def _paint(self, options: Options) -> AnyPicture:
        """The picture for these options. It must change nothing, so that it is free to raise."""
        raise NotImplementedError

    def _chart(self) -> Any:
        """The Altair chart of the picture and options now in force."""
        raise NotImplementedError

    def _page_marks(self, picture: AnyPicture) -> Any:
        """The marks for a saved page, where the browser cannot ask about a hovered row."""
        return picture.marks

    def _page_options(self) -> Mapping[str, Any]:
        """Options' values whose fits every saved page stores."""
        return {}

    def _code_arguments(self) -> dict[str, str]:
        """The keywords of ``to_code``, as source: the options that differ from their defaults."""
        # The view's own options first, in the order declared; then those that all views share.
        known = self._option_traits()
        names = dict.fromkeys(n for cls in type(self).__mro__ for n in vars(cls) if n in known)
        texts = {name: source(getattr(self, name)) for name in names}
        return {n: text for n, text in texts.items() if text != source(known[n].default())}

    def _call_code(self) -> str:
        return call_code(self._public_name(), self._code_arguments())

    @classmethod
    def _public_name(cls) -> str:
        """The name of the view, also for a user's subclass of it."""
        return next(c.__name__ for c in cls.__mro__ if c.__module__.startswith("perclust_widget."))

    def _fallback(self) -> Preview:
        """What is said where widgets cannot start. It is made at each display: keep it quick."""
        return Preview(self.title or self._public_name())

    def _preview(self) -> Preview:
        with self._lock:
            told = self._fallback()
            return replace(told, picture=told.picture or sketch(self._bundle, self._picture))

    def _follow_picture(self) -> None:
        """Bring up to date whatever else depends on the picture."""

    def _reconcile(self, options: Options, given: Options) -> Options:
        """Adjust the options that those just ``given`` override, or refuse a combination."""
        return options

    def _respond(self, question: Mapping[str, Any]) -> Any:
        """Answer a question from the browser, such as what a hovered row holds."""
        return None

    def _settle(
        self, current: Options, given: Options, before: AnyPicture | None
    ) -> tuple[Options, AnyPicture]:
        options = self._reconcile({**current, **given}, given)
        known = self._option_traits()
        if before is not None and not any(known[name].recomputes for name in given):
            return options, before
        return options, self._paint(options)

    def _stage(self, name: str, key: Any, build: Callable[[], Result]) -> Result:
        """The last result of a stage of painting, or a new one if its key has changed."""
        if name not in self._stages or self._stages[name][0] != key:
            self._stages[name] = key, build()
        return self._stages[name][1]

    @classmethod
    def _option_traits(cls) -> dict[str, Option]:
        return {name: t for name, t in cls.class_traits().items() if isinstance(t, Option)}

    def _options(self) -> Options:
        return {name: getattr(self, name) for name in self._option_traits()}

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        live = super()._repr_mimebundle_(**kwargs) if self.comm is not None else None
        data, metadata = live or ({}, {})
        try:
            data = {**data, **self._preview().mime_bundle()}
        except Exception:  # the live view matters more than its stand-in
            self.log.exception("The still preview could not be made.")
        return data, metadata

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take a change from the browser; if it is refused, send back the truth and the reason."""
        if "_request" in sync_data:
            self.send({"taken": sync_data["_request"]})
        known = self._option_traits()
        options = {
            name: sync_data[name] for name in known if name in sync_data and name in self.keys
        }
        others = {
            name: sync_data[name] for name in ("_view_count", "_request") if name in sync_data
        }
        with self._lock, self.hold_sync():
            self._echo(sync_data)
            error, interrupted = None, False
            try:
                with self._lock_property(**options, **others):
                    for name, value in others.items():
                        self.set_trait(name, value)
                    self.update(**options)
            except KeyboardInterrupt:
                error, interrupted = "Interrupted. The picture is as it was.", True
            except OptionError as refusal:
                error = str(refusal)
            except Exception as failure:
                self.log.exception("A change from the browser failed.")
                error = f"{type(failure).__name__}: {failure}"
            # Whatever the browser now believes wrongly is sent again.
            truth = self.get_state([name for name in sync_data if name in self.keys])
            self._states_to_send.update(name for name in truth if truth[name] != sync_data[name])
            self._n_replies += 1
            reply = {"token": sync_data.get("_request"), "error": error, "n": self._n_replies}
            self._reply = {**reply, "interrupted": True} if interrupted else reply

    def _echo(self, sync_data: dict[str, Any]) -> None:
        """Pass a browser's change on to the other browsers that show this widget."""
        echoed = {name: value for name, value in sync_data.items() if name in self._option_traits()}
        echoed.update({"_request": sync_data["_request"]} if "_request" in sync_data else {})
        self._send({"method": "echo_update", "state": echoed, "buffer_paths": []})

    def _answer(self, content: Any, _buffers: Any) -> None:
        if isinstance(content, dict) and "question" in content:
            with self._lock:
                answer = to_wire(self._respond(content["question"]))
            self.send({"token": content.get("token"), "answer": answer})
        elif isinstance(content, dict) and "download" in content:
            self._send_page(content.get("token"))

    def _send_page(self, token: Any) -> None:
        self.send({"taken": token})
        try:
            with self._lock, interruptible():
                outcome = {"answer": page_of(self, {}).decode()}
        except (Exception, KeyboardInterrupt) as failure:
            outcome = {"error": str(failure) or "Interrupted."}
        self.send({"token": token, **outcome})
