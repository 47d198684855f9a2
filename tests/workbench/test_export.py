"""`sgp-asp export`: what plain clingo makes of the files."""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import sgp_asp
from support import ROOT, conllu, exported, run_cli

ITALIAN = ROOT / "examples" / "italian.rules", ROOT / "examples" / "italian.conllu"
CASES = {
    "regexes": ("{tag:/[X-Z]/}=1 >/p|q/=A {word:/b+/}=2\t{tag:T}=1 >x=A {}=2\n", "a/X/0/root bb/Y/1/q c/Y/1/p"),
    "quotes, backslashes and per cent": (
        '{form:/["%\\\\].*/}=w => {tag:$w.form}=w\n',
        '"/X/0/root \\/X/1/p %*/X/1/p ")./X/1/p',
    ),
    "a table": (
        "table t:\n  p x\n  q y\n{}=1 >$a {}=2 => {}=1 >$b {}=2 where t($a, $b)\n",
        "a/X/0/root b/Y/1/p c/Y/1/q",
    ),
    "negation and order": ("{}=1 !>q {} .. {tag:Z}=2 => {tag:T}=1\n", "a/X/0/root b/Y/1/q c/Z/1/p"),
    "a regex group": ("{form:/(?<stem>.+)ing/}=w => {lemma:${stem}e; Tense:Pres}=w\n", "making/V/0/root"),
    "nearest": ("{}=c nearest $++ {tag:N}=n <cc {} => {}=n >cc {}=c\n", "a/N/0/root b/C/1/cc c/N/1/conj d/N/1/conj"),
    "a whole column that agrees with a write of one key": (
        '{tag:X}=w => {feats:"Case=Acc"}=w\n{tag:X}=w => {Case:Acc; lemma:z}=w\n',
        "a/X/0/root b/Y/1/p",
    ),
    "a cycle": (
        "{}=1 >p {}=2 >p {}=3 => {}=2 >x {}=3\n{}=1 >p {}=2 >p {}=3 => {}=3 >y {}=2\n",
        "a/X/0/r b/Y/1/p c/Y/1/p",
    ),
}


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize(("rules", "sentence"), CASES.values(), ids=list(CASES))
def test_both_forms_give_what_convert_gives(rules, sentence, write):
    given = write("r.rules", rules), write("in.conllu", conllu(sentence))
    assert run_cli("export", *given, "-o", "out").status == 0
    converted = run_cli("convert", *given).out
    assert exported.carried_out(exported.both_forms(Path("out")), conllu(sentence)) == converted != conllu(sentence)


def test_the_files_do_not_depend_on_the_run_and_work_on_the_command_line(tmp_path):
    for seed in "12":
        command = [sys.executable, "-m", "sgp_asp", "export", *ITALIAN, "-o", tmp_path / seed]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True, capture_output=True)
    assert files(tmp_path / "1") == files(tmp_path / "2")
    command = [sys.executable, "-m", "clingo", tmp_path / "1" / "program.lp", tmp_path / "1" / "facts.lp"]
    assert 'ins_rel(1,2,3,"subj")' in subprocess.run(command, capture_output=True, text=True).stdout


def test_each_program_shows_its_source(write):
    rule = '"{}=1 >p=A {}=2"\t"{}=1 >x=A {}=2"'
    run_cli("export", write("r.rules", f"# first\n{rule}\n"), "-o", "out")
    for name in ("rules/1.lp", "program.lp"):
        assert f"rule 1, r.rules:2\n%     {rule}\n" in Path("out", name).read_text()


def test_an_earlier_export_goes_and_other_files_stay(write):
    run_cli("export", *ITALIAN, "-o", "out")
    write("out/rules/mine.lp", "mine.")
    run_cli("export", write("r.rules", "{tag:A}=1\t{tag:B}=1\n"), "-o", "out")
    assert sorted(files("out/rules")) == ["1.lp", "mine.lp"]
    assert "facts.lp" not in files("out")


def test_a_file_of_the_users_is_not_overwritten(write):
    write("out/program.lp", "mine.")
    assert run_cli("export", *ITALIAN, "-o", "out").status == 2
    assert files("out") == {"program.lp": b"mine."}


STEPS = {
    "r.rules": "stage one\n{tag:A}=1 => {tag:B}=1\nstage two\n{tag:B}=1 => {tag:C}=1\n",
    "r.ini": "xpos=/A/\tnone\t#1:xpos=B\nxpos=/B/\tnone\t#1:xpos=C\n",
    "r.grs": "package one { rule r { pattern { X[xpos=A] } commands { X.xpos = B } } }\n"
    "package two { rule r { pattern { X[xpos=B] } commands { X.xpos = C } } }\n"
    "strat main { Seq(Onf(one), Onf(two)) }\n",
}


@pytest.mark.parametrize("name", STEPS)
def test_a_later_step_is_exported_with_the_result_of_the_one_before(name, write):
    treebank = write("in.conllu", conllu("a/X/0/root b/A/1/p"))
    assert run_cli("export", write(name, STEPS[name]), treebank, "-o", "out").status == 0
    _, second = sorted(Path("out/steps").iterdir())
    (atom,) = exported.both_forms(second)
    assert atom == (("ren_tag", 1, 2, "C") if name == "r.rules" else ("match", 1, (2, (2,))))


def test_the_advice_can_be_pasted_into_a_shell(write):
    rules, treebank = write("r.rules", "{}=1 => {tag:N}=1\n"), write("in.conllu", conllu("a/X/0/root"))
    assert run_cli("export", rules, treebank, "-o", "my audit").err.endswith(
        "clingo 'my audit/program.lp' 'my audit/facts.lp'\n"
    )


ADVICE = {
    "stages": ("r.rules", STEPS["r.rules"], "2 rules exported; run it with: python out/replay.py\n"),
    "rounds": (
        "r.rules",
        "stage s repeat\n{tag:A}=1 => {tag:B}=1\n",
        "1 rule exported; run it with: python out/replay.py\n",
    ),
    "DepEdit": (
        "r.ini",
        STEPS["r.ini"],
        "2 rules exported; the programs show where they match, and do not convert: see out/README.txt\n",
    ),
}


@pytest.mark.parametrize(("name", "rules", "advice"), ADVICE.values(), ids=list(ADVICE))
def test_plain_clingo_is_not_advised_where_it_is_not_the_whole_conversion(name, rules, advice, write):
    assert run_cli("export", write(name, rules), write("in.conllu", conllu("a/A/0/root")), "-o", "out").err == advice
    assert Path("out/replay.py").exists() == (name == "r.rules")
    assert ("MATCHING ALONE" in Path("out/README.txt").read_text()) == (name == "r.ini")


def test_the_folder_names_the_version_and_the_digests(write):
    rules = write("r.rules", 'table t from "t.tsv"\n{tag:@t}=1 => {tag:B}=1\n')
    given = rules, write("t.tsv", "A\n"), write("in.conllu", conllu("a/A/0/root"))
    assert run_cli("export", rules, given[2], "-o", "out").status == 0
    readme = Path("out/README.txt").read_text()
    assert f"sgp-asp {sgp_asp.__version__}" in readme
    for file in map(Path, given):
        assert f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" in readme


@pytest.mark.parametrize(("tag", "verdict"), [("A", "UNSATISFIABLE"), ("X", "SATISFIABLE")])
def test_a_forbid_is_an_integrity_constraint(tag, verdict, write):
    rules = write("r.rules", 'forbid no-a "no A": {tag:A}=a\n')
    assert run_cli("export", rules, write("in.conllu", conllu(f"a/{tag}/0/root")), "-o", "out").status == 0
    command = [sys.executable, "-m", "clingo", "out/forbid/1-no-a.lp", "out/facts.lp"]
    assert verdict in subprocess.run(command, capture_output=True, text=True).stdout.split()


def test_helpers_and_variables_are_named_for_what_they_mean(write):
    run_cli("export", write("r.rules", "{upos:ADJ|ADV}=v !>obj {} >nsubj {form:/x+/} => {tag:N}=v\n"), "-o", "out")
    program = Path("out/rules/1.lp").read_text()
    assert {"Upos_of_v", "Nsubj_of_v", "Form_of_nsubj_of_v", "rule1_v_has_obj"} <= set(re.findall(r"\w+", program))
    assert 'rule1_choice_of_upos_of_v("ADJ"; "ADV").' in program
