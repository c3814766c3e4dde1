"""A glyph of one column, whose distance is that of a size."""

from collections.abc import Hashable, Sequence
from typing import Any, ClassVar

import numpy as np

from ...data.checks import check_choice
from ...data.column import Column
from ...internal import internal
from ..encoding import Encoding
from ..scales import SCALE_KINDS, ScaleKind
from ._drawing import Outline
from ._extent import DrawnExtents, check_exponent, from_zero
from ._numbers import check_domain, log_flaws, scale_for
from .glyph import Glyph


class Solid(Glyph):
    #: What the value is drawn as, for errors.
    _noun: ClassVar[str]

    def __init__(
        self,
        column: Hashable,
        outline: Outline,
        weight: float,
        exponent: float,
        scale: ScaleKind,
        domain: Sequence[Any] | None,
    ) -> None:
        super().__init__([column], outline, weight=weight)
        self.exponent = check_exponent(exponent)
        self.scale = check_choice("scale", scale, SCALE_KINDS)
        self.domain = check_domain("domain", domain)

    @internal
    def find_flaws(self, columns: Sequence[Column]) -> list[tuple[str, Column, np.ndarray]]:
        return super().find_flaws(columns) + log_flaws(self.scale, columns[0])

    def _scaled(self, columns: Sequence[Column]) -> Encoding:
        [column] = columns
        scale = scale_for(column, self.scale, self.domain)
        scale = from_zero(self._kind, self._noun, column, scale, self.domain is not None)
        return DrawnExtents(column, scale, self.exponent, self.outline)
