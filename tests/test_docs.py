"""The manual's examples run, its links lead somewhere, and the docstrings tell the truth."""

import doctest
import importlib
import pkgutil
import re

import pytest

import perclust_widget
from scripts.manual import DOCS, EXAMPLE, ROOT, run_examples

PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def name_of(page):
    return page.name


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if EXAMPLE.search(p.read_text())], ids=name_of)
def test_examples_run(page, tmp_path):
    assert "pc" in run_examples(page.read_text("utf-8"), tmp_path)


def test_every_picture_is_used_and_small():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    pictures = list((DOCS / "images").iterdir())
    assert {p.name for p in pictures} == set(re.findall(r"images/([\w.-]+)\)", text))
    assert max(p.stat().st_size for p in pictures) < 300_000


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.slow
def test_docstring_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = pkgutil.walk_packages(perclust_widget.__path__, "perclust_widget.")
    names = [module.name for module in found if not module.name.endswith("__main__")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 20
    assert sum(result.failed for result in results) == 0
