"""What a cell is worth, and what type its column gets."""

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc


@pytest.fixture
def column(read):
    def values(cells, separator="\t", **options):
        rows = [f'"{cell}"{separator}{i}' for i, cell in enumerate(cells)]
        return read("\n".join([f"v{separator}n", *rows]), **options)["v"]

    return values


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "1,234", "12,34,567"], [1234.5, 1234, 1234567]),
        (["1.234,5", "1.234", ",5"], [1234.5, 1234, 0.5]),
        (["1 234,5", "1\u202f234", "1'234"], [1234.5, 1234, 1234]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1.125", "2.250"], [1.125, 2.25]),
        (["−3", "(4.5)", "6-", "+7", "１２．５"], [-3, -4.5, -6, 7, 12.5]),
        (["$1,200.50", "-$3", "($4)", "$-5", "6"], [1200.5, -3, -4, -5, 6]),
        (["3,50 €", "1.200 €"], [3.5, 1200]),
        (["7%", "12.5 %", "0"], [0.07, 0.125, 0]),
        (["1.234E+03", "1e-12", "-Inf"], [1234, 1e-12, -np.inf]),
        (["1,5E+03", "2,25"], [1500, 2.25]),
        (["007.5", "012"], [7.5, 12]),
        (["9007199254740993", "1"], [9007199254740993, 1]),
    ],
)
def test_numbers(column, cells, expected):
    assert column(cells).tolist() == expected


@pytest.mark.parametrize(
    "cells",
    [
        ["02134", "10001"],
        ["123456789012345678901234", "1"],
        ["10²", "10³"],
        ["1.2.3", "1.2.10"],
        ["192.168.1.1", "10.0.0.1"],
        ["192.168.100.200", "172.116.100.201"],
        ["02134", "10001.0"],
        ["1-5", "6-10"],
        ["2010-11", "2011-12"],
        ["12:30", "13:45"],
        ["1_000", "2_000"],
        ["May", "June"],
        ["NA", "ZA"],
        ["None", "Mild", "-"],
    ],
)
def test_what_only_looks_like_a_value_stays_text(column, cells):
    assert column(cells).tolist() == cells


def test_long_ids_stay_exact_beside_a_gap(column):
    assert column(["9007199254740993", "", "1"]).tolist() == [9007199254740993, pd.NA, 1]


@pytest.mark.parametrize(
    ("cells", "separator"),
    [(["1,234", "2,500"], "\t"), (["1.234", "2.501"], ";"), (["1.500", "12"], "\t")],
)
def test_an_ambiguous_mark_is_refused_until_settled(column, cells, separator):
    with pytest.raises(ValueError, match=r"'v' is ambiguous: .* row 2 .*decimal='\.'.*decimal=','"):
        column(cells, separator)
    first = sorted(column(cells, separator, decimal=mark)[0] for mark in ".,")
    assert first[1] == pytest.approx(1000 * first[0])


def test_the_rest_of_the_file_settles_a_mark(read):
    assert read("a;b\n1.234;0,5\n")["a"][0] == 1234
    assert read("a;b\n1.234;0.5\n")["a"][0] == 1.234
    assert read('a,b\n"1,234",7\n')["a"][0] == 1234
    assert read('a,b\n"1,234","0,5"\n')["a"][0] == 1.234


def test_mixed_marks_and_units_are_not_merged(column):
    with pytest.raises(ValueError, match="not a number with the decimal mark"):
        column(["1.5", "2,5", "3.5", "4,5"])
    assert column(["$1", "€2"], warns=r"mixes \$ and €").tolist() == ["$1", "€2"]
    assert column(["50%", "50"], warns="mixes % and plain").tolist() == ["50%", "50"]


def test_spellings_of_missing(column):
    words = ["NA", "n/a", "N.A.", "null", "None", "-", "?", ".", "#N/A", "NaN", "missing", ""]
    assert column(["1.5", *words]).isna().tolist() == [False] + [True] * len(words)
    assert column(["male", "NA", "N/A"]).isna().tolist() == [False, True, True]
    given = column(["1", "-999", "-999.0", "absent"], missing=[-999, "absent"])
    assert given.isna().tolist() == [False, True, True, True]


def test_many_words_keep_a_column_as_text(column):
    cells = ["1", "2", "3", "absent", "ill"]
    assert column(cells, warns="'v' was kept as text.*'absent' in row 5").tolist() == cells


def test_text_keeps_cells_as_written(read):
    content = "id,n\n1.10,1\nNA,2\n 7 ,3\n,4\n"
    table = read(content, text="id")
    assert table["id"].fillna("gap").tolist() == ["1.10", "NA", "7", "gap"]
    assert table["n"].tolist() == [1, 2, 3, 4]
    assert read(content, text=True)["n"].tolist() == ["1", "2", "3", "4"]
    with pytest.raises(ValueError, match=r"text: the table has no column 'ID'. Did you mean 'id'"):
        read(content, text=["ID"])


@pytest.mark.parametrize(
    "pattern",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%m/%d/%y"),
        *("%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%A, %d %B %Y", "%Y-%m-%dT%H:%M:%S.%f"),
        *("%m/%d/%Y %I:%M:%S %p", "%d.%m.%Y %H:%M", "%Y-%m", "%b %Y"),
    ],
)
def test_dates_agree_with_strptime(column, pattern):
    cells = pd.date_range("1999-12-01 00:30:15.25", periods=40, freq="271h").strftime(pattern)
    assert column(cells).tolist() == pd.to_datetime(cells, format=pattern).tolist()


def test_months_in_other_languages(column):
    cells = ["3. März 2024", "3 mars 2024", "3 de marzo de 2024", "March 3rd, 2024", "2024年3月3日"]
    assert set(column(cells)) == {pd.Timestamp("2024-03-03")}


def test_ambiguous_dates_are_refused_until_settled(column, read):
    cells = ["03/04/2024", "05/06/2024"]
    with pytest.raises(ValueError, match=r"ambiguous: '03/04/2024' in row 2 .*date_order='dmy'"):
        column(cells)
    assert column(cells, date_order="dmy")[0] == pd.Timestamp("2024-04-03")
    assert column(cells, date_order="mdy")[0] == pd.Timestamp("2024-03-04")
    assert read("a,b\n03/04/2024,25/04/2024\n")["a"][0] == pd.Timestamp("2024-04-03")
    assert column(["01/01/2024", "02/02/2024"])[1] == pd.Timestamp("2024-02-02")


def test_dates_that_fit_no_one_order_are_refused(column):
    with pytest.raises(ValueError, match="'01/13/2024' in row 3 does not fit date_order='dmy'"):
        column(["13/01/2024", "01/13/2024"])
    with pytest.raises(ValueError, match="does not fit date_order='mdy'"):
        column(["13/01/2024", "14/01/2024"], date_order="mdy")


def test_a_short_year_could_come_first(column):
    cells = ["24/03/14", "24/03/15"]
    assert column(cells, warns="date_order='ymd'")[0] == pd.Timestamp("2014-03-24")
    assert column(cells, date_order="ymd")[0] == pd.Timestamp("2024-03-14")


def test_an_impossible_date_is_named(column):
    cells = ["2024-02-27", "2024-02-28", "2024-02-29", "2024-02-30"]
    assert column(cells, warns="'2024-02-30' in row 5").isna().tolist() == [False] * 3 + [True]


def test_time_zones(column):
    cells = ["2024-03-01T12:00Z", "2024-03-01 17:30:00+05:30", "2024-03-01T07:00:00-0500"]
    assert set(column(cells)) == {pd.Timestamp("2024-03-01 12:00", tz="UTC")}
    cells = ["2024-03-01 12:00Z", "2024-03-01 12:00"]
    assert column(cells, warns="only some .* time zone").tolist() == cells


def test_serial_dates_are_pointed_out(read):
    assert read("date,n\n45365,1\n45366,2\n", warns="serial dates")["date"][0] == 45365


def test_durations_and_flags(column):
    assert column(["0:00:01.5", "26:00:00"]).dt.total_seconds().tolist() == [1.5, 93600]
    assert column(["TRUE", "false"]).tolist() == [True, False]
    assert column(["True", ""]).tolist() == [True, pd.NA]


@pytest.mark.parametrize(
    "order", [["Year 2", "year 3", "Year 10"], ["Low", "Medium", "High"], ["Mon", "Tue", "Fri"]]
)
def test_categories_come_in_a_natural_order(column, order):
    assert column(order[::-1] * 2).cat.categories.tolist() == order


def test_categories_that_differ_in_case_are_pointed_out(column):
    assert column(["Oak", "oak"] * 2, warns="both 'Oak' and 'oak'").nunique() == 2


def test_a_view_takes_a_path_and_words_as_an_axis(write):
    path = write("class;mark\n" + "A;1,5\nB;2,5\nA;2\nB;3,5\n")
    view = pc.Scatter(path, "class", "mark", n_clusters=2, hard=True)
    assert sorted(view.to_frame()["class"]) == ["A", "B"]
    view.close()
