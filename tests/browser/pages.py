"""Opens saved pages with the network blocked."""

from contextlib import contextmanager
from pathlib import Path

from tests.browser.lab import PATIENCE, ready


@contextmanager
def opened(browser, path, **page_options):
    """The page's view, once ready. Any request, dialog or error fails the test."""
    address, trouble = Path(path).as_uri(), []
    page = browser.new_page(
        **{"viewport": {"width": 1100, "height": 1000}, "offline": True, **page_options}
    )
    page.set_default_timeout(PATIENCE)

    def note_request(request):
        if request.url != address and not request.url.startswith(("blob:", "data:")):
            trouble.append(request.url)

    page.on("request", note_request)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
    try:
        page.goto(address)
        yield ready(page.locator(".perclust").first)
        assert trouble == []
    finally:
        page.close()


def download(view, kind):
    """Press a view's download button; returns the file's suggested name and its bytes."""
    with view.page.expect_download() as started:
        view.get_by_role("button", name=f"Download {kind}").click()
    return started.value.suggested_filename, Path(started.value.path()).read_bytes()
