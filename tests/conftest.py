import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    """The folder of public reference data, which may not be redistributed."""
    folder = os.environ.get("PERCLUST_REFERENCE_DATA")
    if not folder:
        pytest.skip("PERCLUST_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.browser)
        if "dask" in item.name:
            item.add_marker(pytest.mark.slow)
