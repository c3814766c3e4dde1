import pytest

from tests.browser.hosts import chromium, jupyter_server
from tests.browser.lab import Lab


@pytest.fixture(scope="package")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def lab_server(tmp_path_factory):
    """JupyterLab's address and folder."""
    folder = tmp_path_factory.mktemp("lab")
    with jupyter_server(folder) as address:
        yield address, folder


@pytest.fixture(scope="module")
def module_lab(browser, lab_server):
    notebook = Lab(browser, *lab_server)
    yield notebook
    notebook.close()


@pytest.fixture
def lab(module_lab):
    """The notebook that a module's tests share. An uncaught error in a view fails the test."""
    module_lab.errors.clear()
    yield module_lab
    assert module_lab.errors == []
