"""Runs the code blocks of a Markdown page."""

import re
import shlex

import pytest

from solver.cli import main


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def assert_python_prints_what_it_says(page, capsys):
    namespace = {}
    for code in blocks(page, "python"):
        if "distributed" in code:
            continue  # the experiment's tests have this one, where Dask is installed
        exec(code, namespace)
        promised = re.findall(r"print\(.*\)  # (.*)", code)
        assert capsys.readouterr().out.splitlines() == promised


def assert_commands_succeed(page):
    lines = [line for block in blocks(page, "sh") for line in block.splitlines()]
    assert lines
    for line in lines:
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(line, comments=True)[1:])
        assert ended.value.code == 0, line
