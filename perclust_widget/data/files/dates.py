"""Dates and times as people write them."""

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .words import MONTHS

_LANGUAGES = (
    MONTHS,
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_MONTH_NUMBERS = {
    spelling: number
    for language in _LANGUAGES
    for number, name in enumerate(language.split(), 1)
    for spelling in (name, name[:3], name[:4])
    if spelling != "jui"  # juin or juillet
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_TIME = (
    r"(?:(?:t|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d+))?)?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?[0-5]\d)?)?)?"
)
_NAME, _DAY = r"(?P<m>[^\W\d_]{3,10})\.?", r"(?P<d>\d\d?)(?:st|nd|rd|th|er|\.)?"
_FORMS = [
    re.compile(_WEEKDAY + form + _TIME)
    for form in (
        r"(?P<y>\d{4})(?P<mark>[-/.])(?P<m>\d\d?)(?P=mark)(?P<d>\d\d?)",
        r"(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<y>\d{4}|\d\d)",
        rf"{_DAY}(?:[-/ ]| de )?{_NAME}(?:[-/ ]|, | de )?(?P<y>\d{{4}}|\d\d)",
        rf"{_NAME}[-/ ]{_DAY}(?:[-/ ]|, ?)(?P<y>\d{{4}}|\d\d)",
        rf"{_NAME}[-/ ](?P<y>\d{{4}})",
        r"(?P<y>\d{4})年(?P<m>\d\d?)月(?P<d>\d\d?)日",
    )
]
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?", re.ASCII)
_ISO_MONTH = re.compile(r"(?:1[6-9]|2[01])\d\d-(?:0[1-9]|1[0-2])", re.ASCII)
_DURATION = re.compile(r"(-?)(\d{1,6}):([0-5]\d):([0-5]\d(?:\.\d+)?)", re.ASCII)
_MAX_LENGTH = 60


class Moment(NamedTuple):
    """A cell's date with the day, the month or the year first; None where there is no such date."""

    dmy: datetime.datetime | None
    mdy: datetime.datetime | None
    ymd: datetime.datetime | None
    zoned: bool
    dotted: bool
    short_year: bool


def moment(text: str) -> Moment | None:
    if len(text) > _MAX_LENGTH:
        return None
    text = text.lower()
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        return None
    parts = match.groupdict("")
    year, zoned, dotted = parts["y"], bool(parts["zone"]), parts.get("mark") == "."
    traits = zoned, dotted, len(year) == 2
    if "a" not in parts:
        month = int(parts["m"]) if parts["m"].isdecimal() else _MONTH_NUMBERS.get(parts["m"], 0)
        date = _date(year, month, int(parts.get("d", 1)), parts)
        return None if date is None else Moment(date, date, date, *traits)
    a, b = parts["a"], parts["b"]
    if len(year) == 2 and parts["mark"] != "/" and len(a + b) < 4:
        return None  # 1.2.10 is a version, and 3-1-12 a score
    dmy, mdy = _date(year, int(b), int(a), parts), _date(year, int(a), int(b), parts)
    ymd = _date(a, int(b), int(year), parts) if len(a) == len(year) == 2 else None
    return Moment(dmy, mdy, ymd, *traits) if dmy or mdy or ymd else None


def _date(year: str, month: int, day: int, time: dict[str, str]) -> datetime.datetime | None:
    century = 0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000
    hour, minute, second = (
        int(time["hour"] or 0),
        int(time["minute"] or 0),
        int(time["second"] or 0),
    )
    if time["half"] and hour <= 12:
        hour = hour % 12 + 12 * time["half"].startswith("p")
    micro = int(time["part"][:6].ljust(6, "0"))
    late = (hour, minute, second, micro) == (24, 0, 0, 0)
    try:
        date = datetime.datetime(
            century + int(year), month, day, 0 if late else hour, minute, second, micro
        )
        if late or time["zone"]:
            date += datetime.timedelta(days=late, minutes=-_offset(time["zone"]))
    except (ValueError, OverflowError):
        return None
    return date


def _offset(zone: str) -> int:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (-1 if "-" in zone else 1) * (60 * int(digits[:2]) + int(digits[2:]))


def iso_dates(texts: Sequence[str]) -> np.ndarray | None:
    """The dates, read all at once, if all are days or all are months as ISO 8601 writes them."""
    if all(map(_ISO_MONTH.fullmatch, texts)):
        if all(int(text[5:]) == (int(text[:4]) + 1) % 100 for text in texts):
            return None  # 2010-11 and 2011-12 are seasons
    elif not all(map(ISO_DATE.fullmatch, texts)):
        return None
    try:
        return np.array(texts, dtype="datetime64[us]")
    except ValueError:
        return None


def duration(text: str) -> np.timedelta64 | None:
    """Hours, minutes and seconds. With only two parts, nothing tells which two they are."""
    if not (match := _DURATION.fullmatch(text)):
        return None
    seconds = 3600 * int(match[2]) + 60 * int(match[3]) + float(match[4])
    return np.timedelta64(round(seconds * (-1e6 if match[1] else 1e6)), "us")
