"""Build the manual as a site that needs no network: `python -m scripts.build_docs [folder]`.

The pages in docs/ are plain Markdown, so that they read well in a clone. What only a site needs is
added to a copy of them: the navigation, the gallery's live pages and a fresh API reference.
"""

import argparse
import re
import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

from scripts.manual import DOCS, EXAMPLE, ROOT, run_examples
from scripts.public_api import reference

#: Sphinx's settings and the site's own styles.
CONFIGURATION = DOCS / "site"
#: The files beside the README that pages link to, and their names in the site.
ROOT_PAGES = {"CONTRIBUTING.md": "contributing.md"}
SAVED_PAGE = re.compile(r'\.save\("([\w-]+)\.html"')
LISTED_PAGE = re.compile(r"^- \[([^]]+)\]\(([^)]+)\.md\)", re.MULTILINE)


def navigation(index: str) -> str:
    """A hidden table of contents for each section of the index that lists pages."""
    trees = []
    for section in index.split("\n## ")[1:]:
        caption = section.partition("\n")[0]
        entries = [f"{title} <{page}>" for title, page in LISTED_PAGE.findall(section)]
        if entries:
            lines = ["```{toctree}", ":hidden:", f":caption: {caption}", "", *entries, "```"]
            trees.append("\n".join(lines))
    return "\n\n".join(trees)


def with_frame(example: re.Match[str]) -> str:
    """An example of the gallery, followed by the page that it saves."""
    saved = SAVED_PAGE.search(example[1])
    if saved is None:
        return example[0]
    address = f"live/{saved[1]}.html"
    frame = f'<iframe class="live" src="{address}" title="Live example: {saved[1]}" loading="lazy">'
    link = f'<p><a href="{address}">Open this example in a whole window</a></p>'
    return f"{example[0]}\n\n{frame}</iframe>\n{link}"


def with_site_links(text: str) -> str:
    """In the site, all pages are in one folder."""
    for name, page in ROOT_PAGES.items():
        text = text.replace(f"](../{name}", f"]({page}")
    return text.replace("](docs/", "](")


def write_sources(folder: Path) -> None:
    pages = {page.name: page.read_text("utf-8") for page in DOCS.glob("*.md")}
    pages |= {page: (ROOT / name).read_text("utf-8") for name, page in ROOT_PAGES.items()}
    pages = {name: with_site_links(text) for name, text in pages.items()}
    live = folder / "extra" / "live"
    live.mkdir(parents=True)
    run_examples(pages["gallery.md"], live)
    pages["gallery.md"] = EXAMPLE.sub(with_frame, pages["gallery.md"])
    pages["api.md"] = reference()
    pages["index.md"] += f"\n{navigation(pages['index.md'])}\n"
    for name, text in pages.items():
        (folder / name).write_text(text, "utf-8")
    shutil.copytree(DOCS / "images", folder / "images")
    shutil.copytree(CONFIGURATION, folder, dirs_exist_ok=True)


def build(target: Path) -> int:
    """Write the site into a folder. Returns Sphinx's exit status: any warning is a failure."""
    with tempfile.TemporaryDirectory() as temporary:
        sources = Path(temporary, "sources")
        write_sources(sources)
        strict = ["--fail-on-warning", "--nitpicky", "--quiet"]
        cache = ["--doctree-dir", str(Path(temporary, "cache"))]
        return build_main([*strict, *cache, str(sources), str(target)])


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the manual as a site.")
    parser.add_argument("folder", nargs="?", type=Path, help="by default build/docs, emptied first")
    target = parser.parse_args().folder
    if target is None:
        target = ROOT / "build" / "docs"
        shutil.rmtree(target, ignore_errors=True)
    status = build(target)
    if status == 0:
        print(f"Open {target / 'index.html'}")
    return status


if __name__ == "__main__":
    sys.exit(main())
