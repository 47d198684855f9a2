"""An output file is complete or as it was."""

import bz2
import gzip
import lzma
import os
import stat
import subprocess
import sys

import pytest

from sgp_asp.diagnostics import InputError
from sgp_asp.treebank.output import output
from support import conllu, run_cli


def write(path, text="été\r\n"):
    with output(path) as out:
        out.write(text)


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "out.conllu"
    path.write_text("old")
    return path


def test_the_old_file_stands_until_the_end(old):
    with output(old) as out:
        out.write("new" * 100_000)
        assert old.read_text() == "old"
    assert old.read_text() == "new" * 100_000
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("fault", [KeyboardInterrupt, InputError])
def test_a_fault_leaves_the_old_file_and_nothing_else(old, fault):
    with pytest.raises(fault), output(old) as out:
        out.write("new")
        raise fault
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("mode", [0o600, 0o666])
def test_links_and_permissions_stay(old, mode):
    old.chmod(mode)
    link = old.with_name("link")
    link.symlink_to(old.name)
    write(link)
    assert link.is_symlink()
    assert old.read_bytes() == "été\r\n".encode()
    assert stat.S_IMODE(old.stat().st_mode) == mode


def test_a_new_file_has_the_usual_permissions(old):
    write(old.with_name("n" * 250))
    assert old.with_name("n" * 250).stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".xz", lzma), (".bz2", bz2)])
def test_the_name_chooses_compression(tmp_path, suffix, module):
    write(tmp_path / f"out{suffix}")
    assert module.decompress((tmp_path / f"out{suffix}").read_bytes()) == "été\r\n".encode()


def test_a_named_pipe_is_written_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write(tmp_path / "pipe", "new")
        assert pipe.read() == b"new"


def test_a_descriptor_is_appended_to(old):
    with old.open("a") as stream:
        write(f"/dev/fd/{stream.fileno()}", "new")
    assert old.read_text() == "oldnew"


@pytest.mark.parametrize("name", [None, "-", "/dev/stdout"])
def test_names_of_stdout(name, capfdbinary):
    write(name)
    assert capfdbinary.readouterr().out == "été\r\n".encode()


@pytest.mark.parametrize(
    ("name", "cause"), [("no/out", "make its folder"), ("", "not a folder"), ("no/", "not a folder")]
)
def test_bad_names_are_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write(f"{tmp_path}/{name}")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("size", [1, 100_000])
def test_a_full_disk_is_named(size):
    with pytest.raises(InputError, match="disk is full"):
        write("/dev/full", "x" * size)


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "corpus").mkdir()
    for name in "ab":
        (tmp_path / "corpus" / f"{name}.conllu").write_text(conllu(f"{name}/X/0/root"))
    return tmp_path / "corpus"


@pytest.mark.parametrize("flag", ["-o", "--ops"])
def test_a_file_in_an_input_folder_is_not_replaced(corpus, flag):
    status, _, err = run_cli("convert", "builtin:ud-v1-to-v2", corpus, flag, corpus / "b.conllu")
    assert (status, "U003" in err) == (2, True)
    assert (corpus / "b.conllu").read_text() == conllu("b/X/0/root")


def test_standard_output_is_not_read_back(corpus):
    with open(corpus / "out.conllu", "w") as out:
        command = [sys.executable, "-m", "sgp_asp", "convert", "builtin:ud-v1-to-v2", corpus]
        done = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, "out.conllu: error[U003]" in done.stderr) == (2, True)


NAMED_BY_RULES = {
    "an include": ("r.rules", 'include "part"\n', "{tag:A}=1 => {tag:B}=1\n"),
    "a table": ("r.rules", 'table t from "part"\n{tag:$a}=1 => {tag:$b}=1 where t($a, $b)\n', "A\tB\n"),
    "a Grew include": ("r.grs", 'include "part"\n', "strat main { Seq() }\n"),
    "a lexicon": (
        "r.grs",
        'rule r (lex from "part") { pattern { X[upos=lex.a] } commands { X.upos = B } }\nstrat main { Onf(r) }\n',
        "a\nA\n",
    ),
}


@pytest.mark.parametrize("command", ["convert", "check"])
@pytest.mark.parametrize(("name", "rules", "part"), NAMED_BY_RULES.values(), ids=list(NAMED_BY_RULES))
def test_a_file_that_the_rules_name_is_not_replaced(corpus, command, name, rules, part):
    (corpus / name).write_text(rules)
    (corpus / "part").write_text(part)
    inputs = [corpus / "a.conllu"] * (command == "convert")
    status, _, err = run_cli(command, corpus / name, *inputs, "-o", corpus / "part")
    assert (status, "U003" in err) == (2, True), err
    assert (corpus / "part").read_text() == part
