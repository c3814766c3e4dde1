"""The ``perclust`` command: a file in, a page or a figure out."""

import re
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .arguments import UsageError, build_parser

__all__ = ["main"]

_INTERRUPTED = 130
_FILE_OPTIONS = (
    "sheet|header_row|separator|decimal|date_order|missing|encoding|text"
    "|format|id|parent|weight|name|cumulative|path_separator|children|index|levels"
)
_OPTION = re.compile(
    rf"""(?<![\w'"/=-])({_FILE_OPTIONS})=('[^']*'|"[^"]*"|\w*)"""
    r"""|(?<![\w'"/])(header_row|date_order|path_separator|n_clusters|n_nodes|max_nodes)\b"""
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. The status is 0 if the file was saved, 2 if it was mistyped, and else 1."""
    try:
        arguments = _parse(sys.argv[1:] if argv is None else list(argv))
        from .views import save_view  # only now, so that --help is instant

        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            warnings.simplefilter("ignore", DeprecationWarning)  # those are for programmers
            save_view(arguments)
        return 0
    except KeyboardInterrupt:
        status, message = _INTERRUPTED, "nothing was saved."
    except UsageError as error:
        status, message = 2, str(error)
    except MemoryError:
        status, message = 1, "there is not enough memory for this file."
    except (ValueError, TypeError, OSError, ImportError) as error:
        status, message = 1, _with_flags(str(error))
    # Only now is the traceback gone, and with it any progress bar on this line.
    _say("interrupted" if status == _INTERRUPTED else "error", message)
    return status


def _parse(argv: list[str]) -> Namespace:
    parser = build_parser()
    arguments, rest = parser.parse_known_args(argv or ["--help"])
    # argparse closes a list of operands at the first flag, but columns may follow one.
    if hasattr(arguments, "columns") and not any(word.startswith("-") for word in rest):
        arguments.columns = [*arguments.columns, *rest]
    elif rest:
        unknown = next((word for word in rest if word.startswith("-")), rest[0])
        raise UsageError(f"{unknown!r} is not understood. See perclust {arguments.view} --help.")
    return arguments


def _with_flags(message: str) -> str:
    """Advice such as ``date_order='dmy'``, as it is typed here: ``--date-order dmy``."""

    def flag(match: re.Match[str]) -> str:
        name, value = match[1] or match[3], match[2] or ""
        value = {"True": "", "False": "none"}.get(
            value, re.sub(r"""^['"](\w+)['"]$""", r"\1", value)
        )
        return f"--{name.replace('_', '-')} {value}".rstrip()

    return _OPTION.sub(flag, message)


def _show_warning(message: Warning | str, *_where: Any, **_more: Any) -> None:
    _say("warning", _with_flags(str(message)))


def _say(kind: str, message: str) -> None:
    """One line, in which a file's control characters cannot act on the terminal."""
    line = " ".join(part.strip() for part in message.splitlines())
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    print(f"perclust: {kind}: {shown}", file=sys.stderr)
