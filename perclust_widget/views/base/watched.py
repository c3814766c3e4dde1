"""Lists and dicts that tell a view when they are changed in place.

Without them, ``view.selected += [1]`` would change the stored list before the trait is set, so no
change would be seen, and nothing would be checked or sent to the browser.
"""

from collections.abc import Callable
from typing import Any

_LIST_CHANGES = (
    "append extend insert remove pop clear sort reverse __setitem__ __delitem__ __iadd__"
)
_DICT_CHANGES = "update setdefault pop popitem clear __setitem__ __delitem__ __ior__"


def _telling(kind: type, methods: str) -> Any:
    def changing(name: str) -> Callable[..., Any]:
        def change(self: Any, *arguments: Any, **keywords: Any) -> Any:
            result = getattr(kind, name)(self, *arguments, **keywords)
            self.on_change()
            return result

        return change

    members: dict[str, Any] = {name: changing(name) for name in methods.split()}
    # Copies and pickles are plain, and hold no view.
    members["__reduce_ex__"] = lambda self, _protocol: (kind, (kind(self),))
    return type(kind.__name__, (kind,), members)


_List = _telling(list, _LIST_CHANGES)
_Dict = _telling(dict, _DICT_CHANGES)


def watched(value: Any, on_change: Callable[[Any], None]) -> Any:
    """A copy of a value. Once any list or dict in it changes, ``on_change`` gets the whole."""

    def copy(part: Any) -> Any:
        if isinstance(part, list):
            own = _List(map(copy, part))
        elif isinstance(part, dict):
            own = _Dict({key: copy(item) for key, item in part.items()})
        else:
            return part
        own.on_change = lambda: on_change(whole)
        return own

    whole = copy(value)
    return whole
