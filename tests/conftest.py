"""Fixtures shared by the whole suite."""

import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from railkg import Library
from tests.serving import SAMPLE

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


def _named_path(variable, what):
    named = os.environ.get(variable)
    if not named:
        pytest.skip(f"set {variable} to {what}")
    return Path(named)


@pytest.fixture(scope="session")
def corpus():
    """The five real books, in name order."""
    return sorted(_named_path("RAILKG_CORPUS", "the folder of real books").glob("*.txt"))


@pytest.fixture(scope="session")
def sample_library(tmp_path_factory):
    """The two sample books. Tests share it and must not change it."""
    return _library(tmp_path_factory, SAMPLE)


@pytest.fixture(scope="session")
def real_library(tmp_path_factory, corpus):
    """The five real books. Tests share it and must not change it."""
    return _library(tmp_path_factory, corpus)


def _library(tmp_path_factory, books):
    library = Library(tmp_path_factory.mktemp("shared") / "library")
    assert [file.reason for file in library.add(*books)] == [None] * len(books)
    return library


@pytest.fixture(scope="session")
def outside():
    """The folder of real texts from other railroads."""
    return _named_path("RAILKG_OUTSIDE", "the folder of texts from other railroads")


@pytest.fixture(scope="session")
def answer_keys():
    """The folder of answer keys and their scorer."""
    return _named_path("RAILKG_EVAL", "the folder of answer keys")


@pytest.fixture(scope="session")
def era_ontology():
    return _named_path("RAILKG_ERA", "the ERA ontology as Turtle")


@pytest.fixture(scope="session")
def program():
    """Find a system program, or skip the test."""
    return lambda name: shutil.which(name) or pytest.skip(f"{name} is not installed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With RAILKG_NO_SKIPS set, as it is in CI, a test that would skip fails."""
    report = yield
    if report.skipped and os.environ.get("RAILKG_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped: {report.longrepr[2]}"
    return report
