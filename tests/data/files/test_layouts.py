"""A table reads the same however it was saved."""

import gzip
import unicodedata

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc

CLEAN = """name,zip,day,income,count,group
Zoë Müller,02134,2024-03-14,1234.5,12,a
José Peña,10001,2024-01-02,-98765.25,1500,b
Ann Lee,00501,2023-12-25,,3,a
Bob Ray,94110,2024-07-04,0.5,45000,b
"""
HEAD, BODY = CLEAN.split("\n", 1)
EXPECTED = pd.DataFrame(
    {
        "name": ["Zoë Müller", "José Peña", "Ann Lee", "Bob Ray"],
        "zip": ["02134", "10001", "00501", "94110"],
        "day": np.array(["2024-03-14", "2024-01-02", "2023-12-25", "2024-07-04"], "M8[us]"),
        "income": [1234.5, -98765.25, np.nan, 0.5],
        "count": np.array([12, 1500, 3, 45000], np.int64),
        "group": pd.Categorical(list("abab")),
    }
)
SEMICOLONS = CLEAN.replace(",", ";")

SILENT = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "separate accents": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "windows lines": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1500", "1.500"),
    "thousands commas": CLEAN.replace("1500", '"1,500"').replace("1234.5", '"1,234.5"'),
    "spaces": CLEAN.replace(",", " , "),
    "quotes": "".join('"' + line.replace(",", '", "') + '"\n' for line in CLEAN.splitlines()),
    "declared separator": "sep=;\n" + SEMICOLONS,
    "title": "Incomes\n\n" + CLEAN,
    "padded title": "Incomes,,,,,\n,,,,,\n" + CLEAN,
    "comments": "# Exported: 2024-01-01, by a, b, c, d, e\n" * 30 + CLEAN + "# the end\n",
    "long preamble": "# a remark\n\n" * 1500 + CLEAN,
    "whole lines in quotes": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "empty rows": CLEAN.replace("\n", "\n\n , ,\n") + ",,,,,\n",
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "rows that end in a separator": HEAD + "\n" + BODY.replace("\n", ",\n"),
    "joined files": CLEAN.replace("Ann", f"\ufeff{HEAD}\nAnn"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "whole numbers with a point": CLEAN.replace(",12,", ",12.0,"),
}
NOTED = {
    "cp1252": (CLEAN.encode("cp1252"), "Western European: line 2 has 'Zoë Müller'.*encoding="),
    "stray byte": (CLEAN.encode().replace("ñ".encode(), b"\xf1"), "line 3 mixes"),
    "details": ("Author,Ann\nYear,2024\n\n" + CLEAN, "taken from row 4.*header_row"),
    "two rows of names": ("Who,Who,When,Sums,Sums,Kind\n" + CLEAN, "taken from row 2"),
    "units": (f"{HEAD}\n,,,(EUR),kg,\n{BODY}", "row 2 .* holds units"),
    "total": (CLEAN + "Total,,,-97530.25,46515,\n", "row 6 .*Total.* left out"),
    "total and mean": (CLEAN + "Sum,,,,46515,\nAverage,,,,11629,\n", "left out"),
    "footnote": (CLEAN + ",,,,,\nSource: a survey,,,,,\n", "notes under the table, from row 7"),
    "bare footnote": (CLEAN + "\nAll figures are made up,,,,,\n", "notes under the table"),
    "filler": (CLEAN.replace(",,", ",***,"), r"'income': '\*\*\*' in row 4"),
    "error": (CLEAN.replace(",,", ",#DIV/0!,"), "'income': '#DIV/0!' in row 4"),
    "word": (CLEAN.replace(",,", ",about 3,"), "'income': 'about 3' in row 4.*text='income'"),
    "markdown": (
        "".join(
            f"| {row} |\n" for row in [HEAD, ",".join(["---"] * 6), *BODY.splitlines()]
        ).replace(",", " | "),
        "row 2",
    ),
}


@pytest.mark.parametrize("variant", SILENT)
def test_a_variant_reads_as_the_clean_file(read, variant):
    pd.testing.assert_frame_equal(read(SILENT[variant]), EXPECTED)


@pytest.mark.parametrize("variant", NOTED)
def test_what_is_left_out_or_assumed_is_named(read, variant):
    content, warning = NOTED[variant]
    pd.testing.assert_frame_equal(read(content, warns=f"table.csv: .*{warning}"), EXPECTED)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("x\n1\n2\n", {"x": [1, 2]}),
        ("x\n1,5\n2,25\n", {"x": [1.5, 2.25]}),
        ("Heights\n\nx\n1\n2\n", {"x": [1, 2]}),
        ("full name\nAnn Lee\nBob Ray\n", {"full name": ["Ann Lee", "Bob Ray"]}),
        ("x,y\n1,2\n", {"x": [1], "y": [2]}),
        ("a,b\nc,d\ne,f\n", {"a": ["c", "e"], "b": ["d", "f"]}),
        ("Title,\na,b\nc,d\ne,f\n", {"a": ["c", "e"], "b": ["d", "f"]}),
        ("Title,\nx,y\n1,2\n3,4\n", {"x": [1, 3], "y": [2, 4]}),
        (",y\n0,2.5\n1,4\n", {"column 1": [0, 1], "y": [2.5, 4]}),
        (",y\na,2.5\nb,4\n", {"column 1": ["a", "b"], "y": [2.5, 4]}),
        ("land,2019,2020\nA,1,2\nB,3,5\n", {"land": ["A", "B"], "2019": [1, 3], "2020": [2, 5]}),
        ("0,1\n1.5,2\n3,4\n", {"0": [1.5, 3], "1": [2, 4]}),
        ("#,x\n1,5\n2,6\n", {"#": [1, 2], "x": [5, 6]}),
        ("# of cats,x\n1,5\n2,6\n", {"# of cats": [1, 2], "x": [5, 6]}),
        ("# x,y\n1,5\n2,7\n", {"x": [1, 2], "y": [5, 7]}),
        ("colour,n\n#ff0000,1\n#00ff00,2\n", {"colour": ["#ff0000", "#00ff00"], "n": [1, 2]}),
        ("tags,n\na;b;c,1\nd;e;f,2\n", {"tags": ["a;b;c", "d;e;f"], "n": [1, 2]}),
        ("a, kg;b, m\n1,5;2,5\n3,5;4,5\n", {"a, kg": [1.5, 3.5], "b, m": [2.5, 4.5]}),
        ('"body\nmass",n\n1,2\n', {"body mass": [1], "n": [2]}),
        ('a,n\n"one\n\ntwo ""2""",1\n', {"a": ['one\n\ntwo "2"'], "n": [1]}),
        ('size,n\n5" nail,1\n6" nail,2\n', {"size": ['5" nail', '6" nail'], "n": [1, 2]}),
        ("PAR1,n\n1,2\n", {"PAR1": [1], "n": [2]}),
    ],
)
def test_small_and_odd_tables(read, content, expected):
    assert read(content).to_dict("list") == expected


def test_columns_may_be_lined_up_with_spaces(read):
    expected = {"x": [1.5, 30], "y": [2, -4]}
    assert read("   x    y\n 1.5    2\n30     -4\n", "t.txt").to_dict("list") == expected
    assert read("# x y\n1.5 2\n30 -4\n", "t.dat").to_dict("list") == expected
    table = read('"x" "y"\n"1" 1.5 2\n"2" 30 -4\n', "t.txt", warns="row names")
    assert table.to_dict("list") == {"column 1": [1, 2], **expected}


def test_a_first_row_of_data_is_not_lost(read):
    content = "5.1,3.5,a\n4.9,3,b\n"
    assert read(content, warns="row 1 .* looks like data")["column 1"].tolist() == [5.1, 4.9]
    assert len(read(content, header_row=False)) == 2
    assert list(read(content, header_row=1)) == ["5.1", "3.5", "a"]


def test_a_name_above_unquoted_commas_is_not_passed_over(read):
    content = "name\nLee, Ann\nRay, Bob\n"
    read(content, warns=r"row 1 \('name'\) was left out")
    assert read(content, separator=";")["name"].tolist() == ["Lee, Ann", "Ray, Bob"]


def test_header_row_counts_as_a_spreadsheet_does(read):
    assert read("a,b\n\nc,d\n1,2\n", header_row=3).to_dict("list") == {"c": [1], "d": [2]}
    with pytest.raises(ValueError, match="header_row: row 2 is empty"):
        read("a,b\n\nc,d\n1,2\n", header_row=2)


def test_a_sparse_table_keeps_its_names_and_rows(read):
    table = read("id,size\nroot,\nroot.a,\nroot.b,\nroot.b.c,3\nroot.d,\n")
    assert table.shape == (5, 2)
    assert table["size"].sum() == 3


def test_words_in_the_first_row_do_not_make_it_a_row_of_units(read):
    content = "name,a,b\nAnn,absent,ill\n" + "Bob,3,1\nCy,4,2\n" * 2
    assert read(content, warns="'absent' in row 2")["name"][0] == "Ann"


def test_a_total_that_is_data_stays(read):
    assert len(read("firm,n\nA,5\nB,6\nTotal,4\n", warns="kept as data")) == 3
    assert len(read("id,parent,n\nA,Total,5\nB,Total,6\nTotal,,11\n")) == 3


def test_repeated_names_are_told_apart(read):
    table = read("a,a,a (2)\n1,2,3\n", warns="share a name")
    assert table.to_dict("list") == {"a": [1], "a (3)": [2], "a (2)": [3]}


def test_uneven_rows_are_named(read):
    assert read("a,b,c\n1,2,3\n4,5\n", warns="1 row ended early, first row 3").shape == (2, 3)
    with pytest.raises(ValueError, match="row 3 has 3 fields, but there are names for 2"):
        read("a,b\nx,2\nLee, Ann,3\ny,4\n")
    with pytest.raises(ValueError, match="row 2 has 4 fields"):
        read("a,b\n1,5,2,5\n3,5,4,5\n")
    with pytest.raises(ValueError, match=r"row 3 opens a quotation mark"):
        read('a,b\nx,2\n"y,3\nz,4\n')
    read('a,b,c\n1,"x,2\n3,y",4\n5,z,6\n', warns="row 2 .* seems to hold the next 1 row")


def test_published_files(reference):
    air = pc.read_table(reference / "messy/air_quality_uci.csv", missing=-200)
    peer = pd.read_csv(reference / "messy/air_quality_uci.csv", sep=";", decimal=",")
    numbers = peer.iloc[:9357, 2:15].replace(-200, np.nan)
    assert air.shape == (9357, 15)
    pd.testing.assert_frame_equal(air.iloc[:, 2:], numbers)
    assert (air["Date"].min(), air["Date"].max()) == (
        pd.Timestamp("2004-03-10"),
        pd.Timestamp("2005-04-04"),
    )
    with pytest.warns(UserWarning, match="'Jul'.*'D-N'"):
        giss = pc.read_table(reference / "messy/giss_temperature.csv")
    peer = pd.read_csv(reference / "messy/giss_temperature.csv", skiprows=1, na_values="***")
    pd.testing.assert_frame_equal(giss, peer)
    assert pc.read_table(reference / "messy/heart_bom.csv").columns[0] == "age"
