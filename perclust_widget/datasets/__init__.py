"""Example data that ships with the package. Each call returns a fresh copy."""

from .images import textures
from .tables import cars, flare, flights, iris, penguins, weather, zipcodes

__all__ = ["cars", "flare", "flights", "iris", "penguins", "textures", "weather", "zipcodes"]


def __dir__() -> list[str]:
    return __all__
