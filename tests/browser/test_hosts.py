"""In each host, a click selects a cluster and Python reads it back."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.hosts import jupyter_server, marimo_server, shiny_server, voila_server
from tests.browser.lab import PATIENCE, Lab, boxes_of, ready
from tests.browser.pages import download

IRIS = "pc.Scatter(pc.datasets.iris(), 'petal_length', 'petal_width', n_clusters=3)"
REPORT = "f'Python has {view.selected}: {len(view.selected_rows())} rows, {len(view.to_frame())}'"

VOILA = f"""
import ipywidgets, perclust_widget as pc
view, label = {IRIS}, ipywidgets.Label()
view.observe(lambda _: setattr(label, "value", {REPORT}), ["selected", "n_clusters"])
ipywidgets.VBox([view, label])
"""

MARIMO = f"""
import marimo

app = marimo.App()

@app.cell
def _():
    import marimo as mo
    import perclust_widget as pc
    view = mo.ui.anywidget({IRIS})
    view
    return mo, view

@app.cell
def _(mo, view):
    mo.plain_text({REPORT})
    return

@app.cell
def _(pc):
    {IRIS}
    return
"""

SHINY = f"""
import perclust_widget as pc
from shiny import App, render, ui
from shinywidgets import output_widget, reactive_read, render_widget

def server(input, output, session):
    @render_widget
    def plot():
        return {IRIS}

    @render.text
    def report():
        view = plot.widget
        reactive_read(view, ["selected", "n_clusters"])
        return {REPORT}

page = ui.page_fluid(output_widget("plot", height="auto", fill=False), ui.output_text("report"))
app = App(page, server)
"""


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1100, "height": 1100})
    page.set_default_timeout(PATIENCE)
    yield page
    page.close()


def select_and_refit(page):
    view = ready(page.locator(".perclust").first)
    view.locator('[data-cluster="0"]').click()
    expect(page.get_by_text("Python has [0]: 50 rows, 3")).to_be_visible()
    view.get_by_role("slider", name="Clusters").press("ArrowRight")
    expect(page.get_by_text("Python has [0]")).to_contain_text("rows, 4")
    expect(ready(view).locator("[data-cluster]")).to_have_count(4)
    assert download(view, "HTML")[1].startswith(b"<!doctype html>")


def test_notebook_7(browser, tmp_path):
    with jupyter_server(tmp_path, app="notebook") as address:
        notebook = Lab(browser, address, tmp_path, route="notebooks")
        view = notebook.show(f"view = {IRIS}; view")
        view.locator('[data-cluster="0"]').click()
        notebook.until("view.selected, len(view.selected_rows())", [[0], 50])
        notebook.run("view.n_clusters = 4")
        expect(view.locator("[data-cluster]")).to_have_count(4)
        assert notebook.errors == []
        assert "data-perclust-pages" not in notebook.page.content()
        notebook.close()


def test_voila(page, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(VOILA)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "app.ipynb")
    with voila_server(tmp_path, "app.ipynb") as address:
        page.goto(address)
        select_and_refit(page)
        assert "data-perclust-pages" not in page.content()


def test_marimo(page, tmp_path):
    (tmp_path / "app.py").write_text(MARIMO)
    with marimo_server(tmp_path, "app.py") as address:
        page.goto(address)
        select_and_refit(page)
        unwrapped = ready(page.locator(".perclust").nth(1))
        expect(unwrapped.locator("[data-cluster]")).to_have_count(3)


def test_shiny(page, tmp_path):
    (tmp_path / "app.py").write_text(SHINY)
    with shiny_server(tmp_path, "app.py") as address:
        page.goto(address)
        select_and_refit(page)
        view, report = boxes_of(page.locator(".perclust").first.or_(page.locator("#report")))
        assert report["y"] >= view["y"] + view["height"] - 1
