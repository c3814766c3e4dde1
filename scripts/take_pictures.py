"""Take the pictures of the README and the manual in real JupyterLab."""

import io
from pathlib import Path
from typing import Any

from PIL import Image

from tests.browser.lab import open_lab, ready

TARGET = Path(__file__).parents[1] / "docs" / "images"
MAINLAND = (
    "pc.datasets.zipcodes(), 'longitude', 'latitude', x_domain=(-125, -66), y_domain=(24, 50), "
    "aspect='equal', beta=200"
)
CARS = "pc.datasets.cars(), ['mpg', 'cylinders', 'horsepower', 'weight', 'acceleration', 'year']"
SIZES = "pc.datasets.penguins().iloc[:, 2:6].dropna()"
PICTURES = {
    "explore": (
        "view = pc.explore(pc.datasets.penguins().dropna()); "
        "view.scatter.region = [(203, 3850), (233, 4900), (233, 6400), (203, 5700)]; view"
    ),
    "scatter": f"pc.Scatter({MAINLAND})",
    "selected": (
        "view = pc.Scatter(pc.datasets.flights(), 'time', 'distance', y_scale='log', aspect=2.2, "
        "n_clusters=40, beta=60); view.selected = view.model.predict([[13, 800]]); view"
    ),
    "parallel": f"pc.Parallel({CARS}, n_clusters=3, quantiles=(0.1, 0.9))",
    "bundles": f"pc.Parallel({CARS}, mode='bundles')",
    "tree": "pc.SummaryTree(pc.datasets.flare(), n_nodes=22)",
    "tree-styles": (
        "ipywidgets.VBox([pc.SummaryTree(pc.datasets.penguins(), n_nodes=14, style=style, "
        "levels=['island', 'species', 'sex'], color_by='branch', height=400) "
        "for style in ('treemap', 'icicle')])"
    ),
    "groups": f"pc.GroupMap(pc.SoftClustering(5).fit({SIZES}))",
    "studio": "pc.Studio(pc.datasets.penguins())",
}
#: The README's picture of the four views, two to a row.
OVERVIEW = "scatter", "bundles", "tree", "groups"


def picture_of(lab: Any, code: str) -> Image.Image:
    lab.show(code)
    for view in lab.page.locator(".perclust").all():
        ready(view)
    lab.page.wait_for_timeout(2_500)  # names and panels come, and transitions end
    shot = lab.page.locator(".jp-OutputArea-output:has(.perclust)").screenshot()
    return Image.open(io.BytesIO(shot)).convert("RGB")


def two_by_two(pictures: list[Image.Image], gap: int = 48) -> Image.Image:
    width = max(picture.width for picture in pictures) + gap
    upper, lower = (max(p.height for p in row) for row in (pictures[:2], pictures[2:]))
    sheet = Image.new("RGB", (2 * width - gap, upper + gap + lower), "white")
    for i, picture in enumerate(pictures):
        sheet.paste(picture, (i % 2 * width, i // 2 * (upper + gap)))
    return sheet


def main() -> None:
    TARGET.mkdir(exist_ok=True)
    with open_lab(viewport={"width": 1060, "height": 1700}, device_scale_factor=1.5) as lab:
        pictures = {name: picture_of(lab, code) for name, code in PICTURES.items()}
    pictures["overview"] = two_by_two([pictures[name] for name in OVERVIEW])
    for name in (
        "explore",
        "overview",
        "selected",
        "parallel",
        "tree",
        "tree-styles",
        "groups",
        "studio",
    ):
        pictures[name].save(TARGET / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
