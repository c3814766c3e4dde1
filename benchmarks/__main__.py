"""Run the benchmarks, each in a process of its own, and print one Markdown table.

`python -m benchmarks trees parallel` runs just `bench_trees.py` and `bench_parallel.py`.
"""

import importlib
import os
import platform
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks.measure import Skip

VERDICTS = {True: "met", False: "**short**", None: ""}


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return (
        f"{next(names, platform.machine())}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB; {platform.system()}, "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"scikit-learn {version('scikit-learn')}."
    )


def print_rows(name: str) -> None:
    module = importlib.import_module(f"benchmarks.bench_{name}")
    print(f"| **{str(module.__doc__).splitlines()[0].rstrip('.')}** | | | |", flush=True)
    try:
        for row in module.run():
            print(
                f"| {row.what} | {row.measured} | {row.target} | {VERDICTS[row.met]} |", flush=True
            )
    except Skip as reason:
        print(f"| The rest was skipped: {reason} | | | |", flush=True)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["--rows"]:
        print_rows(arguments[1])
        return 0
    known = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
    if set(arguments) - set(known):
        print(f"The benchmarks are: {', '.join(known)}.", file=sys.stderr)
        return 2
    print(f"{hardware()}\n\n| Figure | Measured | Target | |\n|---|---|---|---|", flush=True)
    command = [sys.executable, "-m", "benchmarks", "--rows"]
    statuses = [subprocess.run([*command, name]).returncode for name in arguments or known]
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
