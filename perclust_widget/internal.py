"""Marks the members of public classes that only this package may rely on."""

from collections.abc import Callable
from typing import Any, TypeVar

Member = TypeVar("Member", bound=Callable[..., Any])


def internal(member: Member) -> Member:
    """Other modules of the package may call this member. It is not promised to users.

    An underscore means less: that nothing outside the class touches the member.
    """
    vars(member)["is_internal"] = True
    return member


def is_internal(member: object) -> bool:
    function = member.fget if isinstance(member, property) else getattr(member, "__func__", member)
    return bool(getattr(function, "is_internal", False))
