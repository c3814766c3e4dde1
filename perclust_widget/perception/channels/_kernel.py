"""A user's matrix of perceived distances between categories."""

import csv
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...data.checks import listing, suggestion

#: Rows of numbers in the categories' order, or a dict of dicts by name. Either repr evaluates.
KernelTable = list[list[float]] | dict[Any, dict[Any, float]]


def check_kernel(kernel: Any) -> KernelTable | None:
    """From a square array, a data frame, a dict of dicts or the path of a CSV file."""
    if kernel is None:
        return None
    rows, columns, cells = _parts(kernel)
    try:
        matrix: np.ndarray = np.ma.array(cells, dtype=float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"kernel must be a square matrix of numbers: {error}") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.size == 0:
        raise ValueError(
            "kernel must be square, with a row and a column for each category; "
            f"found shape {matrix.shape}."
        )
    if rows is not None and columns is not None:
        texts = [str(name) for name in columns]
        if len(set(texts)) != len(matrix) or {str(name) for name in rows} != set(texts):
            raise ValueError(
                "kernel must name each category once in its rows and once in its columns; "
                f"found rows {listing(rows)} and columns {listing(columns)}."
            )
        matrix = matrix[:, [texts.index(str(name)) for name in rows]]
    sound = np.isfinite(matrix) & (matrix >= 0)
    if not sound.all():
        raise ValueError(f"kernel must be finite and not negative; found {matrix[~sound][0]:g}.")
    if matrix.diagonal().any():
        raise ValueError(
            f"kernel must hold distances, with 0 on its diagonal; found {matrix.diagonal().max():g}"
            ". For similarities on 0..1, pass 1 - kernel."
        )
    if rows is None:
        return matrix.tolist()
    rows = [name if type(name) in (bool, int, float) else str(name) for name in rows]
    lines = zip(rows, matrix.tolist(), strict=True)
    return {name: dict(zip(rows, line, strict=True)) for name, line in lines}


def _parts(kernel: Any) -> tuple[list[Any] | None, list[Any] | None, Any]:
    """The names of the rows and of the columns, if any, and the cells."""
    if isinstance(kernel, str | os.PathLike):
        from ...data.files import read_text

        header, *lines = [line for line in csv.reader(read_text(kernel).splitlines()) if line]
        return [line[0] for line in lines], header[1:], [line[1:] for line in lines]
    if isinstance(kernel, Mapping) and all(isinstance(row, Mapping) for row in kernel.values()):
        columns = list(dict.fromkeys(name for row in kernel.values() for name in row))
        cells = [[row.get(name, np.nan) for name in columns] for row in kernel.values()]
        return list(kernel), columns, cells
    if not (hasattr(kernel, "columns") and hasattr(kernel, "to_numpy")):
        return None, None, kernel
    columns, cells = list(kernel.columns), kernel.to_numpy()
    if len(cells) and isinstance(cells[0, 0], str):  # the names are its first column
        return cells[:, 0].tolist(), columns[1:], cells[:, 1:]
    rows = list(getattr(kernel, "index", columns))
    numbered = list(range(len(rows)))
    if rows == columns == numbered:
        return None, None, cells
    return columns if rows == numbered else rows, columns, cells


def kernel_matrix(
    kernel: KernelTable, names: Sequence[Any], marks: Sequence[str] | None, option: str
) -> np.ndarray:
    """Distances between the named categories, or between the ``marks`` that they are drawn with.

    The missing category, None, is as far from the others as any two are.
    """
    present = [name for name in names if name is not None]
    if isinstance(kernel, list):
        whole, places = np.array(kernel), list(range(len(present)))
        if len(whole) == len(names):
            return whole
        if len(whole) != len(present):
            raise ValueError(
                f"kernel has {len(whole)} rows, but the column has {len(present)} categories "
                f"({listing(present)}). Give one row a category, or a data frame that names them."
            )
    else:
        whole = np.array([list(row.values()) for row in kernel.values()])
        known = {key: i for i, name in enumerate(kernel) for key in (str(name), name)}
        if marks is not None and all(mark in known for mark in marks):
            present = list(marks)
        lacking = [name for name in present if name not in known and str(name) not in known]
        if lacking:
            advice = suggestion(lacking[0], kernel) or (
                f" Add them, or draw the categories with the kernel's own marks: {option}=[...]."
            )
            raise ValueError(f"kernel lacks {listing(lacking)}; it has {listing(kernel)}.{advice}")
        places = [known[name if name in known else str(name)] for name in present]
    matrix = (whole.max() or 1) * (1 - np.eye(len(names)))
    matrix[: len(places), : len(places)] = whole[np.ix_(places, places)]
    return matrix
