"""Builds the course as a JupyterLite site, which runs in the browser with nothing to install.

PERCLUST_PYODIDE may name the folder of a Pyodide distribution. The site then holds a copy of it,
and needs no other host. Otherwise the browser fetches Pyodide from JupyterLite's default address.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from importlib.metadata import distribution, version
from importlib.util import find_spec
from pathlib import Path

import nbformat
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
#: Compiled packages, which only Pyodide can supply.
COMPILED = ("numpy", "pandas", "scipy")
#: The kernel has loaded these from Pyodide before the first cell runs.
PRELOADED = ("traitlets",)
#: No lesson draws with Altair, and what it needs would slow every start.
LEFT_OUT = ("altair",)
#: What anywidget and ipywidgets need in turn.
INDIRECT = ("comm", "psygnal")
#: The packages whose JupyterLab extensions the site needs. Others that are installed stay out.
EXTENSIONS = ("anywidget", "jupyterlab_widgets", "jupyterlite-pyodide-kernel")
KERNEL_PLUGIN = "@jupyterlite/pyodide-kernel-extension:kernel"
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
#: Every site that this script builds has this file.
MARKER = "jupyter-lite.json"

INSTALL = """\
# This site runs Python in your browser. These lines load the packages, which takes a moment.
import piplite

await piplite.install({compiled})
wheels = "{wheels}"
await piplite.install(wheels.split(), deps=False)

"""


def requirements() -> dict[str, Requirement]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return {needed.name: needed for needed in map(Requirement, project["dependencies"])}


def pure_packages() -> list[str]:
    """The wheels to ship, at the versions installed here, which match the extensions."""
    direct = [name for name in requirements() if name not in (*COMPILED, *PRELOADED, *LEFT_OUT)]
    return [f"{name}=={version(name)}" for name in (*direct, *INDIRECT)]


def check_pyodide(folder: Path) -> None:
    """Refuse a distribution now if it would fail later, in a student's browser."""
    lock = folder / "pyodide-lock.json"
    if not lock.is_file():
        raise SystemExit(
            f"PERCLUST_PYODIDE must name a folder with {lock.name}; {folder} has none."
        )
    packages = json.loads(lock.read_text("utf-8"))["packages"]
    for name in (*COMPILED, *PRELOADED):
        if name not in packages or not (folder / packages[name]["file_name"]).is_file():
            raise SystemExit(f"The Pyodide in {folder} lacks {name}. Use a full distribution.")
        needed = requirements()[name]
        found = packages[name]["version"]
        if found not in needed.specifier:
            raise SystemExit(f"The Pyodide in {folder} has {name} {found}, but we need {needed}.")


def check_output(site: Path) -> None:
    """The folder is replaced, so it must hold nothing but an earlier site."""
    is_empty = not site.exists() or (site.is_dir() and not any(site.iterdir()))
    if not is_empty and not (site / MARKER).is_file():
        raise SystemExit(f"{site} exists and is not a JupyterLite site. Choose another folder.")


def collect_wheels(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    # `make lite` has built the front end already.
    environment = {**os.environ, "SKIP_JUPYTER_BUILDER": "1"}
    subprocess.run([*pip, "wheel", "--no-deps", "-w", folder, ROOT], check=True, env=environment)
    pure = ["--no-deps", "--only-binary", ":all:", "--platform", "any"]
    subprocess.run([*pip, "download", *pure, "-d", folder, *pure_packages()], check=True)


def copy_lessons(folder: Path) -> None:
    """Copy the notebooks, and start the first cell of each with the lines that install."""
    wheels = " ".join(["perclust-widget", *pure_packages()])
    install = INSTALL.format(compiled=json.dumps(COMPILED), wheels=wheels)
    folder.mkdir()
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        notebook = nbformat.read(path, 4)
        first = next(cell for cell in notebook.cells if cell.cell_type == "code")
        first.source = install + first.source
        notebook.metadata.kernelspec = KERNEL
        nbformat.write(notebook, folder / path.name)


def extension_folders() -> list[str]:
    return [
        str(Path(file.locate()).parent.resolve())
        for name in EXTENSIONS
        for file in distribution(name).files or ()
        if "share" in file.parts and file.name == "package.json" and "schemas" not in file.parts
    ]


def write_settings(folder: Path, is_offline: bool) -> None:
    site = {
        "appName": "Perceptual clustering: a course",
        "litePluginSettings": {KERNEL_PLUGIN: {"disablePyPIFallback": is_offline}},
    }
    builder = {
        "apps": ["lab"],
        "federated_extensions": extension_folders(),
        "ignore_sys_prefix": ["federated_extensions"],
        "no_sourcemaps": True,
    }
    files = {
        MARKER: {"jupyter-lite-schema-version": 0, "jupyter-config-data": site},
        "jupyter_lite_config.json": {"LiteBuildConfig": builder},
    }
    for name, settings in files.items():
        (folder / name).write_text(json.dumps(settings), "utf-8")


def build(site: Path, pyodide: Path | None) -> None:
    check_output(site)
    if pyodide:
        check_pyodide(pyodide)
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        raise SystemExit("JupyterLite is not installed. Run: pip install --group lite")
    if not (ROOT / "perclust_widget/static/scatter.js").is_file():
        raise SystemExit("The front end is not built. Run: npm run build, in js/")

    with tempfile.TemporaryDirectory() as temporary:
        # JupyterLite finds its inputs by these folder names.
        source = Path(temporary)
        collect_wheels(source / "pypi")
        copy_lessons(source / "files")
        if pyodide:
            shutil.copytree(pyodide, source / "static/pyodide")
        write_settings(source, is_offline=pyodide is not None)

        command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", "_output"]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"JupyterLite failed:\n{done.stdout}\n{done.stderr}")
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(source / "_output", site)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "site", nargs="?", type=Path, default=ROOT / "build/lite", help="its folder"
    )
    site = parser.parse_args().site
    pyodide = os.environ.get("PERCLUST_PYODIDE")
    build(site, Path(pyodide) if pyodide else None)
    print(f"To try the site, run: python -m http.server --bind 127.0.0.1 --directory {site}")
    print("Then open http://127.0.0.1:8000/lab/index.html?path=00_tour.ipynb")


if __name__ == "__main__":
    main()
