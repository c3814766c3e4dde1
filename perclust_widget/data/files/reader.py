"""A file of any supported kind as a data frame."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from ..checks import suggests_keywords
from .columns import to_frame
from .decoding import decode
from .delimited import read_delimited
from .grid import Grid, name_columns
from .options import Options
from .parquet import read_parquet
from .records import json_grid, looks_like_json, parse_json
from .source import FilePath, file_format, read_bytes, reading
from .trimming import trim
from .workbook import read_workbook

_JSON_LINES = (".jsonl", ".ndjson")


@suggests_keywords
def read_table(
    path: FilePath,
    *,
    text: bool | str | Sequence[str] = False,
    missing: str | float | Sequence[str | float] = (),
    encoding: str | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    header_row: int | None = None,
    sheet: str | int | None = None,
) -> Any:
    """Read a CSV, TSV, Excel, Parquet or JSON file as a pandas data frame.

    The encoding, the separator, the row of names and each column's type are found from the file.
    What it leaves ambiguous is an error that names the option which settles it, and a cell or a
    row that is left out is named in a warning. Columns in which a few words repeat become
    categories, which the views take as axes.

    Parameters
    ----------
    path : str or path
        A file on this computer; text may be gzipped. A URL is refused.
    text : bool, str or list of str, default False
        The names of columns to keep as written, such as ids, or True for all.
    missing : value or list of values, optional
        More words or numbers that mean "missing", such as -999.
    encoding : str, optional
        The encoding of text that is not Unicode, such as "cp1251".
    separator : str, optional
        The character between fields; " " stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark. The other may separate thousands.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year, for dates such as 03/04/2024.
    header_row : int or False, optional
        The row that holds the names, counted from 1, or False if none does.
    sheet : str or int, optional
        The name of a workbook's sheet, or its number counted from 1.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import perclust_widget as pc
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "towns.csv")
    ...     _ = path.write_text("Rainfall\\n\\ncode;rain\\n01067;1.204,5\\n80331;n/a\\n")
    ...     pc.read_table(path).to_dict("list")
    {'code': ['01067', '80331'], 'rain': [1204.5, nan]}
    """
    options = Options(text, missing, encoding, separator, decimal, date_order, header_row, sheet)
    with reading(path) as (file, notes):
        if _is_parquet(file):
            unused = ("encoding", "separator", "decimal", "date_order", "header_row", "sheet")
            options.refuse("Parquet", *unused)
            frame = read_parquet(file, options)
            _require_rows(len(frame), len(frame.columns))
            return frame
        grid = _read_grid(file, options, notes)
        _require_rows(len(grid.rows), len(grid.columns))
        name_columns(grid, notes)
        _require_rows(len(grid.rows), len(grid.columns))
        options.require_columns(grid.names)
        return to_frame(grid, options, notes)


def _require_rows(n_rows: int, n_columns: int) -> None:
    if not n_columns:
        raise ValueError("the table is empty.")
    if not n_rows:
        raise ValueError("the table is empty: it has names for its columns, but no rows of data.")


def _is_parquet(file: Path) -> bool:
    with file.open("rb") as stream:
        start = stream.read(5)
    # A CSV file can begin with the name PAR1 too, but not with a control character after it.
    return file.suffix.lower() == ".parquet" or start == b"PAR1\x15"


def _read_grid(file: Path, options: Options, notes: list[str]) -> Grid:
    data, suffix = read_bytes(file), file_format(file)
    if data.startswith(b"PK\x03\x04"):
        options.refuse("a workbook", "encoding", "separator")
        grid = read_workbook(data, options, notes)
    else:
        text = decode(data, options.encoding, notes)
        del data
        if suffix in (".json", *_JSON_LINES) or (not options.separator and looks_like_json(text)):
            options.refuse("JSON", "separator", "sheet")
            return json_grid(parse_json(text), suffix in _JSON_LINES, options, notes)
        options.refuse("a text file", "sheet")
        grid = read_delimited(text, suffix, options, notes)
    trim(grid, notes)
    return grid
