"""Files in the layouts in which agencies and banks publish them."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from perclust_widget.data.files import columns

RAIN = "Alby;592,1\nBrook;704,5\nCarr;934,0\n"
LEVELS = "".join(f"  2020  {month:2}  {300 + month / 4:.2f}\n" for month in range(1, 13))
NOTICE = "# Gauge readings\n#\n# Free to use, with credit; see the notes, below.\n#\n"


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("names", ["town;rain", "town;rain, mm"])
@pytest.mark.parametrize("mark", [";", "\t", "|"])
def test_a_comma_in_a_title_is_no_separator(read, gap, names, mark):
    table = read(f"Rainfall, by town\n{gap}{names}\n{RAIN}".replace(";", mark))
    assert table.iloc[:, 1].tolist() == [592.1, 704.5, 934]


def test_a_mark_in_every_row_but_the_names_is_no_separator(read):
    table = read("genres,year\nfun|kids,1995\nwar|sad,1998\nfun|sad,2001\n")
    assert table["year"].tolist() == [1995, 1998, 2001]


def test_a_remark_with_a_comma_among_semicolons(read):
    rows = '18.03.2024;"Bakery";-3,80\n19.03.2024;"Shop";-23,55\n'
    table = read(f"{rows}A remark, no more\n{rows}", header_row=False, warns="ended early|missing")
    assert table["column 3"].dropna().tolist() == [-3.8, -23.55] * 2


@pytest.mark.parametrize("comments", ["#Station: North\n#Unit: mm\n" * 3, NOTICE * 10, "#\n" * 9])
def test_comments_above_commas(read, comments):
    assert read(f"{comments}day,rain\n1,0.5\n2,1.5\n").to_dict("list") == {
        "day": [1, 2],
        "rain": [0.5, 1.5],
    }


def test_lines_that_begin_with_a_hash_and_have_fields_are_kept(read):
    table = read("#hex,name\n#ff0000,red\n#00ff00,green\nnone,clear\n")
    assert table["#hex"].tolist() == ["#ff0000", "#00ff00", "none"]
    assert read("#id,size\n1,2\n3,4\n").to_dict("list") == {"#id": [1, 3], "size": [2, 4]}


@pytest.mark.parametrize(
    "names",
    [
        "# year month level\n",
        "#year month level\n#\n",
        "#year month level\n#yr mo m\n",
        "# Three words here\n# year month level\n",
        "year month level\n",
    ],
)
def test_comments_above_spaces(read, names):
    table = read(NOTICE + names + LEVELS + "# The end\n", "gauge.txt")
    assert list(table.columns) == ["year", "month", "level"]
    assert table["level"].tolist() == [300 + month / 4 for month in range(1, 13)]


def test_a_comment_that_names_no_columns_is_no_header(read):
    table = read(NOTICE + LEVELS, "gauge.txt", warns="looks like data")
    assert table.shape == (12, 3)


def test_wide_gaps_separate_fields_of_several_words(read):
    table = read("rank  team       score\n1     North End  9.5\n2     Mill       8.1\n", "t.txt")
    assert table.to_dict("list") == {
        "rank": [1, 2],
        "team": ["North End", "Mill"],
        "score": [9.5, 8.1],
    }


@pytest.mark.parametrize(
    ("content", "options", "mark"),
    [
        ("a,b\n1,2\n3,4\n", {"separator": ";"}, ","),
        ("a b\n1 2\n3 4\n", {}, " "),
        ("note\none\ntwo\nthree\nx;1\n", {}, ";"),
    ],
)
def test_one_column_from_lines_with_separators_warns(read, content, options, mark):
    assert read(content, warns=f"one column.* hold '{mark}'", **options).shape[1] == 1


def test_a_year_of_two_digits_in_the_future_warns(read):
    table = read(
        "sown,n\n8/24/68,1\n1/30/72,2\n", warns="'sown'.* 2068-08-24, which is in the future"
    )
    assert table["sown"].dt.year.tolist() == [2068, 1972]
    assert read("sown,n\n8/24/2068,1\n1/30/1972,2\n")["sown"][0].year == 2068


@pytest.mark.parametrize("flagged", ["5.2 p", "<0.1", "5.2*", "5.2 (e)"])
def test_flagged_numbers_are_not_text_without_a_word(read, flagged):
    rows = "".join(f"{i}\t{flagged if i else 4.5}\n" for i in range(6))
    read(f"row\trate\n{rows}", warns="column 'rate' was kept as text")


@pytest.mark.parametrize(
    ("cell", "studied"), [("1.234", "shown_decimal"), ("3/4/2020", "_fitting_orders")]
)
def test_work_grows_in_step_with_the_width(read, monkeypatch, cell, studied):
    calls = []
    study = getattr(columns, studied)
    monkeypatch.setattr(columns, studied, lambda cells: calls.append(1) or study(cells))
    frame = pd.DataFrame(np.full((3, 100), cell)).add_prefix("c").assign(day="13/4/2020")
    assert read(frame.to_csv(index=False)).shape == (3, 101)
    assert len(calls) < 4 * 100


@pytest.mark.parametrize("format_id", [27, 31, 57, 81])
def test_a_workbooks_local_dates_and_escapes(read, format_id):
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in [["mass_x000D_\n(kg)", "day"], [1, 45000], [2, 45001]]:
        book.active.append(row)
    for cell in book.active["B"][1:]:
        cell.number_format = "mm-dd-yy"
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            styled = old.read(name).replace(b'<xf numFmtId="14"', b'<xf numFmtId="%d"' % format_id)
            new.writestr(name, styled)
    table = read(changed.getvalue(), "t.xlsx")
    assert list(table.columns) == ["mass (kg)", "day"]
    assert table["day"][0].date() == datetime.date(2023, 3, 15)
