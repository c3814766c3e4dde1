"""The manual's site builds strictly, and works from a disk with no network."""

import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from scripts import build_docs
from scripts.manual import DOCS
from tests.browser.lab import ready

# myst-parser uses an attribute that Sphinx plans to remove, once for every link.
pytestmark = pytest.mark.filterwarnings("ignore:.*MystReferenceResolver.app")


class Page(HTMLParser):
    """What a page links to, what it loads, and the places that links can point at."""

    def __init__(self, path):
        super().__init__()
        self.links = []
        self.loads = []
        self.ids = set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("href", "src"):
                (self.links if tag == "a" else self.loads).append(urlsplit(value))
            elif name == "id":
                self.ids.add(value)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert build_docs.build(folder) == 0
    return folder


def test_links_resolve_and_nothing_comes_from_another_host(site):
    pages = {path: Page(path) for path in site.rglob("*.html")}
    assert {page.stem for page in DOCS.glob("*.md")} <= {path.stem for path in pages}
    for path, page in pages.items():
        assert not [address for address in page.loads if address.netloc], path.name
        for address in (*page.links, *page.loads):
            if address.scheme:
                continue
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), (path.name, address.geturl())
            if address.fragment:
                assert address.fragment in pages[target].ids, (path.name, address.geturl())
    for style in site.rglob("*.css"):
        assert not re.search(r"""(url\(|@import )["']?(https?:)?//""", style.read_text("utf-8"))


def test_search_and_the_gallery_work_from_a_disk(site, browser):
    with browser.new_page() as page:
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(f"{(site / 'search.html').as_uri()}?q=treemap")
        expect(page.locator("#search-results")).to_contain_text("Summary trees")

        page.goto((site / "gallery.html").as_uri())
        frame = page.locator("iframe[src$='cars.html']")
        frame.scroll_into_view_if_needed()
        view = ready(frame.content_frame.locator(".perclust"))
        cluster = view.locator("[data-cluster][aria-pressed]").last
        cluster.press("Enter")
        expect(cluster).to_have_attribute("aria-pressed", "true")
        expect(view.locator(".perclust-explanation")).to_contain_text("precision")
    assert {urlsplit(url).scheme for url in requested} <= {"file", "blob", "data"}


def test_a_warning_fails_the_build(tmp_path, monkeypatch):
    def write_sources(folder):
        folder.mkdir()
        (folder / "conf.py").write_text("extensions = ['myst_parser']")
        (folder / "index.md").write_text("# Title\n\n[A broken link](nowhere.md)\n")

    monkeypatch.setattr(build_docs, "write_sources", write_sources)
    assert build_docs.build(tmp_path) != 0
