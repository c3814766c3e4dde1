"""Make sure that the browser tests have a Chromium: the system's if possible, else Playwright's."""

import os
import shutil
import subprocess
import sys

NAMES = ("chromium", "chromium-browser", "google-chrome")


def system_chromium() -> str | None:
    """The browser named by PERCLUST_CHROMIUM, or else the first on PATH."""
    return os.environ.get("PERCLUST_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def apt_install(*packages: str) -> bool:
    """Whether it could. Ubuntu's browsers are only stubs for snaps, so this is for Debian alone."""
    debian = shutil.which("apt-get") and not os.path.exists("/etc/lsb-release")
    if not debian or os.geteuid() != 0:
        return False
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(["apt-get", "update", "-qq"], check=True)
    subprocess.run(["apt-get", "install", "-y", "-qq", *packages], check=True, env=environment)
    return True


def main() -> None:
    if not system_chromium() and not apt_install("chromium", "fonts-liberation"):
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
