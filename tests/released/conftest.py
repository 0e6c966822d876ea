"""Fixtures for the tests of what has been released."""

import pytest

from tests.released.samples import words


@pytest.fixture
def report(cli, tmp_path):
    """The JSON of a command line, in which `{loop}` names a sample and `{out}` is `tmp_path`."""
    return lambda line: cli(*words(line, tmp_path), "--json").json
