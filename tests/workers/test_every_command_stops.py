"""Proofs and exports stop at the limits and at a signal, as conversions do."""

import signal
import subprocess
import sys
import time
from dataclasses import replace

import psutil
import pytest

from sgp_asp import limits
from sgp_asp.asp import solver
from sgp_asp.workers import parent as process
from support import ROOT, run_cli

EXAMPLES = ROOT / "examples"
OLD = EXAMPLES / "tutorial" / "old.conllu"
COMMANDS = {
    **{f"check {name}": ("check", EXAMPLES / "check" / f"objects.{name}") for name in ("rules", "ini", "grs")},
    "export": ("export", "two.ini", OLD, "-o", "export"),
    "search": ("search", "{} > {}", OLD),
    "lint": ("lint", "builtin:ud-lint", OLD),
    "learn": ("learn", OLD, OLD.with_name("gold.conllu")),
    "test": ("test", "builtin:function-heads-to-ud"),
    "explain": ("explain", "builtin:ud-v1-to-v2", OLD, "--sentence", "s2"),
    "eval": ("eval", OLD, "--source", OLD, "--rules", "builtin:ud-v1-to-v2"),
    "depedit": ("depedit", "-c", "two.ini", OLD),
}
ENDLESS = {
    "seconds": "n(1..200). p :- n(A), n(B), n(C), n(D), n(E), A + B + C + D + E < 0.",
    "memory": "n(1..200). p(A,B,C,D) :- n(A), n(B), n(C), n(D).",
}


@pytest.mark.parametrize("limit", ENDLESS)
@pytest.mark.parametrize("arguments", COMMANDS.values(), ids=list(COMMANDS))
def test_a_call_of_the_solver_without_end_is_refused(arguments, limit, tmp_path, monkeypatch):
    ground = solver._ground

    def first_call_is_endless(program, facts, options):
        # The watchdog calls the solver too, to find out which rule is to blame.
        monkeypatch.setattr(solver, "_ground", ground)
        return ground(ENDLESS[limit], {}, options)

    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.ini").write_text("upos=/VERB/;func=/dobj/\t#1>#2\t#2:func=obj\n" * 2)
    monkeypatch.setattr(solver, "_ground", first_call_is_endless)
    monkeypatch.setattr(process, "can_fork", lambda: True)
    # The flag takes whole seconds, which is long for a test, so here they count as tenths.
    applied = limits.applied
    monkeypatch.setattr(limits, "applied", lambda bounds: applied(replace(bounds, seconds=bounds.seconds / 10)))
    refused = run_cli(*arguments, f"--max-{limit}", {"seconds": 1, "memory": 10}[limit])
    assert refused.status == 2
    assert "L001" in refused.err and f"--max-{limit}" in refused.err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_proof(number):
    endless = f"ground = solver._ground; solver._ground = lambda *_: ground({ENDLESS['seconds']!r}, {{}}, ())"
    program = f"from sgp_asp.asp import solver; {endless}; from sgp_asp.cli.app import main; main()"
    command = [sys.executable, "-c", program, *COMMANDS["check rules"]]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as run:
        try:
            while not (busy := [w for w in psutil.Process(run.pid).children() if w.cpu_times().user > 0.2]):
                assert run.poll() is None
                time.sleep(0.02)
            run.send_signal(number)
            assert run.wait(10) == 128 + number
            assert run.stderr.read().startswith(b"interrupted by")
            assert not busy[0].is_running()
        finally:
            run.kill()
