"""A user's own channel in ``to_code``. No source can carry it, so the code names a variable."""

import keyword
import sys

from ...perception.channels import Channel

#: What the code itself defines.
_TAKEN = ("data", "pc", "view", "np", "pd")


def own_source(option: str, channel: Channel) -> str:
    """The variable of the user's notebook or script that holds it; or else ``my_<option>``."""
    variables = vars(sys.modules["__main__"]) if "__main__" in sys.modules else {}
    alike = [
        (name, value)
        for name, value in list(variables.items())
        if type(value) is type(channel) and _is_usable(name)
        if value is channel or value.with_weight(channel.weight) == channel
    ]
    for name, value in alike:
        if value.weight == channel.weight:
            return name
    name = alike[0][0] if alike else f"my_{option}"
    is_reweighed = bool(alike) or channel.weight != 1
    return f"{name}.with_weight({channel.weight!r})" if is_reweighed else name


def _is_usable(name: str) -> bool:
    """IPython keeps its outputs in ``_``, ``_1`` and so on."""
    is_name = name.isidentifier() and not keyword.iskeyword(name)
    return is_name and not name.startswith("_") and name not in _TAKEN
