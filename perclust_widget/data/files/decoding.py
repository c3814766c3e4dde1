"""From bytes to text, by what the file itself shows of its encoding."""

import codecs
import re
from contextlib import suppress

from .source import FilePath, quoted, read_bytes, reading

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected Office file. Save it as .xlsx or CSV",
    b"PK\x03\x04": "a zip archive. Unpack it first",
    b"\xfd7zXZ": "an xz archive. Unpack it first",
    b"BZh91AY": "a bzip2 archive. Unpack it first",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive. Unpack it first",
    b"%PDF-": "a PDF document. Save its table as CSV",
    b"SQLite format": "an SQLite database. Pass the result of a query",
    b"version https://git-lfs": "a Git LFS pointer, not the data. Run git lfs pull",
}
_CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "big5")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_FENCE = re.compile(r"\s*```\w*[ ]*\n")
_SAMPLE = 1 << 16


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, which may be gzipped, with its lines ended by a line feed."""
    check_encoding(encoding)
    with reading(path) as (file, notes):
        return decode(read_bytes(file), encoding, notes)


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode("utf-8" if encoding is None else encoding)
    except (LookupError, TypeError, ValueError):
        raise ValueError(
            f"encoding must name one, such as 'utf-8' or 'cp1252'; found {encoding!r}."
        ) from None


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    for mark, kind in _NOT_TEXT.items():
        if data.startswith(mark):
            raise ValueError(f"this is {kind}.")
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        marked = encoding = None
    known = marked or encoding or _unmarked_utf16(data[:_SAMPLE])
    try:
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, "replace").count("\n") + 1
            raise ValueError(
                f"line {line:,} is not {known} text ({error.reason}). "
                "The file is damaged, or needs another encoding."
            ) from None
        text = _code_page(data, error.start, notes)
    _require_text(text[:_SAMPLE].rstrip("\0"))
    return _tidied(text)


def _unmarked_utf16(sample: bytes) -> str | None:
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _require_text(sample: str) -> None:
    if len(_CONTROLS.findall(sample)) > max(2, len(sample) / 25):
        raise ValueError("this is not text, nor another kind of file that can be read here.")


def _code_page(data: bytes, start: int, notes: list[str]) -> str:
    """Text that is not UTF-8 throughout. No byte tells which code page it is in, so we say so."""
    _require_text(data[:_SAMPLE].decode("latin-1"))
    line = data.count(b"\n", 0, start) + 1
    begin = max(start - 20, 0)
    first = re.split(rb"[\r\n,;\t]", data[begin:start])[-1]
    word = first + re.split(rb"[\r\n,;\t]", data[start : start + 40])[0]
    sample = data[begin : start + _SAMPLE]
    escaped = data.decode("utf-8", "surrogateescape")
    strays = len(escaped) - len(data.decode("utf-8", "ignore"))
    if len(data) - len(escaped) >= strays:
        text = escaped.translate(_WESTERN)
        notes.append(
            f"line {line:,} mixes another encoding into UTF-8; such bytes were read as cp1252."
        )
        return text
    # Western words have an accent here and there; in other scripts, every letter is a high byte.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if sum(run for run in runs if run > 2) < sum(runs) / 3:
        with suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            notes.append(
                f"the file is not UTF-8, and was read as Western European: line {line:,} has "
                f"{quoted(word.decode('cp1252'))}. If that is wrong, give its code page, "
                "such as encoding='cp1250' or encoding='mac_roman'."
            )
            return text
    readings = {}
    for name in (*_CODE_PAGES, "cp1252", "mac_roman"):
        with suppress(UnicodeDecodeError):
            data.decode(name)
            readings[name] = word.decode(name, "ignore")
    likely = [name for name, text in readings.items() if _is_word(text)] or readings
    choices = ", ".join(f"encoding={name!r} for {quoted(readings[name], 12)}" for name in likely)
    raise ValueError(
        f"line {line:,} is not UTF-8, and the file does not name its code page. "
        f"Give the one that reads well: {choices}."
    )


def _is_word(text: str) -> bool:
    return all(character.isascii() or character.isalpha() for character in text)


def _tidied(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Marks recur where files were joined; old exports pad with NUL and end with Ctrl-Z.
    for unwanted in "\ufeff\0":
        text = text.replace(unwanted, "") if unwanted in text else text
    text = text.removesuffix("\x1a")
    if (fence := _FENCE.match(text)) and text.rstrip().endswith("\n```"):
        text = "\n" * fence.group().count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise ValueError("the file is empty.")
    return text
