"""The real command, in a process of its own, with a data directory that is the test's."""

import os
import shutil
import subprocess
import sys

import pytest


class Command:
    def __init__(self, home, library):
        inherited = {name: value for name, value in os.environ.items() if name not in ("RAILKG_LIBRARY", "NO_COLOR")}
        self.environment = (
            inherited | {"XDG_DATA_HOME": str(home)} | ({"RAILKG_LIBRARY": str(library)} if library else {})
        )

    def start(self, *words, variables=None, **streams):
        line = [sys.executable, "-m", "railkg", *map(str, words)]
        return subprocess.Popen(line, env=self.environment | (variables or {}), **streams)

    def __call__(self, *words, stdin="", status=0):
        """Its standard output and error, once it has ended with the status expected."""
        process = self.start(*words, **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE))
        out, err = (stream.decode() for stream in process.communicate(stdin.encode()))
        assert process.returncode == status, err
        assert "Traceback" not in err
        return out, err


@pytest.fixture
def railkg(tmp_path, sample_library):
    return Command(tmp_path, sample_library.path)


@pytest.fixture
def own(tmp_path, sample_library):
    """The command on a copy of the sample library, which it may change."""
    return Command(tmp_path, shutil.copytree(sample_library.path, tmp_path / "copy", symlinks=True))


@pytest.fixture
def newcomer(tmp_path):
    """The command with no library named, and none made yet."""
    return Command(tmp_path, None)
