"""`explain`, the report, `eval --source` and `--validate` on rules that edit more than the columns of words."""

import json

import pytest

from support import run_cli

TREEBANK = """\
# sent_id = a
# text = le chant du coq
1	le	le	DET	DET	_	2	det	2:det	_
2	chant	chant	NOUN	NOUN	_	0	root	0:root	_
3	du	de	ADP	ADP	_	4	case	4:case	_
4	coq	coq	NOUN	NOUN	_	2	nmod	2:nmod	_

"""
CONTRACT = "{}=n >case {form:du}=w => token {form:de}=w . (+{form:le; upos:DET} <det {}=n)\n"
DELETE = "{form:le}=x => delete {}=x\n"
RIVALS = "{}=h >nmod {form:coq}=d => {}=h >obl {}=d\n{}=h >nmod {}=d => {}=h >dep {}=d\n"
LATER = f"stage one\n{DELETE}stage two\n{RIVALS}"


@pytest.fixture
def command(tmp_path):
    def run(name, rules, *flags):
        (tmp_path / "r.rules").write_text(rules)
        (tmp_path / "t.conllu").write_text(TREEBANK)
        return run_cli(name, tmp_path / "r.rules", tmp_path / "t.conllu", *flags)

    return run


EXPLAINED = {
    "added word and token": (CONTRACT, [], ["word new1 (le): added", "token 3-4 (du): added", "form du → de"]),
    "deleted word": (DELETE, [], ["word 1 (le): deleted", "→ comment `# text = chant du coq`"]),
    "moved word": ("{form:le}=a .. {form:coq}=n => {}=n . {}=a\n", [], ["word 1 (le): moved after word 4 (coq)"]),
    "merged words": ("{form:du}=a . {}=b => merge {}=a . {}=b\n", [], ["word 4 (coq): deleted", "du → du coq"]),
    "split word": ('{form:chant}=w => split {}=w at "a" >fixed {}\n', [], ["chant → ch", "word new1 (nt): added"]),
    "comment": ("{form:le}=w => {comment.genre:news}=w\n", [], ["comment `# genre = news`: added", "No word changed"]),
    "enhanced edge": ("{}=h >nmod {}=d => {}=h >E:x {}=d\n", [], ["word 4 (coq): deps 2:nmod → 2:nmod|2:x"]),
    "empty node": ("{form:coq}=v => {}=v . +{empty:true; form:e}=e : {}=v >E:x {}=e\n", [], ["word new1 (e): added"]),
    "takes": ("{}=h >nmod {}=d => {}=d takes {} from {}=h\n", [], ["word 1 (le): head 2 → 4"]),
    "later stage": (LATER, [], ["h = word 2 (chant), d = word 4 (coq)", "rule 3 on words 2, 4 conflicts"]),
    "gave way": (f"stage s ordered\n{RIVALS}", [], ["rule 2 on word 2 (chant), word 4 (coq) gave way to rule 1"]),
    "why not": (f"stage s ordered\n{RIVALS}", ["--rule", "2"], ["The stage is ordered: rule 2 on `chant`, `coq`"]),
}


@pytest.mark.parametrize(("rules", "flags", "said"), EXPLAINED.values(), ids=list(EXPLAINED))
def test_explain(command, rules, flags, said):
    status, out, err = command("explain", rules, *flags)
    assert (status, [each for each in said if each not in out]) == (0, []), out + err


def report(command, tmp_path, rules):
    command("convert", rules, "--jobs", "1", "--report", tmp_path / "r.json")
    return json.loads((tmp_path / "r.json").read_text())


def test_a_conflict_of_a_later_stage_has_the_ids_of_the_input(command, tmp_path):
    (note,) = report(command, tmp_path, LATER)["sentences"][0]["notes"]
    assert (note["words"], note["kept"]) == (["2", "4"], [[2, ["2", "4"]]])


def test_renumbering_is_charged_to_no_rule(command, tmp_path):
    assert [written for _, _, written in report(command, tmp_path, DELETE)["sentences"][0]["after"]] == [{}] * 3


def test_a_rule_that_gave_way_has_matched(command, tmp_path):
    rule = report(command, tmp_path, f"stage s ordered\n{RIVALS}")["rules"][1]
    assert [rule[key] for key in ("found", "matches", "lost", "gave_way")] == [1, 0, 0, 1]
    assert "it matched, but gave way" in command("convert", f"stage s ordered\n{RIVALS}", "--jobs", "1").err


def test_eval_charges_words_that_were_renumbered(command, tmp_path):
    confirming = f"stage one\n{CONTRACT}stage two\n{{}}=h >nmod|obl {{}}=d => {{}}=h >nmod {{}}=d\n"
    (tmp_path / "gold.conllu").write_text(command("convert", confirming)[1].replace("5\tdet", "2\tdet"))
    files = tmp_path / "gold.conllu", "--source", tmp_path / "t.conllu", "--rules", tmp_path / "r.rules"
    rules = json.loads(run_cli("eval", *files, "--format", "json")[1])["rules"]
    assert [(rule["rule"], rule["converted"], rule["wrong"]) for rule in rules] == [(1, 1, 1), (2, 1, 0)]


def test_validate_sees_a_comment(command):
    pytest.importorskip("udtools")
    status, _, err = command("convert", "{form:le}=w => {comment.text:other}=w\n", "--validate", "--jobs", "1")
    assert (status, "text-form-mismatch" in err, "rule 1" in err) == (1, True, True), err
