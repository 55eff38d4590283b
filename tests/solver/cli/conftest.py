from typing import NamedTuple

import pytest

from solver.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def hga(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as exit_:
            main(line.split())
        return Outcome(exit_.value.code, *capsys.readouterr())

    return run
