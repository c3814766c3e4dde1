"""From a path to bytes, within limits, and the file's name on whatever goes wrong."""

import gzip
import os
import re
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..checks import suggestion
from ..warning import warn_user

FilePath = str | os.PathLike[str]

MAX_BYTES = 2_000_000_000
MAX_EXPANSION = 200
# Below this size, a file may have been packed as tightly as it likes.
_SMALL_BYTES = 32_000_000
_URL = re.compile(r"\s*[a-z][a-z0-9+.-]+://", re.IGNORECASE)


def file_format(path: FilePath) -> str:
    """The suffix in lower case, without that of gzip: ``.csv`` for ``Data.CSV.gz``."""
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def checked_path(path: FilePath) -> Path:
    """The path of an ordinary file on this computer that holds something."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a str or a pathlib.Path; found a {type(path).__name__}.")
    name = os.fsdecode(path)
    if _URL.match(name):
        raise ValueError(f"{name!r} is a URL, and nothing is fetched. Download the file first.")
    if not name or "\n" in name or "\0" in name:
        raise ValueError(f"path must be the name of a file; found {quoted(name)}.")
    file = Path(os.path.expanduser(name))
    try:
        status = file.stat()
    except FileNotFoundError:
        raise FileNotFoundError(f"{name}: there is no such file.{_nearest(file)}") from None
    except OSError as error:
        raise _unreadable(name, error) from None
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(f"{name}: this is a folder; name a file in it.")
    if not stat.S_ISREG(status.st_mode):
        raise ValueError(f"{name}: this is a pipe or a device; save its content to a file first.")
    if status.st_size == 0:
        raise ValueError(f"{name}: the file is empty.")
    return file


def _nearest(file: Path) -> str:
    try:
        return suggestion(file.name, os.listdir(file.parent)[:2000])
    except OSError:
        return f" The folder {str(file.parent)!r} was not found either."


def _unreadable(name: object, error: OSError) -> OSError:
    return type(error)(f"{name}: the file cannot be read: {error.strerror or error}.")


@contextmanager
def reading(path: FilePath) -> Iterator[tuple[Path, list[str]]]:
    """The file and a list for notes, which become warnings. Notes and errors get its name."""
    file = checked_path(path)
    notes: list[str] = []
    try:
        yield file, notes
    except OSError as error:
        raise _unreadable(file, error) from None
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    except ImportError as error:
        raise ImportError(f"{file}: {error}") from None
    for note in notes:
        warn_user(f"{file.name}: {note}")


def missing_extra(kind: str, package: str) -> ImportError:
    return ImportError(f'reading {kind} needs {package}. Run: pip install "perclust-widget[files]"')


def quoted(value: object, most: int = 40) -> str:
    """A cell for a message, cut short if it is long."""
    text = str(value)
    return repr(text if len(text) <= most else text[:most] + "…")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"it holds more than the limit of {MAX_BYTES / 1e9:g} GB. "
            "Open it with DuckDB or Polars, and pass that table."
        )


def check_expansion(packed: int, unpacked: int, advice: str) -> None:
    if unpacked > max(_SMALL_BYTES, MAX_EXPANSION * packed):
        raise ValueError(f"it unpacks to more than {MAX_EXPANSION} times its size. {advice}")
    check_size(unpacked)


def read_bytes(file: Path) -> bytes:
    check_size(file.stat().st_size)
    with file.open("rb") as stream:
        zipped = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        return _unzipped(stream) if zipped else stream.read()


def _unzipped(stream: BinaryIO) -> bytes:
    # The size that a gzip file declares can be false, so it is measured as it grows.
    blocks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=stream) as archive:
            while block := archive.read(1 << 20):
                size += len(block)
                check_expansion(stream.tell(), size, "If you trust it, unpack it first.")
                blocks.append(block)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"the gzip file is damaged or cut short ({error}).") from None
    return b"".join(blocks)
