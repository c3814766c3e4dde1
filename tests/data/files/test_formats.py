"""Workbooks, JSON and Parquet."""

import datetime
import io
import json
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest

from perclust_widget.data.files.records import parse_json

TABLE = pd.DataFrame(
    {
        "zip": ["02134", "10001", "00501", "94110"],
        "day": np.array(["2024-03-14", "2024-01-02T10:30", "2023-12-25", "NaT"], "M8[us]"),
        "x": [1.234, -2.5, np.nan, 1.0],
        "n": np.array([1, 0, 3, 4], np.int64),
        "ok": [True, False, True, True],
        "group": pd.Categorical(list("abab")),
    }
)


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("orient", ["records", "columns", "split"])
def test_json_as_pandas_writes_it(read, orient):
    content = TABLE.to_json(orient=orient, date_format="iso")
    pd.testing.assert_frame_equal(read(content, "t.json"), TABLE)


def test_json_lines_and_wrapped_records(read):
    lines = TABLE.to_json(orient="records", lines=True, date_format="iso")
    records = [json.loads(line) for line in lines.splitlines()]
    pd.testing.assert_frame_equal(read(lines, "t.jsonl"), TABLE)
    pd.testing.assert_frame_equal(read(lines, "t.txt"), TABLE)
    wrapped = json.dumps({"count": 4, "results": records}).encode("utf-16")
    pd.testing.assert_frame_equal(read(wrapped, "t.json"), TABLE)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ({"x": [1, 2], "y": ["3", "4"]}, {"x": [1, 2], "y": [3, 4]}),
        ([["x", "y"], [1, 2]], {"x": [1], "y": [2]}),
        ([{"at": {"x": 1}, "tags": [1, "é"]}], {"at.x": [1], "tags": ['[1, "é"]']}),
        ({"a": {"x": 1}, "b": {"x": 2}}, {"column 1": ["a", "b"], "x": [1, 2]}),
        ([{"x": 1.234}, {"x": "2,5"}], {"x": [1.234, 2.5]}),
        ([{"x": 10**30}], {"x": [str(10**30)]}),
    ],
)
def test_other_shapes_of_json(read, value, expected):
    assert read(json.dumps(value), "t.json").to_dict("list") == expected


def test_ids_match_whether_stored_as_numbers_or_text(read):
    table = read('[{"id": 7, "parent": null}, {"id": "8", "parent": 7.0}]', "t.json", text=True)
    assert table.fillna("").to_dict("list") == {"id": ["7", "8"], "parent": ["", "7"]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"x": 1},\n]', "line 2, column 1|line 1, column 10"),
        ('[{"x": 1, "x": 2}]', "the key 'x' twice"),
        ("[1, 2]", "a list of records.*found '1'"),
        ('{"x": [1], "y": [1, 2]}', "one length"),
        ("[]", "empty"),
    ],
)
def test_json_that_is_no_table(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content, "t.json")


def test_brackets_in_strings_are_not_nesting():
    value = {"a": '\\"' + "[" * 2000 + "\\", "b": [[1]]}
    assert parse_json(json.dumps(value)) == value


def test_a_workbook_as_pandas_writes_it(read):
    TABLE.to_excel(stream := io.BytesIO(), index=False, startrow=2, startcol=1)
    pd.testing.assert_frame_equal(read(stream.getvalue(), "t.xlsx"), TABLE)


def test_the_sheet_with_the_table_is_found(read):
    content = workbook(Notes=[["Read me"]], A=[["x", "y"], [1, 2]], B=[["x", "y"], [3, 4]])
    assert read(content, "t.xlsx", warns="sheet 'A' was read.*sheet='B'")["x"][0] == 1
    assert read(content, "t.xlsx", sheet="B")["x"][0] == 3
    assert read(content, "t.xlsx", sheet=3)["x"][0] == 3
    with pytest.raises(ValueError, match=r"no sheet 'b'. Did you mean 'B'"):
        read(content, "t.xlsx", sheet="b")


def test_a_workbook_reads_as_it_is_shown(read):
    def dress(sheet):
        sheet.merge_cells("A2:A3")
        sheet["B2"].number_format = sheet["B3"].number_format = "00000"

    rows = [
        ["class", "zip", "at", "took"],
        ["A", 501, datetime.time(1, 2, 3), datetime.timedelta(hours=30)],
        [None, 10001, datetime.time(4), datetime.timedelta(seconds=1.5)],
    ]
    table = read(workbook(dress, Sheet=rows), "t.xlsx")
    assert table["class"].tolist() == ["A", "A"]
    assert table["zip"].tolist() == ["00501", "10001"]
    assert table["at"].dt.total_seconds().tolist() == [3723, 14400]
    assert table["took"].dt.total_seconds().tolist() == [108000, 1.5]


def test_errors_and_formulas_without_results_are_named(read):
    table = read(workbook(S=[["x", "y"], [1, 2], [2, "#DIV/0!"]]), "t.xlsx", warns="'y': '#DIV/0!'")
    assert table["y"].isna().tolist() == [False, True]
    read(workbook(S=[["x", "y"], [1, "=A2*2"]]), "t.xlsx", warns="cell B2 have no saved result")


def test_parquet_keeps_its_types(read):
    pd.testing.assert_frame_equal(read(TABLE.to_parquet(), "t.parquet"), TABLE)
    plain = TABLE.astype({"group": str}).set_index("zip")
    pd.testing.assert_frame_equal(read(plain.to_parquet(), "t.bin"), TABLE)
    table = read(TABLE.to_parquet(), "t.parquet", text="n", missing=[-2.5, "b"])
    assert table["n"].tolist() == ["1", "0", "3", "4"]
    assert table[["x", "group"]].count().tolist() == [2, 2]


@pytest.mark.parametrize(("module", "name"), [("openpyxl", "t.xlsx"), ("pyarrow", "t.parquet")])
def test_a_missing_extra_names_the_install_command(read, monkeypatch, module, name):
    content = workbook(S=[["x"], [1]]) if module == "openpyxl" else TABLE.to_parquet()
    monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.setitem(sys.modules, f"{module}.parquet", None)
    with pytest.raises(ImportError, match=rf'{name}.*pip install "perclust-widget\[files\]"'):
        read(content, name)
