"""A real Chromium, and notebook servers on 127.0.0.1 that live as long as a `with` block."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from scripts.install_chromium import system_chromium

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# No name resolves, so that a host's page cannot fetch its fonts, news or updates from elsewhere.
LOCAL = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=system_chromium(), args=[*QUIET, *LOCAL, *flags]
        )
        yield browser
        browser.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(arguments, port, folder, python=sys.executable, ready_path="/"):
    """Run `python -m arguments…` in a folder, with settings of its own; yields its address."""
    home = Path(folder) / ".settings"
    home.mkdir(exist_ok=True)
    settings = "JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR JUPYTER_RUNTIME_DIR IPYTHONDIR XDG_CONFIG_HOME"
    environment = {**os.environ, **{name: str(home / name) for name in settings.split()}}
    environment |= {"XDG_STATE_HOME": str(home), "MARIMO_SKIP_UPDATE_CHECK": "1"}
    environment["PATH"] = f"{Path(python).parent}{os.pathsep}{environment['PATH']}"
    address, log = f"http://127.0.0.1:{port}", home / "server.log"
    with log.open("w") as output:
        server = psutil.Popen(
            [python, "-m", *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        _wait_for(address + ready_path, server, log)
        yield address
    finally:
        family = [*server.children(recursive=True), server] if server.poll() is None else []
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        server.wait()


def _wait_for(address, server, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(address, timeout=30).close()
            return
        except OSError:
            time.sleep(0.2)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def jupyter_server(folder, python=sys.executable, app="jupyterlab"):
    """JupyterLab, or with app="notebook" Notebook 7."""
    port = free_port()
    name = "LabApp" if app == "jupyterlab" else "JupyterNotebookApp"
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--ServerApp.port_retries=0",
        "--IdentityProvider.token=",
        f"--{name}.expose_app_in_browser=True",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    overrides = Path(folder, ".settings/JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab")
    for plugin, text in {
        "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
        "notebook-extension/tracker": '{"windowingMode": "none"}',
    }.items():
        (overrides / plugin).parent.mkdir(parents=True, exist_ok=True)
        (overrides / f"{plugin}.jupyterlab-settings").write_text(text)
    _disable_workspace_indicator(folder)
    return serving([app, *options], port, folder, python, "/api")


def _disable_workspace_indicator(folder):
    """Though hidden, it sometimes adds 133 listeners at a late poll, and so mimics a leak."""
    config = Path(folder, ".settings/JUPYTER_CONFIG_DIR/labconfig/page_config.json")
    config.parent.mkdir(exist_ok=True)
    config.write_text(
        '{"disabledExtensions": {"@jupyterlab/workspaces-extension:indicator": true}}'
    )


def voila_server(folder, notebook):
    port = free_port()
    options = ["--no-browser", "--Voila.ip=127.0.0.1", f"--port={port}", "--Voila.port_retries=0"]
    # Its front page would run the notebook.
    return serving(["voila", notebook, *options], port, folder, ready_path="/voila/static/voila.js")


def marimo_server(folder, script):
    port = free_port()
    options = ["--headless", "--no-token", "--host=127.0.0.1", f"--port={port}"]
    return serving(["marimo", "run", script, *options], port, folder, ready_path="/health")


def shiny_server(folder, script):
    port = free_port()
    options = ["--host=127.0.0.1", f"--port={port}", "--no-dev-mode"]
    return serving(["shiny", "run", script, *options], port, folder)
