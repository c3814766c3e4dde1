"""Make sure that the browser tests have a Firefox: the system's if possible, else Mozilla's."""

import os
import shutil
import subprocess
from pathlib import Path

from scripts.install_chromium import apt_install

NAMES = ("firefox-esr", "firefox")
ROOT = Path(__file__).parents[1]
DOWNLOADS = ROOT / ".venv" / "browsers"


def find_firefox() -> str | None:
    """The browser named by PERCLUST_FIREFOX, or else the first on PATH, or else our download."""
    downloaded = (str(path) for path in DOWNLOADS.rglob("firefox") if path.is_file())
    candidates = [os.environ.get("PERCLUST_FIREFOX"), *map(shutil.which, NAMES), *downloaded]
    return next(filter(None, candidates), None)


def main() -> None:
    if not find_firefox() and not apt_install("--no-install-recommends", "firefox-esr"):
        download = ["browsers", "install", "firefox@stable", "--path", str(DOWNLOADS)]
        subprocess.run(["npm", "exec", "--no", "--", *download], cwd=ROOT / "js", check=True)


if __name__ == "__main__":
    main()
