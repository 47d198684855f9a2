"""The `depedit` command, the `DepEdit` class, and what `convert` leaves alone."""

import io
import pickle
from pathlib import Path
from types import SimpleNamespace

import pytest

from sgp_asp import InputError, convert, parse_rules
from sgp_asp.dropin.documents import DocumentJob, Editor
from sgp_asp.dropin.editor import DepEdit
from sgp_asp.graphs.tokens.compat_writing import CompatLayout
from sgp_asp.treebank import files, reader
from support import conllu, run_cli

RULE = "pos=/A|B/\tnone\t#1:lemma=x"
PLAIN = conllu("big/A/2/amod cats/N/0/root")
EDITED = PLAIN.replace("big\tbig", "big\tx")
ODD = (
    "#z=1\r\n#  a\r\n1\tbig\tbig\tA\t_\tB=1|A=2\t_\t_\t2:b|1:a\t_\r\n2\te\u0301\t_\tN\t_\t_\t0\troot\t_\t_\r\n\r\n\r\n"
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("config.ini").write_text(RULE)
    Path("a.conllu").write_text(PLAIN)
    return tmp_path


LAYOUTS = {
    "odd spelling": ODD,
    "empty": "",
    "only blank lines": "\n\n",
    "no line end": PLAIN.rstrip(),
    "one line end": PLAIN[:-1],
    "blank lines all round": f"\n\n{PLAIN}\n \n{PLAIN}\n",
    "blanks after a line": PLAIN.replace("_\n2", "_ \n2"),
    "lone comments": f"# a = 1\n\n# c\n{PLAIN}# b = 2\n\n\n# d\n\n{PLAIN}" * 3 + "# end\n\n",
    "only comments": "# a\n\n",
    "eight columns": "1\tbig\tbig\tA\t_\t_\t0\troot\n\n",
    "head beyond the end": conllu("big/A/7/amod"),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=list(LAYOUTS))
@pytest.mark.parametrize("small_batches", [False, True])
def test_layout_is_depedits(folder, monkeypatch, text, small_batches):
    reference = pytest.importorskip("depedit").DepEdit([RULE])
    if small_batches:
        monkeypatch.setattr(reader, "BATCH_LINES", 1)
        monkeypatch.setattr(files, "CHUNK_BYTES", 20)
    Path("a.conllu").write_bytes(text.encode())
    with open("a.conllu", encoding="utf-8") as file:
        lines = list(file)
    assert run_cli("depedit", "-s", "a.conllu") == (0, reference.run_depedit(lines, "a", sent_id=True), "")
    for given in (lines, text, text.splitlines()):
        assert DepEdit([RULE]).run_depedit(given, sent_text=True) == reference.run_depedit(given, sent_text=True)


def test_convert_changes_only_what_the_rules_write():
    rule_set = parse_rules(f"{RULE};#S:z=two;#S:new=yes", dialect="depedit")
    expected = ODD.replace("big\tbig", "big\tx").replace("#z=1", "# z = two").replace("a\r\n1", "a\r\n# new = yes\r\n1")
    assert convert(rule_set, ODD + ODD.replace("\tA\t", "\tC\t")).text == expected + ODD.replace("\tA\t", "\tC\t")


def test_convert_with_compat_gives_the_bytes_of_the_command(folder):
    Path("a.conllu").write_bytes(ODD.encode() * 2)
    assert run_cli("convert", "config.ini", "a.conllu", "--compat").out == run_cli("depedit", "a.conllu").out


def test_convert_refuses_a_head_that_is_no_word():
    with pytest.raises(InputError, match=r":2: error\[D020\]"):
        convert(parse_rules(RULE, dialect="depedit"), conllu("a/A/0/root b/B/7/dep"))


COMMENTS = {
    "a written annotation wins": ("#S:k=new", [], "# k = old\n", "# k = new\n"),
    "repeated keys stay": ("last", [], "# k = 2\n# k = 1\n", "# k = 2\n# k = 1\n"),
    "one newdoc id": ("last", ["-d"], "# newdoc id = mine\n", "# newdoc id = mine\n"),
    "a killed id gives way": ("last", ["-s", "-k", "comments"], "# sent_id = s\n", "# sent_id = a-1\n"),
    "abbreviated flag": ("last", ["--doc"], "", "# newdoc id = a\n"),
}


@pytest.mark.parametrize(("action", "flags", "before", "after"), COMMENTS.values(), ids=list(COMMENTS))
def test_comments(folder, action, flags, before, after):
    Path("config.ini").write_text(f"pos=/A/\tnone\t{action}")
    Path("a.conllu").write_text(before + PLAIN)
    assert run_cli("depedit", *flags, "a.conllu") == (0, after + PLAIN, "")


BATCHES = {
    "pattern": (["*.conllu"], ["a.depedit.conllu", "b.depedit.conllu"]),
    "expanded by the shell": (["a.conllu", "b.conllu"], ["a.depedit.conllu", "b.depedit.conllu"]),
    "all options": (["-o", "out", "*.conllu", "-i", "_x", "-e", ".txt"], ["out/a_x.txt", "out/b_x.txt"]),
    "in place": (["-i", "", "*.conllu"], ["a.conllu", "b.conllu"]),
}


@pytest.mark.parametrize(("arguments", "names"), BATCHES.values(), ids=list(BATCHES))
def test_several_inputs_go_to_files(folder, arguments, names):
    Path("b.conllu").write_text(PLAIN)
    assert run_cli("depedit", *arguments) == (0, "", "")
    assert [Path(name).read_text() for name in names] == [EDITED, EDITED]


REFUSED = {
    "no rule file": (["-c", "none.ini", "a.conllu"], "none.ini"),
    "wrong rule file": (["-c", "a.conllu", "a.conllu"], "a.conllu:1:"),
    "no input": (["*.txt"], "*.txt"),
    "malformed input": (["config.ini"], "config.ini:1:"),
    "two inputs, one result": (["-e", "x", "a.*"], "D030"),
    "unknown flag": (["--fast", "a.conllu"], "--fast"),
    "no limit": (["--max-matches", "0", "a.conllu"], "--max-matches"),
}


@pytest.mark.parametrize(("arguments", "words"), REFUSED.values(), ids=list(REFUSED))
def test_bad_usage_exits_2(folder, arguments, words):
    Path("a.conll").write_text(PLAIN)
    status, out, err = run_cli("depedit", *arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_stdin_stepwise_and_time(folder):
    status, out, err = run_cli("depedit", "--stepwise", "--time", "-", stdin=PLAIN)
    assert (status, out) == (0, f"# Rule 1: {RULE}\n{EDITED}{EDITED}")
    assert "seconds" in err


def test_quiet_hides_warnings(folder):
    Path("config.ini").write_text("pos=/A/\tnone\t#1:edep=x")
    assert "D024" in run_cli("depedit", "a.conllu").err
    assert run_cli("depedit", "-q", "a.conllu") == (0, PLAIN, "")


def test_a_job_survives_pickling():
    job = DocumentJob(Editor(parse_rules(RULE, dialect="depedit").rules), "a", CompatLayout())
    assert pickle.loads(pickle.dumps(job))(next(reader.text_batches(PLAIN))).text == EDITED


PARTS = {"nodes": ["pos=/{tag}/", "pos=/N/"], "rels": ["#2>#1"], "actions": ["#1:lemma=y", "#1:lemma=x"]}
ADDED = {
    "line": ([RULE], {}),
    "lines": ([RULE.replace("=x", "=y"), RULE], {}),
    "list": ([[RULE.replace("=x", "=y"), RULE]], {}),
    "keywords": ([], PARTS),
    "dictionary": ([{"nodes": "pos=/A/", "rels": "none", "actions": "#1:lemma=x"}], {}),
}


@pytest.mark.parametrize(("rules", "parts"), ADDED.values(), ids=list(ADDED))
def test_add_transformation(rules, parts):
    editor = DepEdit()
    assert editor.run_depedit(PLAIN) == PLAIN.rstrip()
    editor.add_variable("tag", "A")
    editor.add_transformation(*rules, **parts)
    assert editor.run_depedit(io.StringIO(PLAIN)) == EDITED


@pytest.mark.parametrize("rule", [3, {"nodes": "pos=/A/"}, ["pos=/A/\tnone\t#1:pos=B", "wrong"]])
def test_a_wrong_transformation_adds_nothing(rule):
    editor = DepEdit()
    with pytest.raises(InputError):
        editor.add_transformation(rule)
    assert editor.run_depedit(PLAIN) == PLAIN.rstrip()


def test_config_files(folder):
    for config in ("config.ini", Path("config.ini"), io.StringIO(RULE), [RULE]):
        assert DepEdit(config, SimpleNamespace(kill="comments")).run_depedit(f"# c\n{PLAIN}") == EDITED.rstrip()
    editor = DepEdit("config.ini")
    editor.read_config_file(["; nothing"], clear_transformations=True)
    assert editor.run_depedit(PLAIN) == PLAIN.rstrip()


def test_entities_are_depedits():
    miscs = ["Entity=(1-animal(2-place)", "SpaceAfter=No", "Entity=1)", "Entity=(1-animal)"]
    lines = conllu("Ely/N/3/nmod old/A/3/amod cats/N/0/root they/P/3/appos").split("\n")
    text = "# global.Entity = GRP-etype\n" + "".join(f"{a[:-1]}{b}\n" for a, b in zip(lines, miscs, strict=False))

    def found(editor):
        editor.run_depedit(text, parse_entities=True)
        mentions = [(it.text, it.rawtext, it.head.pos, it.annos, it.etype, len(it)) for it in editor.mentions]
        return mentions, {cluster: len(members) for cluster, members in editor.entities.items()}

    assert found(DepEdit()) == found(pytest.importorskip("depedit").DepEdit())
    assert found(DepEdit())[1] == {"1": 2, "2": 1}
