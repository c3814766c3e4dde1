"""scikit-learn's conventions for what ``transform`` returns."""

import sys
from typing import Any, Literal, Self

import numpy as np

from ..data.checks import check_choice, listing
from .estimator import Estimator

Output = Literal["default", "pandas", "polars"]


class Transformer(Estimator):
    """A subclass writes ``_n_features_out``, and passes its results through ``_as_output``."""

    def set_output(self, *, transform: Output | None = None) -> Self:
        """Choose what ``transform`` and ``fit_transform`` return.

        Parameters
        ----------
        transform : {"default", "pandas", "polars"}, optional
            An array, or a data frame of that library. None changes nothing.
        """
        if check_choice("transform", transform, ("default", "pandas", "polars", None)):
            # scikit-learn's clone copies the attribute of this name.
            self._sklearn_output_config = {"transform": transform}
        return self

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """The names of the columns that ``transform`` returns.

        Parameters
        ----------
        input_features : list of str, optional
            If given, they must be the columns that were fitted.
        """
        self.require_fit()
        if input_features is not None:
            fitted = list(getattr(self, "feature_names_in_", input_features))
            if list(input_features) != fitted:
                raise ValueError(
                    f"input_features is not equal to feature_names_in_, {listing(fitted)}."
                )
            if len(fitted) != self.n_features_in_:
                raise ValueError(
                    "input_features should have length equal to the number of columns, "
                    f"{self.n_features_in_}; found {len(fitted)}."
                )
        stem = type(self).__name__.lower()
        return np.array([f"{stem}{i}" for i in range(self._n_features_out())], dtype=object)

    def _n_features_out(self) -> int:
        raise NotImplementedError

    def _as_output(self, values: np.ndarray, index: Any) -> Any:
        """Results in the container that this estimator, or else scikit-learn, is set to."""
        sklearn = sys.modules.get("sklearn")
        usual = sklearn.get_config()["transform_output"] if sklearn else "default"
        output = getattr(self, "_sklearn_output_config", {}).get("transform", usual)
        if output == "pandas":
            import pandas as pd

            return pd.DataFrame(values, index, self.get_feature_names_out(), copy=True)
        if output == "polars":
            import polars as pl

            return pl.DataFrame(values, self.get_feature_names_out().tolist(), orient="row")
        return values
