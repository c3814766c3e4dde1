"""A widget whose picture is a function of its options, which change all or nothing."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, TypedDict, TypeVar

import traitlets

from ...data.checks import check_flag, check_keywords
from ...internal import internal
from ...threads import one_blas_thread
from .cache import Cache
from .interrupts import interruptible
from .options import Option, OptionError, Options, integer, number, text
from .sync import Synced
from .titles import Record, Titles, check_caption, check_titles, retitled
from .wire import to_wire

#: The least and the greatest ``font_size``, in pixels.
FONT_SIZES = (6, 40)


class ViewOptions(TypedDict, total=False):
    """The options of every view."""

    title: str | None
    height: int
    show_controls: bool
    titles: Mapping[Any, str] | None
    font_size: float | None
    caption: bool | str


class WidgetArguments(TypedDict, total=False):
    """What a view hands on to ipywidgets."""

    layout: Any


@dataclass(frozen=True, eq=False)
class Picture:
    """What is on screen: the record sent once, the record of the fit, and the fitted model."""

    marks: Any
    scene: Any
    model: Any

    def adjust(self, options: Options, given: Options, before: Any) -> Options:
        """The options, with those that must follow this picture. ``before`` is the last one."""
        return options


AnyPicture = TypeVar("AnyPicture", bound=Picture)


class View(Synced, Generic[AnyPicture]):
    """A subclass declares its ``Option`` traits, names its ``_bundle`` and writes ``_compute``."""

    _bundle: ClassVar[str]
    #: The fields of its records that hold columns' titles.
    _titled_fields: ClassVar[tuple[str, ...]] = ("title", "titles")

    title: Option[str | None] = Option(None, text, recomputes=False)
    height: Option[int] = Option(480, integer(120, 4_000), recomputes=False)
    show_controls: Option[bool] = Option(True, check_flag, recomputes=False)
    titles: Option[Titles, Mapping[Any, str] | None] = Option({}, check_titles, sync=False)
    font_size: Option[float | None] = Option(None, number(*FONT_SIZES), recomputes=False)
    caption: Option[bool | str] = Option(True, check_caption, recomputes=False)

    _marks = traitlets.Any().tag(sync=True)

    @one_blas_thread
    def __init__(self, **options: Any) -> None:
        known = self.option_traits()
        check_keywords(type(self).__name__, options, [*known, "layout"])
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        self._owns_layout = not layout
        self._cache = Cache()
        # The picture comes first, so that a refused option leaves no open comm behind.
        defaults = {name: trait.default() for name, trait in known.items()}
        given = self._coerced(options)
        settled, self._picture = self._evaluate(defaults, given, None, self._cache)
        for name, value in settled.items():
            known[name].store(self, value)
        records = {"_marks": to_wire(self._picture.marks), "_scene": to_wire(self._picture.scene)}
        super().__init__(self._bundle, **records, **layout)
        self._after_change(None)

    @property
    def model(self) -> Any:
        """The fitted model now on screen."""
        return self._picture.model

    @one_blas_thread
    def update(self, **options: Any) -> None:
        """Set several options with one refit. If any is refused, none changes.

        Parameters
        ----------
        **options
            New values, by the options' names.
        """
        known = self.option_traits()
        check_keywords(type(self).__name__, options, known)
        with self._lock:
            before = self._picture
            try:
                given = self._coerced(options)
                with interruptible():
                    settled, picture = self._evaluate(
                        self.option_values(), given, before, self._cache
                    )
            except ValueError as error:
                raise OptionError(str(error)) from error.__cause__
            self._picture = picture
            with self.hold_sync(), self.hold_trait_notifications():
                if picture.marks is not before.marks:
                    self._marks = to_wire(picture.marks)
                if picture.scene is not before.scene:
                    self._scene = to_wire(picture.scene)
                for name, value in settled.items():
                    if name in given or value is not known[name].stored(self):
                        known[name].store(self, value)
                self._after_change(before)

    def close(self) -> None:
        """Close the widget, and the layout widget that ipywidgets made for it."""
        if self.comm is not None and self._owns_layout:
            self.layout.close()
        super().close()

    @property
    @internal
    def picture(self) -> AnyPicture:
        """All that was worked out for the present options."""
        return self._picture

    @classmethod
    @internal
    def option_traits(cls) -> dict[str, Option[Any]]:
        return {name: t for name, t in cls.class_traits().items() if isinstance(t, Option)}

    @internal
    def option_values(self) -> Options:
        return {name: option.stored(self) for name, option in self.option_traits().items()}

    def _compute(self, options: Options, cache: Cache) -> AnyPicture:
        """Prepare the rows, fit, and build the scene. It changes nothing, so it may raise."""
        raise NotImplementedError

    def _coerced(self, options: Options) -> Options:
        """Options as a user gave them, in standard form."""
        known = self.option_traits()
        return {name: known[name].coerce(value) for name, value in options.items()}

    def _validate(self, options: Options, given: Options) -> Options:
        """Adjust the options that those just ``given`` override, or refuse a combination."""
        return options

    def _after_change(self, before: AnyPicture | None) -> None:
        """Bring up to date whatever else depends on the options or the picture."""

    def _evaluate(
        self, current: Options, given: Options, before: AnyPicture | None, cache: Cache
    ) -> tuple[Options, AnyPicture]:
        """The options and the picture that a change would lead to."""
        options = self._validate({**current, **given}, given)
        known = self.option_traits()
        if before is None or not given or any(known[name].recomputes for name in given):
            picture = self._with_titles(self._compute(options, cache), options, cache)
        else:
            picture = before
        return picture.adjust(options, given, before), picture

    def _default_title(self, name: Hashable, options: Options) -> str:
        """What the view writes for a key of ``titles``. It raises for one that it does not know."""
        raise ValueError(f"titles: this view has nothing named {name!r}.")

    def _title_texts(self, options: Options) -> dict[str, str]:
        """The user's titles, by the texts that they replace."""
        return {self._default_title(name, options): t for name, t in options["titles"].items()}

    def _retitled(self, record: Record, options: Options | None = None) -> Record:
        texts = self._title_texts(options or self.option_values())
        return retitled(record, texts, self._titled_fields)

    def _with_titles(self, picture: AnyPicture, options: Options, cache: Cache) -> AnyPicture:
        if not options["titles"]:
            return picture

        def titled(step: str, record: object) -> Any:
            # The result holds the record, so that no other can take its id.
            key = id(record), options["titles"]
            return cache.get(step, key, lambda: (record, self._retitled(record, options)))[1]

        marks = titled("titled marks", picture.marks)
        return replace(picture, marks=marks, scene=titled("titled scene", picture.scene))

    @classmethod
    def _public_class(cls) -> Any:
        """The view's class, also for a subclass that a user or anywidget has made of it."""
        ours = (each for each in cls.__mro__ if each.__module__.startswith("perclust_widget."))
        return next(each for each in ours if "__init__" in vars(each))

    def _options_among(self, arguments: Mapping[str, Any]) -> Options:
        """The options among the ``locals()`` of an ``__init__``, with its ``**options``."""
        named = {name: arguments[name] for name in self.option_traits() if name in arguments}
        return {**named, **arguments["options"]}

    def _apply(self, changes: Mapping[str, Any]) -> None:
        known = self.option_traits()
        super()._apply({name: value for name, value in changes.items() if name not in known})
        self.update(**{name: value for name, value in changes.items() if name in known})
