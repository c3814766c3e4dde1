import warnings

import pytest

import perclust_widget as pc


@pytest.fixture
def write(tmp_path):
    def written(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return written


@pytest.fixture
def read(write):
    """Read this content as a file. It must warn of what ``warns`` matches, and else of nothing."""

    def table(content, name="table.csv", warns=None, **options):
        if warns:
            with pytest.warns(UserWarning, match=warns):
                return pc.read_table(write(content, name), **options)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return pc.read_table(write(content, name), **options)

    return table
