"""Matrices of probabilities, counts or dissimilarities: checked where they lie, never copied."""

import sys
import warnings
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .checks import no_columns
from .inputs import as_table
from .table import Table

_BLOCK_ENTRIES = 2**18


@dataclass(frozen=True, eq=False)
class Matrix:
    """Finite values of 0 or more, as an array or a CSR array, with the names that came along."""

    values: Any
    totals: np.ndarray
    columns: list[Hashable] | None = None
    index: Any = None

    def place(self, row: int, column: int | None = None) -> str:
        """A row or an entry, as an error names it."""
        label = row if self.index is None else self.index[row : row + 1].tolist()[0]
        text = f"row {row}" if str(label) == str(row) else f"row {row} ({label!r})"
        if column is None:
            return text
        return f"{text}, column {column if self.columns is None else self.columns[column]!r}"

    def require_mass(self, name: str) -> "Matrix":
        if not self.totals.all():
            raise ValueError(
                f"{name}: {self.place(int(self.totals.argmin()))} is all zero; "
                "each row needs a value above 0. Drop such rows."
            )
        return self


def row_blocks(n_rows: int, n_columns: int) -> Iterator[slice]:
    step = max(_BLOCK_ENTRIES // n_columns, 1)
    return (slice(start, min(start + step, n_rows)) for start in range(0, n_rows, step))


def is_sparse(data: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(data))


def nonnegative_matrix(name: str, data: Any) -> Matrix:
    """Read a table, an array or a SciPy sparse matrix; ``name`` is the argument, for errors."""
    matrix = _read(name, data)
    values = matrix.values
    if values.shape[0] and not values.shape[1]:
        raise no_columns(name, values.shape[0])
    if 0 in values.shape:
        raise ValueError(f"{name} needs at least one row and column; found shape {values.shape}.")
    bad = _first_bad_entry(values)
    if bad is not None:
        found = f"{float(values[bad]):g}".replace("nan", "NaN")
        # scikit-learn's tools know this refusal by these words.
        advice = " Negative values in data have no meaning here." if values[bad] < 0 else ""
        raise ValueError(
            f"{name} must be finite and not negative; found {found} at {matrix.place(*bad)}."
            + advice
        )
    with np.errstate(over="ignore"):
        totals = np.asarray(values.sum(axis=1, dtype=float)).ravel()
    if np.isinf(totals.max()):
        raise ValueError(
            f"{name}: the sum of {matrix.place(int(totals.argmax()))} overflows; "
            "divide the matrix by a constant."
        )
    return replace(matrix, totals=totals)


def dissimilarity_matrix(data: Any, most: int, method: str) -> Matrix:
    """A symmetric float64 matrix of at most ``most`` objects."""
    name = "dissimilarities"
    shape: tuple[int, ...] = getattr(
        data, "shape", (len(data),) * 2 if isinstance(data, list) else ()
    )
    if is_sparse(data):
        raise ValueError(
            f"{name} must be dense, since a sparse matrix has 0 in its gaps; use .toarray()."
        )
    if len(shape) == 2 and min(shape) > most:
        raise ValueError(
            f"{name}: {method} takes at most {most:,} objects, since its cost is quadratic; "
            f"found {shape[0]:,}. Take a sample."
        )
    if len(shape) == 1:
        raise _not_square(shape)
    matrix = nonnegative_matrix(name, data)
    if matrix.values.shape[0] != matrix.values.shape[1]:
        raise _not_square(matrix.values.shape)
    _require_same_order(matrix)
    values = np.asarray(matrix.values, dtype=float)
    n = len(values)
    if n > 1 and np.trace(values) / n > (1 + 1e-9) * matrix.totals.mean() / n:
        raise ValueError(
            f"{name}: the diagonal is larger than the rest, as in a matrix of similarities. "
            "Convert it first, for example with matrix.max() - matrix."
        )
    skew = max(np.abs(values[rows] - values[:, rows].T).max() for rows in row_blocks(n, n))
    if skew > 1e-6 * values.max():
        message = f"{name} is not symmetric; the mean of the two directions is used."
        warnings.warn(message, stacklevel=3)
        values = values + values.T
        values /= 2
    return replace(matrix, values=values)


def _not_square(shape: tuple[int, ...]) -> ValueError:
    return ValueError(
        f"dissimilarities must be square, objects by objects; found shape {tuple(shape)}. "
        "For rows of features, use scipy.spatial.distance.squareform(pdist(X))."
    )


def _require_same_order(matrix: Matrix) -> None:
    if matrix.index is None or matrix.columns is None:
        return
    rows = matrix.index.tolist()
    if rows != matrix.columns and set(rows) == set(matrix.columns):
        raise ValueError(
            "dissimilarities: rows and columns name the same objects in different orders. "
            "Use matrix[matrix.index]."
        )


def named_table(name: str, data: Any) -> Table:
    """``as_table``, with errors that name the argument."""
    try:
        return as_table(data)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def _read(name: str, data: Any) -> Matrix:
    unset = np.empty(0)
    if is_sparse(data):
        from scipy.sparse import csr_array

        values = csr_array(data, dtype=float, copy=True)
        values.sum_duplicates()
        return Matrix(values, unset)
    table = named_table(name, data)
    native = table.native
    if type(native) is np.ndarray and native.dtype.kind in "biuf":
        return Matrix(native, unset)
    values = np.empty((table.n_rows, len(table.names)), order="F")
    for position in range(len(table.names)):
        column = table.read(position)  # not column_at, which would keep a second copy
        flags = column.kind == "category" and column.categories == (False, True)
        values[:, position] = (column if flags else column.require(name, "number")).values
    named = table.names != list(range(len(table.names)))
    return Matrix(values, unset, table.names if named else None, table.index)


def _first_bad_entry(values: Any) -> tuple[int, int] | None:
    if is_sparse(values):
        bad = np.flatnonzero(~(np.isfinite(values.data) & (values.data >= 0)))
        if len(bad) == 0:
            return None
        return int(np.searchsorted(values.indptr, bad[0], "right")) - 1, int(values.indices[bad[0]])
    for rows in row_blocks(*values.shape):
        block = values[rows]
        if not (block.min() >= 0 and block.max() < np.inf):
            row, column = np.argwhere(~(np.isfinite(block) & (block >= 0)))[0]
            return rows.start + int(row), int(column)
    return None
