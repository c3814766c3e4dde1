"""Times that are taken inside the page."""

import statistics
from typing import Any

from tests.browser.lab import PANEL

# Each clock stops at the first task after the frame in which `done` holds, so painting counts.
CLOCK = """async (begin, done) => {
  const start = performance.now();
  begin();
  do await new Promise(requestAnimationFrame); while (!done());
  await new Promise(resolve => setTimeout(resolve));
  return (performance.now() - start) / 1000;
}"""
_RUN_CELL = f"""([code, drawn]) => {{
  const notebook = {PANEL}.content;
  notebook.activeCellIndex = 0;
  notebook.activeCell.model.outputs.clear();
  notebook.activeCell.model.sharedModel.setSource(code);
  return ({CLOCK})(() => window.jupyterapp.commands.execute("notebook:run-cell"), eval(drawn));
}}"""
_OURS = "() => document.querySelector('.perclust[data-state=ready]')"


def first_picture(lab: Any, code: str, drawn: str = _OURS, repeats: int = 3) -> float:
    return statistics.median(lab.page.evaluate(_RUN_CELL, [code, drawn]) for _ in range(repeats))
