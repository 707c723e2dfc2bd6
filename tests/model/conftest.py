import pytest

from seqdiv_gui import Recipe, compose, load


@pytest.fixture(scope="module")
def songs():
    return load("sample:songs")


@pytest.fixture(scope="module")
def party():
    return compose("sample:songs", Recipe(preset="theme-party", k=5, l=10))
