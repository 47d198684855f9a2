"""The cases recorded from the tools that we replace, and those that users reported."""

import contextlib
import os
import runpy
import subprocess
import sys
import sysconfig

import pytest

from support import run_cli, shared


@pytest.mark.parametrize("suite", ["reported", "awkward-input"])
def test_the_installed_command_agrees(suite):
    path = os.pathsep.join((sysconfig.get_path("scripts"), os.environ.get("PATH", "")))
    command = [sys.executable, shared("conformance/run.py"), suite]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stdout + done.stderr


def run_here(command, *, cwd=None, **_):
    """Stands in for `subprocess.run`. Most cases take less time than Python takes to start and import the program."""
    with contextlib.chdir(cwd or "."):
        status, out, err = run_cli(*command[1:])
    return subprocess.CompletedProcess(command, status, out.encode(), err.encode())


@pytest.mark.parametrize("suite", ["semgrex", "grew", "depedit", "convert", "overlap"])
def test_every_recorded_case_agrees(suite, monkeypatch):
    script = shared("conformance/run.py")
    runner = runpy.run_path(str(script))
    monkeypatch.setattr(subprocess, "run", run_here)
    cases = list(runner["cases"](suite, script.resolve().parent))
    assert cases
    assert list(filter(None, map(runner["failure"], cases))) == []
