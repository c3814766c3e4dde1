"""scikit-learn's estimator conventions, without needing scikit-learn."""

import functools
import inspect
from collections.abc import Hashable, Sequence
from typing import Any, Self

import numpy as np

from ..data.checks import check_keywords
from ..internal import internal


class NotFittedError(ValueError, AttributeError):
    """A result was asked of a model before ``fit``."""


def not_fitted(message: str) -> NotFittedError:
    """Our error, which is also scikit-learn's where that is installed."""
    return _not_fitted_class()(message)


@functools.cache
def _not_fitted_class() -> type[NotFittedError]:
    try:
        from sklearn import exceptions
    except ImportError:
        return NotFittedError
    members = {"__module__": __name__, "__reduce__": lambda error: (not_fitted, error.args)}
    return type("NotFittedError", (NotFittedError, exceptions.NotFittedError), members)


class Estimator:
    """Options are the arguments of ``__init__``, stored unchanged and checked by ``fit``."""

    _estimator_type: str | None = None

    @classmethod
    def _defaults(cls) -> dict[str, Any]:
        parameters = inspect.signature(cls.__init__).parameters
        return {name: p.default for name, p in parameters.items() if name != "self"}

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The options, by name.

        Parameters
        ----------
        deep : bool, default True
            Ignored; it is there for scikit-learn.
        """
        return {name: getattr(self, name) for name in self._defaults()}

    def set_params(self, **params: Any) -> Self:
        """Change options; they take effect at the next ``fit``.

        Parameters
        ----------
        **params
            New values, by the options' names.
        """
        check_keywords(type(self).__name__, params, self._defaults())
        vars(self).update(params)
        return self

    @internal
    def with_params(self, **params: Any) -> Self:
        """An unfitted copy with some options changed."""
        return type(self)(**{**self.get_params(), **params})

    def __sklearn_is_fitted__(self) -> bool:
        return any(name.endswith("_") and not name.startswith("_") for name in vars(self))

    @internal
    def require_fit(self) -> None:
        if not self.__sklearn_is_fitted__():
            raise not_fitted(f"This {type(self).__name__} is not fitted yet; call fit first.")

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags

        return Tags(
            estimator_type=self._estimator_type,
            input_tags=InputTags(**self._input_tags()),
            target_tags=TargetTags(required=False),
            transformer_tags=TransformerTags() if hasattr(self, "transform") else None,
        )

    def _input_tags(self) -> dict[str, bool]:
        """What ``fit`` takes, in the words of scikit-learn's ``InputTags``."""
        return {}

    def _note_columns(self, names: Sequence[Hashable]) -> None:
        self.n_features_in_ = len(names)
        vars(self).pop("feature_names_in_", None)
        if all(isinstance(name, str) for name in names):
            self.feature_names_in_ = np.array(names, dtype=object)

    def _wrong_width(self, found: int) -> str:
        """The sentence by which scikit-learn's tools know this refusal."""
        return (
            f"X has {found} features, but {type(self).__name__} is expecting "
            f"{self.n_features_in_} features as input."
        )

    def __repr__(self) -> str:
        defaults = self._defaults()
        changed = (
            f"{name}={value!r}"
            for name, value in self.get_params().items()
            if repr(value) != repr(defaults[name])
        )
        return f"{type(self).__name__}({', '.join(changed)})"
