"""What a release has to carry: notices, credits, a citation, and one version."""

import json
import re
import tomllib
from pathlib import Path

import pytest
import yaml

import perclust_widget as pc

ROOT = Path(__file__).parents[1]
BUNDLES = sorted((Path(pc.__file__).parent / "static").glob("*.js"))
MODULES = ROOT / "js/node_modules"
#: Text that only a package's own code has, to find it in a bundle without asking the build.
TRACES = {"d3-color": "lightgoldenrodyellow", "d3-format": "invalid format: ", "d3-zoom": "__zoom"}


def read(name):
    return (ROOT / name).read_text("utf-8")


def named_packages(text):
    return set(re.findall(r"^(\S+)\nCopyright ", text, re.MULTILINE))


def assert_has_the_licenses(text, packages):
    for package in packages:
        license_text = (MODULES / package / "LICENSE").read_text("utf-8")
        for paragraph in license_text.strip().split("\n\n"):
            assert all(line in text for line in paragraph.splitlines()), package


@pytest.fixture(scope="module")
def bundled():
    return set().union(*(named_packages(path.read_text("utf-8")) for path in BUNDLES))


@pytest.mark.parametrize("path", BUNDLES, ids=lambda path: path.name)
def test_a_bundle_has_the_licenses_of_its_packages(path):
    text = path.read_text("utf-8")
    assert named_packages(text) >= {name for name, trace in TRACES.items() if trace in text}
    assert_has_the_licenses(text, named_packages(text))


def test_notice_has_the_license_of_all_that_is_bundled(bundled):
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "js/src").rglob("*.ts"))
    imported = set(re.findall(r'from "([\w@][^"]*)";', sources)) - {"vitest"}
    assert bundled >= {name for name in imported if not name.startswith("node:")} > set()
    assert named_packages(read("NOTICE")) == bundled, "Copy the end of static/page.js into NOTICE."
    assert_has_the_licenses(read("NOTICE"), bundled)


def test_a_saved_page_has_the_licenses_in_plain_text(bundled, tmp_path):
    pc.Scatter(pc.datasets.iris(), "petal_length", "petal_width").save(tmp_path / "page.html")
    assert_has_the_licenses((tmp_path / "page.html").read_text("utf-8"), bundled)


def test_notice_credits_each_data_set():
    credits = dict(re.findall(r"^(\w+)\n((?:  .*\n)+)", read("NOTICE"), re.MULTILINE))
    assert sorted(credits) == dir(pc.datasets)
    assert "Ernesto Ramos and David Donoho" in credits["cars"]
    assert "GeoNames" in credits["zipcodes"]


def test_the_version_stands_in_one_place():
    settings = tomllib.loads(read("pyproject.toml"))
    assert "version" not in settings["project"]
    assert f'__version__ = "{pc.__version__}"' in read(settings["tool"]["hatch"]["version"]["path"])
    assert "version" not in json.loads(read("js/package.json"))
    assert "version" not in yaml.safe_load(read("CITATION.cff"))


def test_the_citation_has_the_three_papers():
    papers = yaml.safe_load(read("CITATION.cff"))["references"]
    found = [(paper["authors"][0]["family-names"], paper["year"]) for paper in papers]
    assert found == [("Bardera", 2017), ("Held", 1998), ("Zhou", 2008)]


def test_the_workflow_and_the_guide_name_real_make_targets():
    targets = set(re.findall(r"^([a-z-]+):", read("Makefile"), re.MULTILINE))
    workflow = yaml.safe_load(read(".github/workflows/test.yml"))
    matrix = workflow["jobs"]["test"]["strategy"]["matrix"]
    assert {*matrix["target"], *(job["target"] for job in matrix["include"])} <= targets
    assert set(re.findall(r"`make ([a-z-]+)", read("CONTRIBUTING.md"))) == targets
    classifiers = "\n".join(tomllib.loads(read("pyproject.toml"))["project"]["classifiers"])
    assert matrix["python"] == re.findall(r"Python :: (3\.\d+)", classifiers)
