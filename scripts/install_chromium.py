"""Make sure that the browser tests have a Chromium: the system's if possible, else Playwright's."""

import os
import shutil
import subprocess
import sys

NAMES = ("chromium", "chromium-browser", "google-chrome")


def system_chromium() -> str | None:
    """The browser named by PERCLUST_CHROMIUM, or else the first on PATH."""
    return os.environ.get("PERCLUST_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def main() -> None:
    if system_chromium():
        return
    # Ubuntu's package is only a stub for a snap, so apt serves on Debian alone.
    debian = shutil.which("apt-get") and not os.path.exists("/etc/lsb-release")
    if debian and os.geteuid() == 0:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        install = ["apt-get", "install", "-y", "-qq", "chromium", "fonts-liberation"]
        subprocess.run(install, check=True, env=environment)
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
