"""Take the pictures of the README and the manual in real JupyterLab.

A picture on a page shows the result of the examples above it, so the two cannot disagree.
`python -m scripts.take_pictures [name ...]` takes all pictures, or only the named ones.
"""

import io
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

from scripts.manual import DOCS, EXAMPLE, run_examples
from tests.browser.lab import open_lab, ready

TARGET = DOCS / "images"
PICTURE = re.compile(r"\]\(images/([\w-]+)\.png\)")
#: The picture that its example saves as a file, and the one that is made from `CASE`.
SAVED = "figure"
CASE_NAME = "case"
CASE = """
penguins = pc.datasets.penguins().dropna()
titles = {
    "bill_length_mm": "bill length",
    "bill_depth_mm": "bill depth",
    "flipper_length_mm": "flipper length",
    "body_mass_g": "body mass",
}
common = {"height": 290, "show_controls": False, "caption": False, "titles": titles}
raw = pc.Parallel(
    penguins, list(titles), mode="lines", color_by="plain", label=False, show_panel=False,
    title="333 penguins, one line each", **common,
)
summary = pc.Parallel(
    penguins, list(titles), n_clusters=3, quantiles=(0.1, 0.9), show_panel=False,
    title="The same rows as three named groups", **common,
)
for view in raw, summary:
    view.layout.width = "50%"
rules = summary.describe().style.hide().format("{:.0%}", ["precision", "recall"])
rules.set_table_attributes('style="width: 100%; text-align: left; border-top: 1px solid #ccc"')
ipywidgets.VBox([ipywidgets.HBox([raw, summary]), ipywidgets.HTML(rules.to_html())])
"""
BUSY = "[data-names=busy], .perclust-explanation[aria-busy=true]:not([hidden])"
#: A palette makes the files much smaller, and they look the same.
N_COLORS = 256


def texts_above_pictures() -> dict[str, str]:
    """For each picture in the manual, its page down to the picture."""
    found = {}
    for page in sorted(DOCS.glob("*.md")):
        text = page.read_text("utf-8")
        found |= {picture[1]: text[: picture.start()] for picture in PICTURE.finditer(text)}
    return found


def screenshot(lab: Any, code: str) -> Image.Image:
    lab.show(code)
    for view in lab.page.locator(".perclust").all():
        ready(view)
    lab.page.wait_for_timeout(1_000)  # the names and the panel are asked for after the picture
    lab.page.locator(BUSY).first.wait_for(state="detached")
    lab.page.wait_for_timeout(1_000)  # transitions end
    shot = lab.page.locator(".jp-OutputArea-output:has(.perclust)").screenshot()
    return Image.open(io.BytesIO(shot))


def saved_figure(text: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        run_examples(text, Path(folder))
        return Image.open(io.BytesIO(Path(folder, f"{SAVED}.png").read_bytes()))


def write(name: str, picture: Image.Image) -> None:
    small = picture.convert("RGB").quantize(N_COLORS, Image.Quantize.MAXCOVERAGE, kmeans=1_000)
    small.save(TARGET / f"{name}.png", optimize=True)


def main(names: list[str]) -> None:
    texts = texts_above_pictures()
    if unknown := set(names) - set(texts):
        sys.exit(f"No picture is called {min(unknown)!r}. The names are: {', '.join(texts)}.")
    with open_lab(viewport={"width": 1140, "height": 1900}, device_scale_factor=1.5) as lab:
        for name in names or texts:
            if name == SAVED:
                write(name, saved_figure(texts[name]))
            else:
                code = CASE if name == CASE_NAME else "\n".join(EXAMPLE.findall(texts[name]))
                write(name, screenshot(lab, code))


if __name__ == "__main__":
    main(sys.argv[1:])
