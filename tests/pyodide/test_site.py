"""The JupyterLite site builds, and its lessons run in a browser that can reach no other host."""

import functools
import json
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest

from scripts import build_lite

LESSONS = sorted(path.name for path in (build_lite.ROOT / "notebooks").glob("*.ipynb"))
#: In milliseconds. Python starts slowly in a browser.
PATIENCE = 240_000


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    pyodide = os.environ.get("PERCLUST_PYODIDE")
    if not pyodide:
        pytest.skip("PERCLUST_PYODIDE does not name the folder of a full Pyodide distribution")
    pytest.importorskip("jupyterlite_pyodide_kernel", reason="the group `lite` is not installed")
    folder = tmp_path_factory.mktemp("host")
    # Hosts such as GitHub Pages serve a site from a subfolder.
    build_lite.build(folder / "course", Path(pyodide))
    handler = functools.partial(QuietHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course"
        server.shutdown()


def run_lesson(page, address, lesson):
    """Open a lesson's link and run all its cells from the menu, as a student does."""
    page.set_default_timeout(PATIENCE)
    page.goto(f"{address}/lab/index.html?path={lesson}")
    page.get_by_text("Python (Pyodide) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
    failure = page.locator("[data-mime-type$='stderr']")
    n_cells = len(code_cells(build_lite.ROOT / "notebooks" / lesson))
    prompts.get_by_text(f"[{n_cells}]:").or_(failure).first.wait_for(state="attached")
    assert failure.all_inner_texts() == []


def code_cells(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


@pytest.mark.slow
@pytest.mark.browser
@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_runs_from_its_link(address, lesson):
    from tests.browser.hosts import chromium

    with chromium() as browser:
        # JupyterLab draws only the cells that are in the window.
        page = browser.new_page(viewport={"width": 1300, "height": 12_000})
        requested = []
        page.context.on("request", lambda request: requested.append(request.url))
        run_lesson(page, address, lesson)
        page.locator(".perclust[data-state=ready], .widget-slider").first.wait_for()
        page.wait_for_function("!document.querySelector('.perclust:not([data-state=ready])')")
        text = page.locator(".jp-Notebook").inner_text()
        assert "undefined" not in text
        assert "Error displaying widget" not in text

        if "tour" in lesson:
            page.locator(".perclust-scatter[data-names=ready]").first.wait_for()
            page.locator(".perclust-scatter [data-cluster]").first.click()
            assert "precision" in page.locator(".perclust-rule").first.inner_text()
        if "large_data" in lesson:
            page.locator(".jp-OutputArea", has_text="DuckDB is not available").wait_for()
    hosts = {urlsplit(url).netloc for url in requested if url.startswith("http")}
    assert hosts == {urlsplit(address).netloc}


def test_only_the_first_cell_of_a_lesson_changes(tmp_path):
    build_lite.copy_lessons(tmp_path / "files")
    for lesson in LESSONS:
        first, *others = code_cells(tmp_path / "files" / lesson)
        original = code_cells(build_lite.ROOT / "notebooks" / lesson)
        assert first.endswith(original[0])
        assert "threadpoolctl==" in first
        assert others == original[1:]


@pytest.mark.parametrize(
    ("versions", "message"),
    [
        (None, "pyodide-lock.json"),
        ({"numpy": "2.0.2"}, "lacks pandas"),
        ({"numpy": "1.25.2"}, "has numpy 1.25.2, but we need numpy>="),
    ],
)
def test_an_unfit_pyodide_is_refused(tmp_path, versions, message):
    if versions:
        packages = {name: {"version": v, "file_name": "a.whl"} for name, v in versions.items()}
        (tmp_path / "pyodide-lock.json").write_text(json.dumps({"packages": packages}))
        (tmp_path / "a.whl").touch()
    with pytest.raises(SystemExit, match=message):
        build_lite.build(tmp_path / "site", tmp_path)


def test_a_folder_of_other_files_is_not_replaced(tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(SystemExit, match="not a JupyterLite site"):
        build_lite.build(tmp_path, None)
    assert (tmp_path / "notes.txt").exists()
