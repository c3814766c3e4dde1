"""Every notebook runs from top to bottom, and each exercise accepts its solution and no blank."""

import re
import socket
from pathlib import Path

import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.widgets.widget import Widget

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
BLANK = re.compile(r"^answer = None.*$", re.MULTILINE)
SOLUTION = re.compile(r"<details>.*?```python\n(.*?)```", re.DOTALL)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a cell in an empty folder with no network, and returns what it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / ".ipython"))
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("It needs a network."))
    shell = InteractiveShell.instance()

    def run_cell(source):
        capsys.readouterr()
        shell.run_cell(source).raise_error()
        return capsys.readouterr().out

    yield run_cell
    Widget.close_all()
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_notebook(path, run):
    cells = nbformat.read(path, 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    solved = 0
    for position, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        printed = run(cell.source)
        if BLANK.search(cell.source):
            assert "Not answered yet." in printed
            solution = SOLUTION.search(cells[position + 1].source)[1]
            assert "Correct." in run(BLANK.sub(lambda _, code=solution: code, cell.source))
            solved += 1
    if "tour" not in path.stem:
        text = "\n".join(cell.source for cell in cells)
        assert "**This lesson teaches**" in text
        assert "**Predict.**" in text
        assert solved in (2, 3)
