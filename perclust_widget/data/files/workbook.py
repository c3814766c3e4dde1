"""Excel workbooks, through openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import numpy as np

from ..checks import listing, suggestion
from ..progress import progress
from .grid import Grid, check_shape, columns_of, is_blank
from .header import find_header
from .options import Options
from .source import check_expansion, missing_extra

_MAX_ROWS = 1_048_576  # Excel's own
_PADDED = re.compile(r"0{2,20}")
#: How a workbook writes a control character, such as the carriage return of a line break.
_ESCAPE = re.compile("_x(00[01][0-9A-F])_")
#: The built-in formats of East Asian and Thai dates (ECMA-376, 18.8.30), which openpyxl lacks.
_LOCAL_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')

Rows = list[list[Any]]
_EMPTY: list[Any] = []


class _Refusal(ValueError):
    """Our own verdict on a workbook, as against whatever its parser raises."""


def read_workbook(data: bytes, options: Options, notes: list[str]) -> Grid:
    with _explained():
        archive = zipfile.ZipFile(io.BytesIO(data))
    _check_archive(archive, len(data))
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("a workbook", "openpyxl") from None
    with _explained(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        with closing(book):
            sheet = _choose_sheet(book.worksheets, options.sheet, notes)
            rows = list(progress(_rows(sheet), "Reading rows"))
            # Reading row by row, openpyxl tells of neither merged cells nor missing results.
            markup = archive.read(sheet._worksheet_path)  # noqa: SLF001  # it has no public name
    if formula := _UNCALCULATED.search(markup):
        notes.append(
            f"formulas such as that in cell {formula[1].decode()} have no saved result, and are "
            "missing. Open the workbook in a spreadsheet program and save it again."
        )
    _fill_merged(rows, markup)
    header = find_header(rows, options, notes)
    numbers = [i + 1 for i in range(header.start, len(rows)) if rows[i]]
    columns = columns_of([rows[number - 1] for number in numbers], len(header.names))
    names = header.names + [""] * (len(columns) - len(header.names))
    return Grid(names, columns, np.array(numbers, dtype=int))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (_Refusal, MemoryError):
        raise
    except Exception as error:  # a damaged part surfaces as almost any kind of exception
        cause = f"{type(error).__name__}: {str(error).partition(chr(10))[0][:100]}"
        raise ValueError(f"the workbook is damaged or cut short ({cause}).") from None


def _check_archive(archive: zipfile.ZipFile, size: int) -> None:
    names = archive.namelist()
    if "content.xml" in names or "xl/workbook.bin" in names:
        raise ValueError("this is an .ods or .xlsb workbook. Save it as .xlsx or CSV.")
    if not any(name.startswith("xl/") for name in names):
        raise ValueError("this is a zip archive, but not an .xlsx workbook. Unpack it first.")
    # zipfile gives out no more of a member than the size that it declares.
    unpacked = sum(member.file_size for member in archive.infolist())
    check_expansion(size, unpacked, "If you trust it, save its table as CSV.")


def _choose_sheet(sheets: list[Any], wanted: str | int | None, notes: list[str]) -> Any:
    titles = [sheet.title for sheet in sheets]
    if isinstance(wanted, str) and wanted in titles:
        return sheets[titles.index(wanted)]
    if wanted is not None:
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
            return sheets[int(wanted) - 1]
        advice = suggestion(wanted, titles) or f" It has {listing(titles)}."
        raise _Refusal(f"sheet: the workbook has no sheet {wanted!r}.{advice}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    ranks = [_table_rank(sheet) for sheet in visible]
    tables = [sheet for sheet, rank in zip(visible, ranks, strict=True) if rank == max(ranks)]
    unsure = [sheet for sheet, rank in zip(visible, ranks, strict=True) if 0 < rank < max(ranks)]
    others = [sheet.title for sheet in tables[1:] + unsure]
    if others and (len(tables) > 1 or tables[0] is not visible[0]):
        notes.append(
            f"sheet {tables[0].title!r} was read, and not {listing(others)}. "
            f"For another, give sheet={others[0]!r}."
        )
    return tables[0]


def _table_rank(sheet: Any) -> int:
    """0 for an empty sheet, 1 for one of notes, 2 for one with rows of several cells."""
    widths = [sum(not is_blank(cell) for cell in row) for row in _rows(sheet, 100)]
    return 2 if sum(width > 1 for width in widths) > 1 else int(any(widths))


def _rows(sheet: Any, most: int | None = None) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # programs often declare them wrongly
    visited = given = widest = 0
    for number, cells in enumerate(sheet.iter_rows(max_row=most), 1):
        if number > _MAX_ROWS:
            raise _Refusal(f"it has more rows than a workbook can, {_MAX_ROWS:,}.")
        if not cells:
            yield _EMPTY
            continue
        filled = [(i, cell) for i, cell in enumerate(cells) if cell.value is not None]
        visited, given, widest = visited + 1, given + len(filled), max(widest, len(cells))
        try:
            # Cells with a style and no value are common, and cost only time.
            check_shape(visited, widest, given + visited)
        except ValueError as error:
            raise _Refusal(error) from None
        row: list[Any] = [None] * (filled[-1][0] + 1 if filled else 0)
        for i, cell in filled:
            row[i] = _value(cell)
        yield row


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if cell.data_type == "n" and cell.has_style and cell.style_array.numFmtId in _LOCAL_DATES:
        value = _as_date(value, cell.parent.parent.epoch)
    if isinstance(value, bool | datetime.date | datetime.time):
        return str(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, int) and _PADDED.fullmatch(cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # a code, shown with its zeros
    return str(value) if isinstance(value, int) and abs(value) >= 2**63 else value


def _as_date(serial: float, epoch: datetime.datetime) -> Any:
    from openpyxl.utils.datetime import from_excel

    try:
        return from_excel(serial, epoch)
    except (OverflowError, ValueError):  # a spreadsheet shows such a cell as ####
        return serial


def _fill_merged(rows: Rows, markup: bytes) -> None:
    """A cell that is merged down a column belongs to each row that it spans."""
    from openpyxl.utils import column_index_from_string

    spans = [
        (column_index_from_string(letters.decode()) - 1, int(first), min(int(last), len(rows)))
        for letters, first, last in _MERGED.findall(markup)
    ]
    spans = [(c, a, b) for c, a, b in spans if 1 <= a < b and c < len(rows[a - 1])]
    given = sum(map(len, rows))
    check_shape(sum(bool(row) for row in rows), max(map(len, rows), default=0), given)
    if sum(last - first for _, first, last in spans) > given + len(rows) * 10:
        raise ValueError("its merged cells overlap, or cover most of the sheet. Unmerge them.")
    for column, first, last in spans:
        for row in filter(None, rows[first:last]):
            row += [None] * (column + 1 - len(row))
            row[column] = rows[first - 1][column]
