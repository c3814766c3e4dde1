"""The example tables, as pandas data frames."""

from importlib.resources import files
from typing import Any


def _read(name: str, **options: Any) -> Any:
    import pandas as pd

    with (files("perclust_widget.datasets") / "files" / f"{name}.csv.gz").open("rb") as file:
        return pd.read_csv(file, compression="gzip", **options)


def iris() -> Any:
    """150 irises of three species, with the sizes of their sepals and petals in centimetres."""
    return _read("iris", dtype={"species": "category"})


def penguins() -> Any:
    """344 penguins of the Palmer Archipelago, with categories and some missing values."""
    return _read("penguins", dtype=dict.fromkeys(("species", "island", "sex"), "category"))


def cars() -> Any:
    """406 car models of 1970 to 1982, collected by Ernesto Ramos and David Donoho.

    Some values are missing. ``weight`` is in pounds.
    """
    return _read("cars", dtype={"origin": "category"})


def zipcodes() -> Any:
    """40,979 US postal codes, with longitude and latitude. From GeoNames, under CC BY 4.0."""
    return _read("zipcodes", dtype={"zip_code": str, "state": "category"})


def flights() -> Any:
    """200,000 US flights: delay in minutes, distance in miles, and time of day in hours."""
    return _read("flights")


def weather() -> Any:
    """1,461 days of Seattle weather from 2012 to 2015, in metric units, with a date column."""
    return _read("weather", parse_dates=["date"], dtype={"weather": "category"})


def flare() -> Any:
    """The 252 packages and classes of the Flare library: ``id``, ``name``, ``parent``, ``size``."""
    return _read("flare", dtype={"parent": "Int64"}).fillna({"size": 0})
