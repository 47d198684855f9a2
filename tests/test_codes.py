"""The list of diagnostic codes agrees with the source, and its examples do what they say."""

import re
import shlex
import subprocess
import sys

import pytest

from sgp_asp.cli import faults
from sgp_asp.codes import SENTENCE, TREEBANK, all_codes
from sgp_asp.diagnostics import error
from support import ROOT, run_cli

PACKAGE = ROOT / "compiler" / "sgp_asp"
SHOWN = re.compile(r"(?:error|warning|note)\[([A-Z]\d{3})\]")


def codes_in(source):
    """A code is a whole string, or stands in one as in `warning[C004]`."""
    return re.findall(r'"([A-Z]\d{3})"', source) + SHOWN.findall(source)


def test_the_list_has_just_the_codes_of_the_source():
    used = {
        code
        for path in PACKAGE.rglob("*.py")
        for code in codes_in(path.read_text(encoding="utf-8"))
        if path.parent.name != "codes"
    }
    unlisted, unused = sorted(used - set(all_codes())), sorted(set(all_codes()) - used)
    assert not unlisted, "add these to compiler/sgp_asp/codes/LETTER.toml"
    assert not unused, "nothing gives these any more"


def test_codes_are_in_order_in_the_file_of_their_letter():
    for path in (PACKAGE / "codes").glob("*.toml"):
        names = re.findall(r"^\[(\w+)\]$", path.read_text(encoding="utf-8"), re.MULTILINE)
        assert names == sorted(name for name in all_codes() if name[0] == path.stem)


def test_the_manual_and_the_list_name_only_what_the_other_has():
    pages = {path.name: path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md")}
    assert {code.page for code in all_codes().values()} <= set(pages)
    letters = "".join({name[0] for name in all_codes()})
    assert set(re.findall(rf"\b[{letters}]\d{{3}}\b", "".join(pages.values()))) <= set(all_codes())


@pytest.mark.parametrize("name", [name for name, code in all_codes().items() if code.example])
def test_the_wrong_example_gives_the_code_and_the_repaired_one_none(name, write):
    example = all_codes()[name].example

    def run(text):
        write(TREEBANK, SENTENCE + "\n" if example.sentence else "")
        if example.file:
            write(example.file, text.rstrip("\n") + "\n")
        program, *arguments = shlex.split(example.command if example.file else text)
        assert program == "sgp-asp"
        return run_cli(*arguments)

    wrong, repaired = run(example.wrong), run(example.repaired)
    assert name in SHOWN.findall(wrong.out + wrong.err), wrong
    assert (repaired.status, SHOWN.findall(repaired.out + repaired.err)) == (0, []), repaired


def test_help_alone_lists_every_code():
    status, out, _ = run_cli("help")
    assert (status, re.findall(r"^  (\w+)  \S", out, re.MULTILINE)) == (0, list(all_codes()))


@pytest.mark.parametrize("given", ["G102", "g102", "error[G102]:"])
def test_help_explains_a_code(given):
    status, out, _ = run_cli("help", given)
    example = all_codes()["G102"].example
    assert status == 0 and out.startswith("G102: rules that never stop\n")
    assert out.index(SENTENCE) < out.index(example.wrong) < out.index(example.repaired)


UNKNOWN = {
    "too few zeros": ("r2", "did you mean R002"),
    "the letter O": ("ROO2", "did you mean R002"),
    "an unused number": ("G100", "did you mean G101"),
    "a digit too many": ("G1022", "did you mean G102"),
    "a command": ("convert", "`sgp-asp COMMAND --help`"),
    "nothing": ("", "lists the codes"),
}


@pytest.mark.parametrize(("given", "hint"), UNKNOWN.values(), ids=list(UNKNOWN))
def test_an_unknown_code_gets_a_suggestion(given, hint):
    status, out, err = run_cli("help", given)
    assert (status, out) == (2, "") and "error[U007]" in err and hint in err


def test_other_commands_do_not_load_the_list():
    program = "import sys, sgp_asp.cli.commands as c; c.application('convert'); print('sgp_asp.codes' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"


@pytest.mark.parametrize(
    ("code", "terminal", "points"), [("R002", True, True), ("R002", False, False), ("U007", True, False)]
)
def test_an_error_points_to_help_on_a_terminal_only(code, terminal, points, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with pytest.raises(SystemExit), faults.reported():
        raise error(code, "wrong")
    assert (f"`sgp-asp help {code}`" in capsys.readouterr().err) == points
