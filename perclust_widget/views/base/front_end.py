"""The built front end."""

from functools import cache
from importlib.resources import files


@cache
def bundle(name: str) -> str:
    """The text of a built front-end file."""
    path = files("perclust_widget") / "static" / name
    if not path.is_file():
        raise FileNotFoundError(
            f"The front end ({name}) is not built. In a checkout, run `make build`."
        )
    return path.read_text(encoding="utf-8")
