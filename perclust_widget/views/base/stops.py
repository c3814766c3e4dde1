"""Lets the browser keep the scenes of a slider's stops, and ask for some before they are reached.

js/src/core/stops.ts is the other half. No option, picture or model changes until a stop is chosen.
"""

import itertools
from collections.abc import Mapping
from typing import Any, ClassVar

import traitlets

from .interrupts import interruptible
from .options import Options
from .view import AnyPicture, View
from .wire import to_wire

#: Python keeps this many fits, so that a stop that was fitted ahead is not fitted again.
KEPT_FITS = 8


class Stops(View[AnyPicture]):
    """A subclass names its ``_sliders``."""

    #: The options whose scenes the browser may keep.
    _sliders: ClassVar[tuple[str, ...]] = ()
    _contexts = itertools.count()

    # The sliders' values in the present scene, and a number for all else that it depends on.
    _stop = traitlets.Any().tag(sync=True)
    # The same for a stop that the browser asked for, with its scene and the question's token.
    _ahead = traitlets.Any().tag(sync=True)

    def _after_change(self, before: AnyPicture | None) -> None:
        super()._after_change(before)
        self._stop = self._stop_of(self.option_values())

    def _stop_of(self, options: Options) -> dict[str, Any]:
        others = [
            option.stored(self)
            for name, option in self.option_traits().items()
            if option.recomputes and name not in self._sliders
        ]
        context = self._cache.get("context", others, lambda: next(self._contexts))
        return {"context": context, "values": {n: to_wire(options[n]) for n in self._sliders}}

    def _answer(self, question: Mapping[str, Any]) -> object:
        if "ahead" not in question:
            return super()._answer(question)
        found = self._fit_ahead(question["ahead"])
        self._ahead = {"token": question.get("token"), **found}
        return None

    def _fit_ahead(self, changes: Any) -> dict[str, Any]:
        """Nothing, if the stop is refused: choosing it will then say why."""
        if not (isinstance(changes, dict) and set(changes) <= set(self._sliders)):
            return {}
        try:
            with interruptible():
                given = self._coerced(changes)
                options, picture = self._evaluate(
                    self.option_values(), given, self.picture, self._cache
                )
        except (ValueError, KeyboardInterrupt):
            return {}
        return {**self._stop_of(options), "scene": to_wire(picture.scene)}
