"""What many tests need: the shared data, the command line in process, and short ways to write a sentence."""

import contextlib
import io
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

ROOT = Path(__file__).resolve().parents[2]


def shared(path):
    """A file or folder of the real data beside the checkout. Its licences keep it out of the project."""
    found = ROOT.parent / "shared" / path
    if not found.exists():
        pytest.skip(f"needs ../shared/{path}")
    return found


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def run_cli(*args, stdin=""):
    """Run `sgp-asp` in this process."""
    from sgp_asp.cli.app import main

    data = stdin.encode() if isinstance(stdin, str) else stdin
    given, out, err = (io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="") for text in (data, b"", b""))
    status = 0
    with mock.patch.object(sys, "stdin", given), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(arg) for arg in args])
        except SystemExit as stop:
            status = stop.code or 0
    out.flush()
    err.flush()
    return Finished(status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def conllu(*sentences):
    """CoNLL-U from sentences such as `the/DT/2/det cat/NN/0/root`: form, tag, head and label."""
    blocks = []
    for sentence in sentences:
        words = (word.split("/") for word in sentence.split())
        rows = (
            f"{index}\t{form}\t{form}\t{tag}\t{tag}\t_\t{head}\t{label}\t_\t_\n"
            for index, (form, tag, head, label) in enumerate(words, 1)
        )
        blocks.append("".join(rows) + "\n")
    return "".join(blocks)


def brief(text):
    """The inverse of `conllu`, for one sentence."""
    rows = (line.split("\t") for line in text.splitlines())
    return " ".join(f"{row[1]}/{row[4]}/{row[6]}/{row[7]}" for row in rows if row[0].isdigit())
