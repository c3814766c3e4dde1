"""Drives one notebook in real JupyterLab."""

import ast
import json
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import expect

from tests.browser.hosts import chromium, jupyter_server

PATIENCE = 90_000
PANEL = "window.jupyterapp.shell.currentWidget"
IMPORTS = "import numpy as np, pandas as pd, ipywidgets, perclust_widget as pc"
expect.set_options(timeout=20_000)

_EXECUTE = f"""async ([code, expression]) => {{
  const request = {{code, silent: true, user_expressions: {{value: expression ?? "0"}}}};
  return (await {PANEL}.sessionContext.session.kernel.requestExecute(request).done).content;
}}"""


class Lab:
    """A page with a notebook open: a copy of `source`, or one empty cell with the usual imports."""

    def __init__(self, browser, address, folder, source=None, route="lab", **page_options):
        name = uuid.uuid4().hex[:8]
        notebook = nbformat.read(source, 4) if source else nbformat.v4.new_notebook()
        notebook.cells = notebook.cells or [nbformat.v4.new_code_cell()]
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        self.path = Path(folder, f"{name}.ipynb")
        nbformat.write(notebook, self.path)
        self.page = browser.new_page(
            **{"viewport": {"width": 1200, "height": 1100}, **page_options}
        )
        self.page.set_default_timeout(PATIENCE)
        self.errors = []
        self.page.on("pageerror", self._note_error)
        where = f"lab/workspaces/{name}/tree" if route == "lab" else route
        self.page.goto(f"{address}/{where}/{name}.ipynb")
        self.wait_for_kernel()
        if route == "lab":
            self.page.evaluate("window.jupyterapp.shell.collapseLeft()")
        if source is None:
            self.run(IMPORTS)

    def _note_error(self, error):
        if "blob:" in (error.stack or ""):  # where anywidget loads a view's bundle from
            self.errors.append(error.stack)

    def wait_for_kernel(self):
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'")
        self.page.evaluate(f"{kernel}.info.then(() => window.jupyterapp.restored).then(() => 0)")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def command(self, name, arguments=None):
        script = "([name, given]) => window.jupyterapp.commands.execute(name, given).then(() => 0)"
        self.page.evaluate(script, [name, arguments or {}])

    def start(self, code):
        """Run code as the notebook's first cell."""
        self.page.mouse.move(0, 0)
        self.page.evaluate(
            f"""code => {{
              const notebook = {PANEL}.content;
              notebook.activeCellIndex = 0;
              notebook.activeCell.model.sharedModel.setSource(code);
            }}""",
            code,
        )
        self.command("notebook:run-cell")
        outputs = self.page.evaluate(f"{PANEL}.content.widgets[0].model.outputs.toJSON()")
        failures = [o for o in outputs if o["output_type"] == "error"]
        assert not failures, "\n".join(failures[0]["traceback"])

    def show(self, code):
        """Run code that displays a view; returns the first view's root once it is ready."""
        self.start(code)
        return ready(self.page.locator(".perclust").first)

    def run(self, code, expression=None):
        """Run code in the kernel, outside any cell."""
        reply = self.page.evaluate(_EXECUTE, [code, expression])
        assert reply["status"] == "ok", "\n".join(reply.get("traceback", [str(reply)]))
        return reply

    def value(self, expression):
        """An expression's value in the kernel, through JSON; arrays come back as lists."""
        dump = f"__import__('json').dumps(({expression}), default=lambda value: value.tolist())"
        result = self.run("", dump)["user_expressions"]["value"]
        assert result["status"] == "ok", "\n".join(result["traceback"])
        return json.loads(ast.literal_eval(result["data"]["text/plain"]))

    def until(self, expression, expected=True):
        """Wait until an expression in the kernel has a value."""
        deadline = time.monotonic() + 30
        while (found := self.value(expression)) != expected and time.monotonic() < deadline:
            self.page.wait_for_timeout(50)
        assert found == expected, f"{expression} is {found!r}, not {expected!r}"

    def theme(self, name):
        """Switch to "Light" or "Dark"."""
        self.command("apputils:change-theme", {"theme": f"JupyterLab {name}"})
        self.page.wait_for_selector(
            f"body[data-jp-theme-name='JupyterLab {name}']", state="attached"
        )
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def close(self):
        self.page.evaluate(f"{PANEL}.sessionContext.shutdown().catch(() => 0)")
        self.page.close()


def ready(view):
    """The view, once it has drawn whatever it was last asked for."""
    view.wait_for(state="attached")
    view.evaluate(
        "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    expect(view).to_have_attribute("data-state", "ready", timeout=PATIENCE)
    return view


def boxes_of(elements):
    """Where each element is, all at one moment: the page may move between two readings."""
    return elements.evaluate_all("(all) => all.map((one) => one.getBoundingClientRect().toJSON())")


@contextmanager
def open_lab(source=None, **page_options):
    """A server, a browser and a notebook in one step, for scripts."""
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter_server(folder) as address,
        chromium() as b,
    ):
        yield Lab(b, address, folder, source, **page_options)
