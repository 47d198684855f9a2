"""`convert --diff`, `--in-place` and `-o DIR/`. What a file converts to alone is the oracle for all three."""

import bz2
import errno
import gzip
import lzma
import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from sgp_asp.treebank import reader
from support import conllu, run_cli

RULES = {
    "r.rules": "{}=h >dobj {}=d => {}=h >obj {}=d\n",
    "r.ini": "func=/dobj/\tnone\t#1:func=obj\n",
    "r.grs": "rule r { pattern { e: H -[dobj]-> D } commands { e.label = obj } }\nstrat main { Onf(r) }\n",
}
OLD = "# sent_id = s1\n" + conllu("eat/V/0/root fish/N/1/dobj")
IDLE = conllu("a/D/2/det b/N/3/nsubj c/V/0/root d/P/3/punct")
PLUS = "# global.columns = ID FORM HEAD DEPREL X:Y\n1\teat\t0\troot\ta\n2\tfish\t1\tdobj\tb\n\n"
PACKERS = {b"\x1f\x8b": gzip, b"BZ": bz2, b"\xfd7": lzma}
FILES = {
    "a.conllu": OLD.encode(),
    "bom.conllu": ("\ufeff" + OLD + "\ufeff" + OLD).encode(),
    "crlf.conllu": (IDLE + OLD).replace("\n", "\r\n").encode(),
    "empty.conllu": b"",
    "idle.conllu": IDLE.rstrip().encode(),
    "idle.conllu.gz": gzip.compress(IDLE.encode(), mtime=5),
    "long.conllu": (IDLE * 9 + OLD + IDLE + OLD * 3 + IDLE * 9 + OLD + IDLE * 2).encode(),
    "no end.conllu": OLD.rstrip().encode(),
    "plus.conllup": PLUS.encode(),
    "sub/a.conllu": (OLD + IDLE).encode(),
    "sub/packed.conllu": gzip.compress(OLD.encode()),
    "sub/packed.conllu.bz2": bz2.compress(OLD.encode()),
    "sub/packed.conllu.xz": lzma.compress((IDLE + OLD).encode()),
    "sub/é.conllu": OLD.encode("utf-16"),
}
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, links and permissions")


@pytest.fixture(autouse=True)
def folder(write):
    for name, text in RULES.items():
        write(name, text)
    for name, data in FILES.items():
        Path(write(f"data/{name}", "")).write_bytes(data)


def contents(folder="data"):
    """Hidden files too, so that anything left behind shows."""
    paths = [path for path in Path(folder).rglob("*") if path.is_file() or path.name.startswith(".")]
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in paths}


def unpacked(files):
    packers = {name: PACKERS.get(data[:2]) for name, data in files.items()}
    return {
        name: (packers[name], packers[name].decompress(data) if packers[name] else data) for name, data in files.items()
    }


def expected():
    def converted(data):
        return (data.decode("utf-16").encode() if data[:2] == b"\xff\xfe" else data).replace(b"dobj", b"obj")

    return {name: (packer, converted(data)) for name, (packer, data) in unpacked(FILES).items()}


def git(*arguments, patch=""):
    if not shutil.which("git"):
        pytest.skip("needs git")
    subprocess.run(
        ["git", "-c", "core.autocrlf=false", *arguments], input=patch.encode(), check=True, capture_output=True
    )


def convert(way, *arguments):
    """The files after a conversion in one of the three ways."""
    done = run_cli("convert", *arguments, *way.split(), "-j1")
    assert done.status == 0, done.err
    if way == "--diff":
        assert contents() == FILES
        git("apply", patch=done.out)
    return unpacked(contents("out" if way == "-o out/" else "data"))


WAYS = ["--diff", "--in-place", "-o out/"]


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("way", WAYS)
def test_each_file_keeps_its_name_compression_and_layout(way, rules):
    assert convert(way, rules, "data") == expected()


@pytest.mark.parametrize("way", WAYS)
def test_files_that_span_batches(way, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", 12)
    monkeypatch.setattr(reader.files, "CHUNK_BYTES", 200)
    assert convert(way, "r.rules", "data") == expected()


RESHAPING = {
    "a word goes": ("r.grs", "rule r { pattern { X [form=a] } commands { del_node X } }\nstrat main { Onf(r) }", []),
    "a comment comes": ("r.ini", "func=/dobj/\tnone\t#S:seen=yes\n", []),
    "each file gets a header": ("r.grs", RULES["r.grs"], ["--compat"]),
}


@pytest.mark.parametrize(("rules", "text", "flags"), RESHAPING.values(), ids=list(RESHAPING))
@pytest.mark.parametrize("way", WAYS)
def test_lines_that_come_and_go(way, rules, text, flags, write):
    names = ["crlf.conllu", "long.conllu"]
    alone = [run_cli("convert", write(rules, text), f"data/{name}", *flags).out.encode() for name in names]
    assert alone[1].count(b"\n") != FILES[names[1]].count(b"\n")
    result = convert(way, rules, *(f"data/{name}" for name in names), *flags)
    assert [result[name][1] for name in names] == alone


def test_a_diff_applies_in_a_folder_below_the_top_of_the_repository(monkeypatch):
    git("init")
    monkeypatch.chdir("data")
    git("apply", patch=run_cli("convert", "../r.rules", Path.cwd(), "--diff").out)
    assert unpacked(contents(".")) == expected()


@pytest.mark.parametrize(("plain", "cell"), [("1", "[obj]"), ("", "\x1b[7mobj\x1b[27m")], ids=["NO_COLOR", "colours"])
@pytest.mark.parametrize("rules", RULES)
def test_a_terminal_shows_the_cell_and_the_rule(rules, plain, cell, monkeypatch):
    monkeypatch.setenv("NO_COLOR", plain)
    monkeypatch.setattr("sgp_asp.cli.convert.on_screen", lambda: True)
    done = run_cli("convert", rules, "data/a.conllu", "--diff")
    (line,) = [line for line in done.out.splitlines() if "+2\t" in line]
    assert f"+2\tfish\tfish\tN\tN\t_\t1\t{cell}\t_\t_" in line
    assert "<- rule 1" in line
    assert f"at {rules}:1" in line
    assert done.err.endswith("1 of 1 file would change\n")


@posix
@pytest.mark.parametrize(("way", "top"), [("--in-place", "data"), ("-o out/", "out")])
def test_permissions_stay_and_an_unchanged_file_is_not_touched(way, top):
    os.chmod("data/a.conllu", 0o640)
    os.chmod("data/idle.conllu", 0o444)
    convert(way, "r.rules", "data")
    assert [stat.S_IMODE(os.stat(f"{top}/{name}.conllu").st_mode) for name in ("a", "idle")] == [0o640, 0o444]
    assert contents(top)["idle.conllu.gz"] == FILES["idle.conllu.gz"]
    before = [(os.stat(f"{top}/{name}").st_ino, os.stat(f"{top}/{name}").st_mtime_ns) for name in FILES]
    convert(way, "r.rules", "data")
    assert [(os.stat(f"{top}/{name}").st_ino, os.stat(f"{top}/{name}").st_mtime_ns) for name in FILES] == before


@posix
def test_a_file_under_two_names_is_converted_once(write):
    os.symlink("data/a.conllu", "link.conllu")
    done = run_cli("convert", "r.rules", "link.conllu", "data/a.conllu", "--in-place")
    assert done.err.endswith("1 of 1 file changed\n")
    assert os.path.islink("link.conllu")
    assert contents()["a.conllu"] == expected()["a.conllu"][1]


REFUSED = {
    "two ways at once": ("data --diff --in-place", "U020"),
    "a stream": ("- --in-place", "U020"),
    "two results of one name": ("data/a.conllu data/sub/a.conllu -o out/", "U003"),
    "a result on another input": ("data/sub/a.conllu data/long.conllu data/a.conllu -o data/", "U003"),
    "a folder inside the input": ("data -o data/out/", "U003"),
    "a report on an input": ("data --in-place --ops data/a.conllu", "U003"),
    "a command list on a result": ("data -o out/ --ops out/a.conllu", "U003"),
    "a file in the folder's place": ("data -o r.ini/", "F004"),
    "a bad last file, in place": ("data bad.conllu --in-place", "T001"),
    "a bad last file, to a folder": ("data bad.conllu -o out/deep/", "T001"),
    "a report that cannot be written": ("data --in-place --report nowhere/r.json", "F004"),
}


@pytest.mark.parametrize(("arguments", "code"), REFUSED.values(), ids=list(REFUSED))
def test_a_run_that_fails_changes_nothing(arguments, code, write, monkeypatch):
    monkeypatch.setattr(reader, "BATCH_LINES", 12)
    write("bad.conllu", "1\tword\n")
    before = contents(".")
    done = run_cli("convert", "r.rules", *arguments.split())
    assert (done.status, f"error[{code}]" in done.err) == (2, True), done.err
    assert contents(".") == before
    assert not Path("out").exists()


def failing(monkeypatch, call, nth, fault):
    """The `nth` call of `os.CALL` runs `fault` first."""
    real, calls = getattr(os, call), iter(range(1, 10**6))

    def instead(*arguments, **named):
        if next(calls) == nth:
            fault()
        return real(*arguments, **named)

    monkeypatch.setattr(os, call, instead)


def full():
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(("call", "nth"), [("mkdir", 4), ("open", 3), ("fsync", 3), ("replace", 1), ("replace", 5)])
def test_a_full_disk_at_any_step(call, nth, monkeypatch):
    failing(monkeypatch, call, nth, full)
    done = run_cli("convert", "r.rules", "data", "--in-place")
    assert (done.status, "the disk is full" in done.err) == (2, True), done.err
    assert contents() == FILES


@posix
def test_a_signal_between_two_renames_undoes_the_first(monkeypatch):
    failing(monkeypatch, "replace", 4, lambda: signal.raise_signal(signal.SIGTERM))
    assert run_cli("convert", "r.rules", "data", "--in-place").status == 143
    assert contents() == FILES


def test_an_edit_during_the_run_is_not_lost(monkeypatch):
    failing(monkeypatch, "fsync", 1, lambda: Path("data/long.conllu").write_bytes(b"edited"))
    done = run_cli("convert", "r.rules", "data", "--in-place")
    assert "data/long.conllu: error[F004]: another program" in done.err
    assert contents() == FILES | {"long.conllu": b"edited"}


def in_a_process(setup):
    program = f"import os, resource\nfrom sgp_asp.cli.app import main\n{setup}\nmain()"
    command = [sys.executable, "-B", "-c", program, "convert", "r.rules", "data", "--in-place"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@posix
def test_a_write_that_the_system_cuts_short():
    Path("data/long.conllu").write_text(OLD * 2000)
    before = contents()
    done = in_a_process("resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))")
    assert (done.returncode, "data/long.conllu: error[F004]" in done.stderr) == (2, True), done.stderr
    assert contents() == before


@posix
@pytest.mark.parametrize(("call", "replaced"), [("chmod", 0), ("replace", 2)], ids=["while writing", "while renaming"])
def test_kill_9_loses_no_file(call, replaced):
    setup = (
        f"real, calls = os.{call}, iter(range(1, 99))\n"
        f"os.{call} = lambda a, b: os.kill(os.getpid(), 9) if 'data' in str(a) and next(calls) == 3 else real(a, b)"
    )
    assert in_a_process(setup).returncode == -9
    changed = [name for name, data in FILES.items() if Path("data", name).read_bytes() != data]
    assert len(changed) == replaced
    for name in changed:
        assert Path("data", name).read_bytes() == expected()[name][1]
        assert [old.read_bytes() for old in Path("data").glob(f".sgp-asp.*.partial/old/{name}")] == [FILES[name]]
    assert run_cli("convert", "r.rules", "data", "--in-place").status == 0
    assert unpacked({name: Path("data", name).read_bytes() for name in FILES}) == expected()


def test_small_files_share_a_batch_and_keep_their_places():
    (bundle,) = reader.bundled(reader.batches(["data/a.conllu", "data/sub/a.conllu"]))
    places = [(Path(each.file).as_posix(), each.line, each.number) for each in reader.sentences(bundle)]
    assert places == [("data/a.conllu", 1, 1), ("data/sub/a.conllu", 1, 2), ("data/sub/a.conllu", 5, 3)]
