"""The cases recorded from the tools that we replace, through the installed command."""

import os
import subprocess
import sys
import sysconfig

import pytest

from support import shared


@pytest.mark.parametrize("suite", ["semgrex", "grew", "depedit", "convert", "overlap", "awkward-input"])
def test_every_recorded_case_agrees(suite):
    path = os.pathsep.join((sysconfig.get_path("scripts"), os.environ.get("PATH", "")))
    command = [sys.executable, shared("conformance/run.py"), suite]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PATH": path})
    assert done.returncode == 0, done.stdout + done.stderr
