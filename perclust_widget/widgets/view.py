"""What every widget shares: options that change all or nothing, and the talk with the browser."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar, Generic, TypeVar

import anywidget
import traitlets

from ..data.checks import check_flag, check_keywords
from ..scenes.wire import to_wire
from .options import Option, OptionError, integer, text

Result = TypeVar("Result")
Options = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Picture:
    """What is on screen: the record sent once, the record of the fit, and the fitted model."""

    marks: Any
    scene: Any
    model: Any


AnyPicture = TypeVar("AnyPicture", bound=Picture)


@cache
def bundle(name: str) -> str:
    """The text of a built front-end file."""
    path = files("perclust_widget") / "static" / name
    if not path.is_file():
        raise FileNotFoundError(
            f"The front end ({name}) is not built. In a checkout, run `make build`."
        )
    return path.read_text(encoding="utf-8")


class View(anywidget.AnyWidget, Generic[AnyPicture]):
    """A widget whose picture is a function of its options.

    A subclass declares its ``Option`` traits, names its ``_bundle`` and writes ``_paint``.
    """

    _bundle: ClassVar[str]

    title = Option(None, text, repaints=False)
    height = Option(480, integer(120, 4_000), repaints=False)
    show_controls = Option(True, check_flag, repaints=False)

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
        self._lock = threading.RLock()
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

    def to_altair(self) -> Any:
        """The current state as an Altair chart, to edit, compose with ``|`` and ``&``, or save."""
        with self._lock:
            return self._chart()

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
        if before is not None and not any(known[name].repaints for name in given):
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

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take a change from the browser; if it is refused, send back the truth and the reason."""
        known = self._option_traits()
        options = {
            name: sync_data[name] for name in known if name in sync_data and name in self.keys
        }
        others = {
            name: sync_data[name] for name in ("_view_count", "_request") if name in sync_data
        }
        with self._lock, self.hold_sync():
            self._echo(sync_data)
            error = None
            try:
                with self._lock_property(**options, **others):
                    for name, value in others.items():
                        self.set_trait(name, value)
                    self.update(**options)
            except KeyboardInterrupt:
                error = "Interrupted."
            except OptionError as refusal:
                error = str(refusal)
            except Exception as failure:
                self.log.exception("A change from the browser failed.")
                error = f"{type(failure).__name__}: {failure}"
            # Whatever the browser now believes wrongly is sent again.
            truth = self.get_state([name for name in sync_data if name in self.keys])
            self._states_to_send.update(name for name in truth if truth[name] != sync_data[name])
            self._n_replies += 1
            self._reply = {"token": sync_data.get("_request"), "error": error, "n": self._n_replies}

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
