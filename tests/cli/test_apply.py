"""`--ops` and `apply`: every kind of edit, CSV, several files, and clingo's answer."""

import csv
import io
import random
import subprocess
import sys
from pathlib import Path

import pytest

from interpreter import edits, generator
from sgp_asp.treebank import files
from support import conllu, run_cli

TREEBANK = """\
# sent_id = a
# text = le chant du "coq"
1	le	le	DET	DET	_	2	det	2:det	_
2	chant	chant	NOUN	NOUN	_	0	root	0:root	_
3	du	de	ADP	ADP	_	4	case	4:case	_
4	"coq"	coq	NOUN	NOUN	_	2	nmod	2:nmod	_

"""
CONTRACT = "{}=n >case {form:du}=w => token {form:de}=w . (+{form:le; upos:DET} <det {}=n)\n"
RELABEL = "{}=h >p {}=d => {}=h >q {}=d\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.conllu").write_text(TREEBANK)


def converted(rules, *arguments, name="r.rules"):
    Path(name).write_text(rules)
    status, out, err = run_cli("convert", name, *arguments, "--jobs", "1")
    assert status == 0, err
    return out


def applied(*arguments, stdin=""):
    status, out, err = run_cli("apply", *arguments, stdin=stdin)
    assert status == 0, err
    return out


EDITS = {
    "token": ("r.rules", CONTRACT, ["ADD_WORD le-new1 du-3", "INS_TOKEN du du-3 le-new1"]),
    "deleted root": ("r.rules", "{form:chant}=x => delete {}=x", ["DEL_WORD chant-2", "INS_REL root le-1 ROOT-0"]),
    "move": ("r.rules", "{form:le}=a .. {upos:ADP}=n => {}=n . {}=a", ["MOVE_WORD le-1 du-3"]),
    "merge": ("r.rules", "{form:le}=a . {}=b => merge {}=a . {}=b", ["SET_ATTR form=le chant le-1"]),
    "split": ("r.rules", '{form:chant}=w => split {}=w at "a" >fixed {}', ["INS_REL fixed nt-new1 chant-2"]),
    "comment": ("r.rules", "{form:le}=w => {comment.genre:news}=w", ["INS_COMMENT # genre = news LINE-3"]),
    "enhanced": ("r.rules", "{}=h >det {}=d => {}=h >E:x {}=d", ["SET_ATTR deps=2:det|2:x le-1"]),
    "empty node": (
        "r.rules",
        "{form:le}=v => {}=v . +{empty:true; form:e}=e : {}=e >E:x {}=v",
        ["ADD_EMPTY e-new1 le-1", "INS_ENHANCED x le-1 e-new1"],
    ),
    "Grew": (
        "r.grs",
        'rule r { pattern { X [form="le"] } commands { del_node X } } strat main { r }',
        ["DEL_WORD le-1"],
    ),
    "DepEdit": ("r.ini", "text=/le/\tnone\t#S:genre=x\n", ["INS_COMMENT # genre = x"]),
}


@pytest.mark.parametrize(("name", "rules", "commands"), EDITS.values(), ids=list(EDITS))
def test_a_list_says_the_edit_and_gives_the_same_bytes(name, rules, commands):
    result = converted(rules, "t.conllu", "--ops", "ops", name=name)
    listed = Path("ops").read_text().replace("\t", " ")
    assert [command for command in commands if f"1 {command}" not in listed] == [], listed
    assert applied("ops", "t.conllu") == result


@pytest.mark.parametrize("seed", range(12))
def test_random_edits(seed):
    rng, ops = random.Random(seed), ("ops", "ops.csv")[seed % 2]
    Path("t.conllu").write_text(generator.conllu([edits.sentence(rng) for _ in range(15)]))
    result = converted(edits.rule_file(rng, staged=False), "t.conllu", "--ops", ops)
    assert applied(ops, "t.conllu") == result


def test_compat_lists_edits_that_the_original_tool_lacks():
    result = converted(CONTRACT, "t.conllu", "--compat", "--ops", "ops")
    assert applied("ops", "t.conllu", "--compat") == result != TREEBANK


MISTAKES = {
    "a head is deleted": (["DEL_WORD chant-2"], "still a head"),
    "a deleted word is edited": (["DEL_WORD le-1", "REN_TAG X le-1"], "deleted by another command"),
    "a new word has no head": (["ADD_WORD x-new1 le-1"], "more trees"),
    "a word was never added": (["INS_REL p x-new1 le-1"], "add it with an ADD_WORD"),
    "one place for two": (["MOVE_WORD le-1 du-3", "MOVE_WORD chant-2 du-3"], "directly after `du-3` too"),
    "a circle of places": (["MOVE_WORD le-1 du-3", "MOVE_WORD du-3 le-1"], "in a circle"),
    "tokens overlap": (["INS_TOKEN x le-1 du-3", "INS_TOKEN y chant-2 du-3"], "break the token `y`"),
    "no such token": (["DEL_TOKEN x le-1 chant-2"], "no such token"),
    "another comment": (["DEL_COMMENT #x LINE-1"], "not comment 1"),
    "an old ID for a new word": (["ADD_WORD x-5 le-1"], "FORM-new1"),
}


@pytest.mark.parametrize(("commands", "said"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistakes_are_located(commands, said):
    Path("ops").write_text("".join(f"1 {command}\n".replace(" ", "\t") for command in commands))
    status, out, err = run_cli("apply", "ops", "t.conllu")
    assert (status, out, err.startswith("ops:"), said in err) == (2, "", True, True), err


@pytest.mark.parametrize("ops", ["ops", "ops.csv"])
def test_a_list_is_read_in_pieces(ops, monkeypatch):
    Path("t.conllu").write_text(conllu(*["a/X/0/root b/X/1/p"] * 40))
    result = converted(RELABEL, "t.conllu", "--ops", ops)
    monkeypatch.setattr(files, "CHUNK_BYTES", 100)
    assert applied(ops, "t.conllu") == result
    lines = Path(ops).read_text().splitlines(keepends=True)
    lines[70] = lines[70].replace("_REL", "")
    Path(ops).write_text("".join(lines))
    assert run_cli("apply", ops, "t.conllu").err.startswith(f"{ops}:71:")


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_csv_runs_no_formula_and_may_be_saved_again(separator):
    Path("t.conllu").write_text(conllu('=1+1/X/0/root "/X/1/p -/X/1/p a;b,/X/1/p'))
    result = converted(RELABEL, "t.conllu", "--ops", "ops.csv")
    header, *rows = csv.reader(io.StringIO(Path("ops.csv").read_text("utf-8-sig")))
    assert (len(rows), [cell for row in rows for cell in row if cell[:1] in tuple("=+-@")]) == (6, [])
    with open("saved.csv", "w", newline="") as saved:
        csv.writer(saved, delimiter=separator).writerows(
            [["note", *header], *(["ok\nby me", *row] for row in rows[::-1])]
        )
    assert applied("saved.csv", "t.conllu") == result


@pytest.mark.parametrize("ops", ["ops", "ops.csv"])
@pytest.mark.parametrize("number", ["", "# 7\n"], ids=["by position", "by line"])
def test_commands_follow_their_files(ops, number):
    for name, form in ("in/a.conllu", "x"), ("in/sub/a.conllu", "y"):
        Path(name).parent.mkdir()
        Path(name).write_text(conllu("z/X/0/root") + number + conllu(f"a/X/0/root {form}/X/1/p"))
    assert converted(RELABEL, "in", "--ops", ops) == applied(ops, "in")
    backwards = "in/sub/a.conllu", "in/a.conllu"
    assert converted(RELABEL, *backwards) == applied(ops, *backwards)
    expected = converted(RELABEL, "in/sub/a.conllu")
    status, _, err = run_cli("apply", ops, "in/sub/a.conllu", "--in-place")
    assert (status, "for a.conllu were passed over" in err, Path("in/sub/a.conllu").read_text()) == (0, True, expected)


def test_a_list_with_tabs_also_fits_its_files_joined():
    for name in "ab":
        Path(f"{name}.conllu").write_text(conllu(f"{name}/X/0/root b/X/1/p"))
    result = converted(RELABEL, "a.conllu", "b.conllu", "--ops", "ops")
    assert applied("ops", "-", stdin=Path("a.conllu").read_text() + Path("b.conllu").read_text()) == result


@pytest.mark.parametrize("flags", [[], ["--outf=2"]], ids=["text", "JSON"])
def test_what_clingo_prints(flags):
    rules = CONTRACT + "".join(f"{EDITS[name][1]}\n" for name in ("split", "comment", "empty node"))
    rules += "{}=h >nmod {}=d => {}=h >obl {lemma:$d.form}=d\n{}=h >nmod {}=d => {}=h >dep {}=d\n"
    result = converted(rules, "t.conllu")
    assert run_cli("export", "r.rules", "t.conllu", "-o", "out").status == 0
    clingo = [sys.executable, "-m", "clingo", "out/program.lp", "out/facts.lp", *flags]
    assert applied("-", "t.conllu", stdin=subprocess.run(clingo, capture_output=True, check=False).stdout) == result


BANNER = "clingo version 5.8.0\nReading from program.lp ...\nSolving...\n"
TAG = 'Answer: 1\nren_tag(1,1,"A")\nOptimization: 2\n'
ANSWERS = {
    "the last counts": (
        f'{TAG}Answer: 2 (Time: 0.1s)\nren_tag(1,1,"B")\nOptimization: 1\nOPTIMUM FOUND\n',
        0,
        "le\tB\tB",
    ),
    "enhanced edges go to the stand-in": (
        'Answer: 1\ndel_word(1,4) stand_in(1,4,2) ins_rel(1,3,2,"case") ins_enhanced(1,1,4,"x")\nSATISFIABLE\n',
        0,
        "2:det|2:x",
    ),
    "nothing to do": ("Answer: 1\n\nSATISFIABLE\n", 0, TREEBANK),
    "not known to be best": (f"{TAG}SATISFIABLE\n", 2, "OPTIMUM FOUND"),
    "no answer": ("UNSATISFIABLE\n", 2, "no answer"),
    "cut short": ("Answer: 1\ndel_word(1,1)", 2, "cut short"),
    "no operation": ("Answer: 1\nmatch(1,(1,(2,)))\nSATISFIABLE\n", 2, "not an operation"),
    "no such word": ("Answer: 1\ndel_word(1,9)\nSATISFIABLE\n", 2, "no word 9"),
    "no such sentence": ("Answer: 1\ndel_word(2,1)\nSATISFIABLE\n", 2, "no sentence 2"),
    "a cycle": ('Answer: 1\nins_rel(1,2,1,"p")\nSATISFIABLE\n', 2, "make a cycle"),
}


@pytest.mark.parametrize(("printed", "expected", "said"), ANSWERS.values(), ids=list(ANSWERS))
def test_answers(printed, expected, said):
    status, out, err = run_cli("apply", "-", "t.conllu", stdin=BANNER + printed)
    assert (status, said in out + err) == (expected, True), out + err
