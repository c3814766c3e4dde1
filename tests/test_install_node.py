"""Which Node.js the project takes, with small scripts in place of the programs."""

import sys

import pytest

from scripts import install_node


@pytest.fixture
def program(tmp_path, monkeypatch):
    """Puts a shell script on a PATH that has nothing else."""
    folder = tmp_path / "programs"
    folder.mkdir()
    monkeypatch.setenv("PATH", str(folder))

    def write(name, script=""):
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)

    return write


@pytest.mark.parametrize(
    ("version", "is_enough"),
    [("v9.11.2", False), ("v22.9.0", False), ("v22.12.0", True), ("v24.1.0", True), ("", False)],
)
def test_versions_are_compared_as_numbers(program, version, is_enough):
    program("node", f"echo {version}")
    assert not install_node.has_node()  # Debian packages npm separately
    program("npm")
    assert install_node.has_node() == is_enough


@pytest.mark.parametrize(
    ("version", "conda_exit", "expected"),
    [
        ("v24.1.0", 0, []),
        ("v20.19.0", 0, ["conda-forge"]),
        ("v20.19.0", 1, ["conda-forge", "PyPI"]),
        ("v20.19.0", None, ["PyPI"]),
    ],
)
def test_pypi_is_the_last_resort(program, tmp_path, monkeypatch, version, conda_exit, expected):
    log = tmp_path / "log"
    log.touch()
    program("node", f"echo {version}")
    program("npm")
    program("python", f"echo PyPI >> {log}")
    if conda_exit is not None:
        script = f'case "$*" in *"--channel conda-forge"*) echo conda-forge >> {log};; esac'
        program("micromamba", f"{script}\nexit {conda_exit}")
    (tmp_path / "bin").mkdir()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "python")
    install_node.main()
    assert log.read_text().split() == expected
    assert (tmp_path / "bin/node").is_symlink() == (expected == ["conda-forge"])
