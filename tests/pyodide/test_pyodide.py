"""In Pyodide, whose indices have 32 bits and which has no threads, all gives the same answers."""

import importlib
import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distribution, packages_distributions
from pathlib import Path

import pytest

HERE = Path(__file__).parent
#: Pure Python, so this environment's copies serve. The compiled ones come with Pyodide.
PACKAGES = "perclust_widget anywidget ipywidgets comm psygnal tqdm narwhals cmap typing_extensions"


def copy_package(name, folder):
    source = Path(importlib.import_module(name).__file__)
    if source.name != "__init__.py":
        shutil.copy(source, folder)
        return
    shutil.copytree(source.parent, folder / name, ignore=shutil.ignore_patterns("*.so", "*.pyc"))
    # Some ask for their own version.
    for owner in packages_distributions().get(name, ()):
        record = folder / f"{name}-0.dist-info"
        record.mkdir(exist_ok=True)
        (record / "METADATA").write_text(distribution(owner).read_text("METADATA"), "utf-8")


def answers(*command):
    done = subprocess.run(command, capture_output=True, text=True, cwd=HERE.parents[1])
    assert done.returncode == 0, done.stderr[-3000:]
    assert "Warning" not in done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.slow
def test_every_view_and_method(tmp_path):
    folder = os.environ.get("PERCLUST_PYODIDE")
    if not folder:
        pytest.skip("PERCLUST_PYODIDE does not name the folder of a full Pyodide distribution")
    for name in PACKAGES.split():
        copy_package(name, tmp_path)
    found = answers("node", HERE / "run.mjs", folder, tmp_path, HERE / "scenarios.py")
    assert [answer for answer in found.values() if isinstance(answer, str)] == []
    assert found == pytest.approx(answers(sys.executable, "-m", "tests.pyodide.scenarios"), 0.01)
