import os
import subprocess
import tempfile
from pathlib import Path

import pandas
import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(scope="session", autouse=True)
def data_folder():
    with tempfile.TemporaryDirectory() as home:
        os.environ["ADIT_DATA"] = str(Path(home, "data"))
        yield Path(home, "data")


@pytest.fixture
def insurance():
    return pandas.read_csv(EXAMPLES / "insurance.csv")


@pytest.fixture
def cli():
    """Runs the command line, and returns what it printed."""
    from adit import _java

    def run(*arguments):
        done = subprocess.run([*_java.command("Main", []), *map(str, arguments)], capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def requests(monkeypatch):
    """The paths that have been posted to."""
    from adit._http import Endpoint

    paths, original = [], Endpoint.request

    def recording(endpoint, method, path, *body):
        paths.append(path)
        return original(endpoint, method, path, *body)

    monkeypatch.setattr(Endpoint, "request", recording)
    return paths
