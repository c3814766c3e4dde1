"""The example data, against the facts that its publishers state."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_iris

import perclust_widget as pc

SHAPES = {
    "cars": (406, 9),
    "flare": (252, 4),
    "flights": (200_000, 3),
    "iris": (150, 5),
    "penguins": (344, 8),
    "weather": (1_461, 6),
    "zipcodes": (40_979, 6),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_table_has_its_shape_and_is_a_fresh_copy(name):
    first, second = getattr(pc.datasets, name)(), getattr(pc.datasets, name)()
    assert first.shape == SHAPES[name]
    first.iloc[0] = first.iloc[-1]
    assert not first.equals(second)
    assert getattr(pc.datasets, name)().equals(second)


def test_all_is_small_and_credited():
    files = list((Path(pc.datasets.__file__).parent / "files").iterdir())
    assert sorted(file.name.partition(".")[0] for file in files) == dir(pc.datasets)
    assert dir(pc.datasets) == sorted([*SHAPES, "textures"])
    assert sum(file.stat().st_size for file in files) < 3_000_000
    credits = (Path(__file__).parents[1] / "docs/datasets.md").read_text("utf-8").split("## Cr")[1]
    assert all(f"| `{name}` |" in credits for name in dir(pc.datasets))


def test_iris_is_fishers():
    np.testing.assert_array_equal(pc.datasets.iris().iloc[:, :4], load_iris().data)


def test_penguins_keep_their_gaps_and_categories():
    penguins = pc.datasets.penguins()
    assert dict(penguins.species.value_counts()) == {"Adelie": 152, "Gentoo": 124, "Chinstrap": 68}
    assert (penguins.body_mass_g.isna().sum(), penguins.sex.isna().sum()) == (2, 11)


def test_columns_have_their_kinds():
    assert pc.datasets.zipcodes().zip_code.str.fullmatch(r"\d{5}").all()
    days = pd.date_range("2012-01-01", "2015-12-31")
    assert (pc.datasets.weather().date == days).all()
    assert pc.datasets.flights().time.between(0, 24).all()
    assert pc.datasets.cars().year.agg(["min", "max"]).tolist() == [1970, 1982]


def test_zipcodes_are_those_of_geonames_in_the_released_columns():
    codes = pc.datasets.zipcodes()
    assert list(codes) == ["zip_code", "latitude", "longitude", "city", "state", "county"]
    assert codes.iloc[0].tolist() == ["00501", 40.8154, -73.0451, "Holtsville", "NY", "Suffolk"]
    assert codes.zip_code.is_unique
    assert codes.notna().all(axis=None)


def test_cars_have_the_years_and_names_of_the_original():
    cars = pc.datasets.cars()
    assert cars.year.value_counts()[[1980, 1981, 1982]].tolist() == [29, 30, 31]
    assert set(cars.year[cars.name == "plymouth reliant"]) == {1981}
    assert cars.name.str.islower().all()


def test_flare_is_one_tree():
    flare = pc.datasets.flare()
    assert flare.parent.isna().sum() == 1
    assert flare.parent.dropna().isin(flare.id).all()
    assert ((flare["size"] > 0) != flare.id.isin(flare.parent.dropna())).all()


def test_texture_patches_tile_the_photographs():
    whole, names = pc.datasets.textures(size=512)
    assert names.tolist() == ["brick", "grass", "gravel"]
    patches = pc.datasets.textures()
    assert (patches.images.shape, patches.images.dtype) == ((192, 64, 64), np.uint8)
    assert patches.names[74] == "grass"
    np.testing.assert_array_equal(patches.images[74], whole[1, 64:128, 128:192])
    assert pc.datasets.textures(size=100).images.shape == (75, 100, 100)
    with pytest.raises(ValueError, match="size must be a whole number from 8 to 512"):
        pc.datasets.textures(size=600)
