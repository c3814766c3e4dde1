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
