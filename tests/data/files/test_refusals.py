"""Files and options that cannot be used, and limits of size."""

import gzip
import io
import json
import os
import tracemalloc
import zipfile

import openpyxl
import pytest

import perclust_widget as pc
from perclust_widget.data.files import read_text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (b",,\n,,\n", "the table is empty"),
        (b"a,b\n", "no rows of data"),
        (gzip.compress(b"a,b\n1,2\n")[:-6], "damaged or cut short"),
        ("a,b\n1,2\n".encode("utf-16")[:-1], "line 2 is not utf-16"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls.* Save it as \.xlsx"),
        (b"PK\x03\x04 cut", "workbook is damaged"),
        (b"PAR1\x15\x04 cut", "Parquet file is damaged"),
        (b"<!DOCTYPE html>\n<p>Sign in", "web page"),
        (bytes(range(256)) * 4, "not text"),
        ("a,b\nМосква,1\n".encode("cp1251"), "line 2 .*encoding='cp1251' for 'Москва'"),
        ("a,b\n東京都,1\n".encode("cp932"), "encoding='cp932' for '東京都'"),
    ],
    ids=range(13),
)
def test_an_unreadable_file_is_named_with_the_cause(read, content, message):
    with pytest.raises(ValueError, match=f"table.csv: .*{message}"):
        read(content)


def test_a_named_code_page_is_used(read, write):
    content = "a,b\r\nМосква,1\r\n".encode("cp1251")
    assert read(content, encoding="cp1251")["a"][0] == "Москва"
    assert read_text(write(gzip.compress(content)), "cp1251") == "a,b\nМосква,1\n"


def test_what_is_not_a_file(write, tmp_path):
    write("a\n1\n", "marks.csv")
    with pytest.raises(FileNotFoundError, match=r"mark\.csv.*Did you mean 'marks\.csv'"):
        pc.read_table(tmp_path / "mark.csv")
    with pytest.raises(IsADirectoryError, match="folder"):
        pc.read_table(tmp_path)
    with pytest.raises(TypeError, match="path must be a str"):
        pc.read_table(io.StringIO("a\n1\n"))
    with pytest.raises(ValueError, match="must be the name of a file"):
        pc.read_table("a,b\n1,2\n")
    with pytest.raises(ValueError, match="is a URL, and nothing is fetched"):
        pc.read_table((tmp_path / "marks.csv").as_uri())


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with pytest.raises(ValueError, match="pipe or a device"):
        pc.read_table(tmp_path / "pipe.csv")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("text", 3), ("missing", [None]), ("encoding", "utf-9"), ("encoding", "zip")),
        *(("separator", ";;"), ("decimal", ";"), ("date_order", "day"), ("header_row", 0)),
        *(("header_row", True), ("sheet", 0), ("sheet", "A")),
    ],
)
def test_a_bad_option_is_named(read, name, value):
    with pytest.raises(ValueError, match=f"{name} (must|does not apply)"):
        read("a,b\n1,2\n", **{name: value})


def test_a_mistyped_option_gets_the_nearest(read):
    with pytest.raises(TypeError, match="Did you mean 'separator'"):
        pc.read_table("table.csv", sep=" ")
    with pytest.raises(TypeError, match="Did you mean 'separator'"):
        read("a,b\n1,2\n", seperator=";")


def test_a_warning_points_at_the_callers_line(write):
    with pytest.warns(UserWarning, match="'b'") as caught:
        pc.Scatter(write("a,b\n1,2\n2,3\n3,***\n"), "a", "b").close()
    assert caught[0].filename == __file__


def sheet_of(markup):
    openpyxl.Workbook().save(empty := io.BytesIO())
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name in source.namelist():
            archive.writestr(
                name, source.read(name).replace(b"<sheetData>", b"<sheetData>" + markup)
            )
    return stream.getvalue()


def far_cells():
    return b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (i, i) for i in range(1, 9999))


OVERSIZED = {
    "bomb.csv.gz": (lambda: gzip.compress(b"1,2\n" * 2**20) * 1000, "unpacks to more than 200"),
    "bomb.xlsx": (lambda: sheet_of(b" " * 40_000_000), "unpacks to more than 200"),
    "tall.xlsx": (lambda: sheet_of(b'<row r="99999999999"/>'), "more rows than a workbook"),
    "far.xlsx": (lambda: sheet_of(far_cells()), "over 99% empty"),
    "deep.json": (lambda: "[" * 100_000, "limit is 500 levels"),
    "keys.json": (lambda: json.dumps([{f"k{i}": 1} for i in range(15_000)]), "over 99% empty"),
    "wide.csv": (lambda: "a," * 60_000 + "\n1\n", "60,001 columns; the limit is 50,000"),
    "padded.csv": (lambda: "a," * 9_000 + "\n1,2" * 20_000, "over 99% empty"),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_small_file_cannot_take_much_memory(write, name):
    make, message = OVERSIZED[name]
    path = write(make(), name)
    traced = name != "tall.xlsx" and name != "far.xlsx"  # tracing makes their loops slow
    if traced:
        tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            pc.read_table(path)
        assert not traced or tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()
