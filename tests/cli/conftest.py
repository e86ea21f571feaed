import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from lode_rdf.cli.app import run
from lode_rdf.support.resources import EXAMPLES


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, which holds the examples."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LODE_TRACEBACK", "1")
    return tmp_path


@pytest.fixture
def lode(folder, capsys):
    """Runs the command in this process, so that the tests share one warm reasoner."""

    def invoke(*arguments):
        status = run([str(each) for each in arguments])
        return Run(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def written(folder):
    def write(text, name="kb.lode"):
        Path(name).write_text(text, encoding="utf-8")
        return name

    return write
