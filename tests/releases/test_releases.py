"""What a release offered and stored still works. Each release is taken from the git history."""

import io
import os
import pickle
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.releases import objects

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
#: Add each release's commit here.
RELEASES = ["5891bb2"]
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """The folder of a release's files."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout, so the releases are not at hand")
    folder = tmp_path_factory.mktemp("release")
    archive = subprocess.check_output(["git", "archive", request.param], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    # Views need some front end to be made, and never run it here.
    shutil.copytree(ROOT / "perclust_widget/static", folder / "perclust_widget/static")
    return folder


def assert_same(found, expected):
    if isinstance(expected, dict):
        for name in expected:
            assert_same(found[name], expected[name])
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_same(*pair)
    elif isinstance(expected, pd.DataFrame):
        pd.testing.assert_frame_equal(found, expected, rtol=1e-12)
    elif np.asarray(expected).dtype.kind == "f":
        np.testing.assert_allclose(found, expected, rtol=1e-12, atol=1e-15)
    else:
        np.testing.assert_array_equal(found, expected)


def test_its_pickles_answer_the_same(release):
    file = release / "objects.pickle"
    environment = {**os.environ, "PYTHONPATH": str(release)}
    subprocess.run([sys.executable, objects.__file__, file], env=environment, check=True)
    maker, stored = pickle.loads(file.read_bytes())
    assert Path(maker).is_relative_to(release)
    assert {kind for kind, *_ in stored} == set(objects.ANSWERS)
    for kind, pickled, rows, expected in stored:
        loaded = pickle.loads(pickled)
        again = pickle.loads(pickle.dumps(loaded))
        assert_same(objects.ANSWERS[kind](loaded, rows), expected)
        assert_same(objects.ANSWERS[kind](again, rows), expected)


def test_a_pickle_opens_before_the_package_is_imported():
    pickled = b"cperclust_widget.models.soft\nSoftClustering\n."
    script = f"import pickle; print(pickle.loads({pickled!r})())"
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True) == "SoftClustering()\n"
    )


def test_its_public_names_are_all_still_recorded(release):
    def names(root):
        return set((root / "tests/public_names.txt").read_text(encoding="utf-8").splitlines())

    assert names(release) <= names(ROOT)


def test_its_manual_still_runs(release, tmp_path, monkeypatch):
    """Pages whose examples are unchanged are run with today's manual."""
    monkeypatch.chdir(tmp_path)
    pages = [release / "README.md", *sorted(release.glob("docs/*.md"))]
    assert len(pages) > 10
    for page in pages:
        examples = EXAMPLE.findall(page.read_text(encoding="utf-8"))
        today = ROOT / page.relative_to(release)
        if today.exists() and examples == EXAMPLE.findall(today.read_text(encoding="utf-8")):
            continue
        scope = {}
        for example in examples:
            exec(compile(example, page.name, "exec"), scope)
