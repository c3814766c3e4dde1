"""Parquet, through PyArrow. Its columns have their types already."""

from pathlib import Path
from typing import Any

from .cells import Cells
from .columns import missing_numbers, word_column
from .grid import check_shape
from .options import Options
from .source import check_size, missing_extra


def read_parquet(file: Path, options: Options) -> Any:
    import pandas as pd

    frame = _load(file)
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    frame = frame.reset_index(drop=True)
    options.require_columns(list(frame.columns))
    absent = missing_numbers(options)
    for position, name in enumerate(frame.columns):
        column, as_text = frame.iloc[:, position], options.keeps_text(name)
        if as_text or pd.api.types.infer_dtype(column, skipna=True) == "string":
            values = column.astype(object).where(column.notna(), None)
            if as_text:
                values = values.map(lambda v: v if v is None or isinstance(v, float) else str(v))
            cells = Cells(name, values.to_numpy(object), options)
            frame.isetitem(position, word_column(cells, frozenset({""}), categories=not as_text))
        elif isinstance(column.dtype, pd.CategoricalDtype):
            unwanted = column.cat.categories.intersection(list(options.missing))
            frame.isetitem(position, column.cat.remove_categories(unwanted))
        elif absent and column.dtype.kind in "iuf":
            frame.isetitem(position, column.mask(column.isin(absent)))
    return frame


def _load(file: Path) -> Any:
    try:
        import pyarrow.parquet as pq
    except ImportError:
        raise missing_extra("Parquet", "pyarrow") from None
    with file.open("rb") as stream:
        source = _attempt(pq.ParquetFile, stream)
        about = source.metadata
        check_shape(about.num_rows, about.num_columns)
        check_size(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
        return _attempt(lambda: source.read().to_pandas(date_as_object=False))


def _attempt(step: Any, *arguments: Any) -> Any:
    try:
        return step(*arguments)
    except MemoryError:
        raise
    except Exception as error:  # a damaged part surfaces as almost any kind of exception
        cause = str(error).partition("\n")[0][:120]
        raise ValueError(f"the Parquet file is damaged or cut short ({cause}).") from None
