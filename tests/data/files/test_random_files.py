"""Seeded random files: long ones read as short ones do, and damaged ones fail clearly."""

import csv
import gzip
import io
import random
import re
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest

import perclust_widget as pc
from perclust_widget.data.files import bulk, delimited

ODD_CELLS = [
    *("", " ", "NA", "n/a", "-", "***", "#DIV/0!", "007", " 08 ", "+09", "1.500", "1,500", "1,5"),
    *("2.5", "1e3", "inf", "-0", "True", "9007199254740993", "9" * 25, "9" * 400, "a,b", "a;b"),
    *(
        '5"',
        "a\nb",
        "é",
        "Total",
        "(3)",
        "4%",
        "$5",
        "03/04/2024",
        "2024-02-30",
        "1:02:03",
        "1e999",
    ),
]
MAKERS = [
    lambda rng: str(rng.randint(-5, 2000)),
    lambda rng: f"{rng.gauss(0, 50):.2f}",
    lambda rng: f"{rng.gauss(0, 50):.2f}".replace(".", ","),
    lambda rng: f"{rng.uniform(1, 9):.3f}",
    lambda rng: rng.choice(["oak", "ash", "elm, old", ""]),
    lambda rng: f"{rng.randint(1, 28)}/{rng.randint(1, 12)}/2024",
    lambda rng: rng.choice(["1", "2", "NA"]),
    lambda rng: f"{rng.randint(1, 99)}.0",
]


def random_csv(rng, n_rows):
    makers = rng.choices(MAKERS, k=rng.randint(1, 4))
    rows = [[make(rng) for make in makers] for _ in range(n_rows)]
    for _ in range(rng.randint(0, 3)):
        rng.choice(rows[n_rows // 2 :])[rng.randrange(len(makers))] = rng.choice(ODD_CELLS)
    if rng.random() < 0.3:
        odd = [[], ["1"], [""] * len(makers), ["NA"] * len(makers), ["1"] * 5, ["# a note"]]
        rows.insert(rng.choice([n_rows - 3, n_rows]), rng.choice(odd))
    stream = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(stream, delimiter=rng.choice(",,;\t"), quoting=quoting)
    writer.writerows([*rng.choice([[], [["A\ntitle"], []]]), "wxyz"[: len(makers)], *rows])
    return stream.getvalue()


def outcome(path, **options):
    """The table or the error, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = pc.read_table(path, **options)
        except ValueError as error:
            result = str(error)
    return result, [(warning.category, str(warning.message)) for warning in caught]


def test_the_fast_parser_agrees_with_reading_each_cell(write, monkeypatch, seeds=range(150)):
    monkeypatch.setattr(delimited, "SAMPLE_ROWS", 20)
    regular, used = delimited.read_regular, []

    def counting(*arguments):
        used.append(regular(*arguments))
        return used[-1]

    for seed in seeds:
        rng = random.Random(seed)
        path = write(random_csv(rng, 60))
        options = rng.choice([{}, {}, {}, {"decimal": ","}, {"missing": 1}, {"text": "w"}])
        monkeypatch.setattr(delimited, "read_regular", counting)
        fast, fast_notes = outcome(path, **options)
        monkeypatch.setattr(delimited, "read_regular", lambda *arguments: None)
        slow, slow_notes = outcome(path, **options)
        assert (type(fast), fast_notes) == (type(slow), slow_notes), seed
        if isinstance(slow, str):
            assert fast == slow, seed
        else:
            pd.testing.assert_frame_equal(fast, slow, rtol=1e-15, atol=0, obj=f"seed {seed}")
    assert sum(grid is not None for grid in used) > len(seeds) / 2


@pytest.mark.parametrize("pattern", ["tree {}", "{:05}", "2024-01-02 03:04:05.{:03}", "é {} "])
def test_whole_columns_agree_with_reading_each_cell(write, monkeypatch, pattern):
    for odd in [pattern.format(1), *ODD_CELLS]:
        cells = [pattern.format(i) for i in range(70)]
        path = write(pd.DataFrame({"v": [*cells, odd, *cells], "n": 1}).to_csv(index=False))
        monkeypatch.setattr(bulk, "MIN_ROWS", 10**6)
        slow, slow_notes = outcome(path)
        monkeypatch.setattr(bulk, "MIN_ROWS", 1)
        monkeypatch.setattr(bulk, "_SAMPLE", 47)  # every third cell, and so not the odd one
        monkeypatch.setattr(bulk, "MAX_CATEGORIES", 20)
        assert bulk.read_bulk(np.array(cells, object)) is not None
        fast, fast_notes = outcome(path)
        assert fast_notes == slow_notes, odd
        assert fast == slow if isinstance(slow, str) else fast.equals(slow), odd


def test_a_long_clean_file_reads_as_pandas_reads_it(write):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"x": rng.normal(size=30_000), "n": rng.integers(0, 10**6, 30_000)})
    table.loc[::7, "x"] = np.nan
    path = write(table.to_csv(index=False))
    pd.testing.assert_frame_equal(pc.read_table(path), pd.read_csv(path))


def test_a_code_at_the_end_of_a_long_file_keeps_its_zero(read):
    table = read("zip,n\n" + "94110,1\n" * 70_000 + "02134,2\n")
    assert table["zip"].iloc[[0, -1]].tolist() == ["94110", "02134"]
    assert table["n"].sum() == 70_002


def test_a_workbook_with_odd_markup_gives_a_table_or_a_clear_error(write, seeds=range(60)):
    table = pd.DataFrame({"a": ["x", "y"], "b": [1.5, 2], "c": pd.to_datetime(["2024-01-02"] * 2)})
    table.to_excel(book := io.BytesIO(), index=False)
    values = [b"", b"0", b"-1", b"1e999", b"nan", b"9" * 30, b"XFD9", b"A0", b"b", b"e", b"d", b"1"]
    for seed in seeds:
        rng = random.Random(seed)
        with (
            zipfile.ZipFile(book) as source,
            zipfile.ZipFile(stream := io.BytesIO(), "w") as archive,
        ):
            for name in source.namelist():
                parts = re.split(rb'((?<==")[^"]*|(?<=<v>)[^<]*)', source.read(name))
                for _ in range(2 if "sheet1" in name else 0):
                    parts[rng.randrange(len(parts) // 4, len(parts) // 2) * 2 + 1] = rng.choice(
                        values
                    )
                archive.writestr(name, b"".join(parts))
        assert_clear(write(stream.getvalue(), "t.xlsx"), seed)


def assert_clear(path, seed, **options):
    result, notes = outcome(path, **options)
    if isinstance(result, str):
        # Our own messages are sentences; one that leaked from a library is not.
        assert result.startswith(str(path)) and result.endswith((".", "?")), (seed, result)
    else:
        assert len(result) and result.columns.is_unique, seed
    assert all(kind is UserWarning and path.name in text for kind, text in notes), (seed, notes)


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 5)):
        at = rng.randrange(len(data) + 1)
        pieces = [*ODD_CELLS, *',;\t"\n\r[]{}:#\0\\', "null", "\\ud800", "\ufeff"]
        piece = rng.choice(pieces).encode() if rng.random() < 0.8 else rng.randbytes(2)
        data[at : at + rng.choice([0, 0, 1, len(piece), len(piece), 40, 10**6])] = piece
    return bytes(data)


@pytest.mark.parametrize("name", ["t.csv", "t.txt", "t.csv.gz", "t.json", "t.xlsx", "t.parquet"])
def test_any_file_gives_a_table_or_a_clear_error(write, name, seeds=range(120)):
    table = pd.DataFrame({"a": ["x", "y", "x"], "b": [1.5, None, 3], "c": ["2024-01-02"] * 3})
    table.to_excel(book := io.BytesIO(), index=False)
    orients = ["records", "split", "columns", "index", "values"]
    originals = {
        "t.csv": lambda rng: random_csv(rng, 6).encode(rng.choice(["utf-8", "utf-8", "utf-16"])),
        "t.txt": lambda rng: rng.choice([b"", table.to_string().encode()]),
        "t.csv.gz": lambda rng: gzip.compress(random_csv(rng, 6).encode(), mtime=0),
        "t.json": lambda rng: table.to_json(orient=rng.choice(orients)).encode(),
        "t.xlsx": lambda rng: book.getvalue(),
        "t.parquet": lambda rng: table.to_parquet(),
    }
    for seed in seeds:
        rng = random.Random(seed)
        path = write(damaged(rng, originals[name](rng)), name)
        assert_clear(path, seed, **rng.choice([{}, {}, {"text": True}, {"missing": 3}]))
