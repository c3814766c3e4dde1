"""A program written against a release keeps working, and nothing becomes public by accident."""

from scripts import public_api

UPDATE = "run `python -m scripts.public_api` if this is meant"


def test_the_public_names_are_the_recorded_ones():
    recorded = set(public_api.RECORD.read_text(encoding="utf-8").splitlines())
    found = public_api.surface()
    assert sorted(recorded - found) == [], "released names, arguments and defaults must stay"
    assert sorted(found - recorded) == [], UPDATE


def test_the_reference_matches_the_docstrings():
    assert public_api.REFERENCE.read_text(encoding="utf-8") == public_api.reference(), UPDATE
