"""Every lesson runs with no network, its text is true, and its exercises give hints."""

import re
import socket
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.widgets.widget import Widget

from perclust_widget.course import check, figures, measures
from perclust_widget.course.labels import place_labels
from tests.course_claims import CLAIMS

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
BLANK = re.compile(r"^answer = None.*$", re.MULTILINE)
SOLUTION = re.compile(r"<details>.*?```python\n(.*?)```", re.DOTALL)
NONSENSE = ["'text'", "[]", "float('nan')", "-1", "{'a': 1}", "True"]
#: For each exercise, answers that a student might give, and words of the hint that each must get.
MISTAKES = {
    "three_outcomes": {
        "[2, 1, 1]": "add up to 4",
        "[1.5, -0.25, -0.25]": "negative",
        "[1 / 3] * 3": "less equal",
        "[0.9, 0.05, 0.05]": "more equal",
    },
    "sex_and_species": {"1": "sex itself", "0.5": "Count the penguins"},
    "noisy_coin": {"1": "Raise β", "9": "Lower β"},
    "two_iris_clusters": {"0.1": "Raise β", "50": "Lower β"},
    "highest_rate": {"2.079": "nats", "8": "questions"},
    "share_of_rows": {"0.9": "average"},
    "least_gaps": {"0.32": "the mean", "0.5": "1.9"},
    "thrifty_cars": {
        "{'mpg': [(35, None)]}": "not from Japan",
        "{'origin': ['Japan']}": "do not reach",
        "{'origin': ['Japan'], 'mpg': [(35, 40)]}": "open end",
    },
    "fewest_bands": {"1": "more bands", "3": "0.318", "5": "Fewer", "3.5": "whole number"},
    "depth_distortion": {"34": "divide", "11 / 41": "Hamming", "23 / 41": "costs 1"},
    "four_bits": {"16": "more nodes", "25": "Fewer"},
    "membership": {"0.119": "second cluster"},
    "twin_clusters": {
        "np.column_stack([target, target[4]])": "add up to 1",
        "np.column_stack([target, 0 * target[4]])": "empty",
        "more_memberships": "Divide",
    },
    "two_textures": {"100": "Lower β"},
    "real_groups": {"'first'": "Try the others", "'third'": "Try the others"},
    "wrong_row": {"0": "outliers"},
    "rule_precision": {"0.75": "recall", "60": "from 0 to 1"},
    "fused_channels": {"0.7": "integrality of 1", "0.25": "square root"},
    "middle_needle": {"241.7": "the mean", "350": "the median"},
    "color_error": {"pc.Scatter(data, x, y)": "Give it a colour", "view": "Colour has"},
    "most_marks": {"10**9": "How many cells"},
    "cluster_size": {"ROWS": "weights_"},
}


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """IPython in an empty folder, with no network and nothing that JupyterLite lacks to draw."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / ".ipython"))
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("It needs a network."))
    for name in "altair", "vl_convert":
        monkeypatch.setitem(sys.modules, name, None)
    shell = InteractiveShell.instance()
    yield shell
    Widget.close_all()
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


@pytest.fixture
def run(shell, capsys):
    """Runs a cell, and returns what it printed."""

    def run_cell(source):
        capsys.readouterr()
        shell.run_cell(source).raise_error()
        return capsys.readouterr().out

    return run_cell


def try_exercise(run, source, solution):
    assert run(source) == "Not answered yet.\n"
    call = source.splitlines()[-1]
    assert run(f"{SOLUTION.search(solution)[1]}\n{call}") == "Correct.\n"
    mistakes = MISTAKES[re.match(r"check\.(\w+)", call)[1]]
    for answer, hint in {**dict.fromkeys(NONSENSE, ""), **mistakes}.items():
        printed = run(f"answer = {answer}\n{call}")
        assert re.match(r"Not yet\. \S+ \S+", printed), (call, answer)
        assert hint in printed


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_notebook(path, shell, run):
    cells = nbformat.read(path, 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    exercises = []
    for position, cell in enumerate(cells):
        if BLANK.search(cell.source):
            exercises.append((cell.source, cells[position + 1].source))
        elif cell.cell_type == "code":
            run(cell.source)
    CLAIMS[path.stem](SimpleNamespace(**shell.user_ns))
    for source, solution in exercises:
        try_exercise(run, source, solution)
    if "tour" not in path.stem:
        text = "\n".join(cell.source for cell in cells)
        assert "**This lesson teaches**" in text
        assert "**Predict.**" in text
        assert len(exercises) in (2, 3)


@pytest.mark.slow
def test_the_last_lesson_runs_without_duckdb(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "duckdb", None)
    cells = nbformat.read(NOTEBOOKS[-1], 4).cells
    sources = [cell.source for cell in cells if cell.cell_type == "code"]
    # Fewer rows take the same path, and less time.
    printed = [run(source.replace("2_000_000", "400_000")) for source in sources]
    assert "DuckDB is not available" in printed[0]
    try_exercise(run, cells[-3].source, cells[-2].source)


def test_lessons_are_numbered_once_and_their_links_work():
    guide = (ROOT / "docs/teaching.md").read_text("utf-8")
    for number, path in enumerate(NOTEBOOKS):
        assert path.name.startswith(f"{number:02}_")
        assert path.stem in guide
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        assert text.startswith(f"# Lesson {number}:" if number else "# A tour")
        links = set(re.findall(r"\]\((.*?\.ipynb)\)", text))
        assert links <= {other.name for other in NOTEBOOKS}
        assert {following.name for following in NOTEBOOKS[number + 1 : number + 2]} <= links


def test_a_rounded_answer_is_accepted(capsys):
    check.sex_and_species(0)
    check.noisy_coin(2.2)
    check.depth_distortion(0.83)
    check.middle_needle(-5)
    assert capsys.readouterr().out == "Correct.\n" * 4


def test_the_taught_estimate_of_a_size_is_accepted_however_coarse_the_cells(capsys):
    view = SimpleNamespace(
        hard=True,
        selected=[1],
        selected_rows=lambda: range(100),
        model=SimpleNamespace(weights_=[0.88, 0.12]),
    )
    for answer in 120, 100, 200:
        check.cluster_size(answer, view, 1000)
    assert [line[:7] for line in capsys.readouterr().out.splitlines()] == [
        "Correct",
        "Correct",
        "Not yet",
    ]


def test_labels_cover_no_dot_and_no_other_label():
    dots = np.random.default_rng(0).normal(150, 8, (12, 2))
    labels = place_labels(dots, ["a word"] * len(dots), np.array([300, 300]))
    for index, label in enumerate(labels):
        assert (np.abs(dots - label.center) > label.half_size).any(axis=1).all()
        for other in labels[:index]:
            assert (np.abs(other.center - label.center) >= 2 * label.half_size).any()


def test_a_word_stays_text():
    markup = figures.word_map(["<b>", "a&b"], np.eye(2), [0, 1]).data
    assert ">&lt;b&gt;</text>" in markup
    assert ">a&amp;b</text>" in markup


def test_the_errors_of_a_map_by_hand():
    line = np.array([[0, 0], [1, 0], [2, 0]])
    # Lengths 1, 1 and 2 for three distances of 1 are best shrunk to 2/3, 2/3 and 4/3.
    assert measures.distance_error(line, 1 - np.eye(3)) == pytest.approx(1 / 9)
    # No straight border parts the middle point from both ends, so all get (2/3, 1/3).
    expected = (2 * np.log(3 / 2) + np.log(3)) / 3
    assert measures.membership_error(line, np.eye(2)[[0, 1, 0]]) == pytest.approx(expected)
