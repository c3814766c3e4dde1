"""The pages that the command saves work in a browser, with no network."""

import pytest
from playwright.sync_api import expect

import perclust_widget as pc
from perclust_widget.cli import main
from tests.browser.pages import opened

MARKUP = "</script><img src=x onerror=alert(1)>"


@pytest.mark.parametrize(
    ("view", "arguments", "n_marks"),
    [
        ("scatter", [MARKUP, "petal_width", "-k", "3", "--beta", "100,30"], 3),
        ("parallel", ["-k", "4"], 4),
        ("tree", ["-k", "9"], 9),
        ("groups", [], 4),
    ],
)
def test_a_cluster_can_be_selected(browser, tmp_path, view, arguments, n_marks):
    table = pc.datasets.flare() if view == "tree" else pc.datasets.iris()
    table = table.rename(columns={"petal_length": MARKUP}).replace({"name": {"flare": MARKUP}})
    source, page = tmp_path / "table.csv", tmp_path / "page.html"
    table.to_csv(source, index=False, sep=";", decimal=",", encoding="utf-16")
    assert main([view, str(source), *arguments, "-o", str(page)]) == 0
    with opened(browser, page) as shown:
        marks = shown.locator("[data-cluster][aria-pressed]")
        expect(marks).to_have_count(n_marks)
        expect(shown).to_contain_text(MARKUP[:9])
        marks.first.press("Enter")
        expect(marks.first).to_have_attribute("aria-pressed", "true")
