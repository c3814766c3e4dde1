"""Writes a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...data.checks import listing
from .images import IMAGE_SUFFIXES, image_bytes

SUFFIXES = (".html", ".htm", *IMAGE_SUFFIXES)


def check_destination(path: Any, suffixes: Sequence[str]) -> Path:
    """The path, if it has one of the suffixes and can be written. Call it before long work."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, such as 'view.html'; found {path!r}.")
    target = Path(path).expanduser()
    name = repr(str(target))
    if target.suffix.lower() not in suffixes:
        raise ValueError(f"path must end in one of {listing(suffixes)}; found {name}.")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot save {name}: there is no folder {str(target.parent)!r}.")
    if target.is_dir():
        raise IsADirectoryError(f"Cannot save {name}: it is a folder.")
    # Renaming over a file takes no notice of its permissions.
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise PermissionError(f"Cannot save {name}: it is not a file that may be written.")
    return target


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file, then rename. A link stays a link, and permissions are kept."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".perclust-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                with suppress(OSError):  # some file systems have no permissions
                    shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as failure:
        raise OSError(
            failure.errno or errno.EIO, failure.strerror or str(failure), str(path)
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def save_as(
    path: str | os.PathLike[str],
    stored: Mapping[str, Any],
    chart: Callable[[], Any],
    page: Callable[[Mapping[str, Any]], bytes],
) -> None:
    """Write the chart or the page, whichever the path's suffix asks for."""
    target = check_destination(path, SUFFIXES)
    suffix = target.suffix.lower()
    is_image = suffix in IMAGE_SUFFIXES
    if stored and is_image:
        raise ValueError(
            f"save: only an .html page stores several fits; found {next(iter(stored))}= "
            f"with a {suffix} file. Set the option on the view before saving a picture."
        )
    write_whole(target, image_bytes(chart, suffix) if is_image else page(stored))
