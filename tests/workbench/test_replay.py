"""The exported replay.py against `convert`. `RULE_SEEDS=2000` tries more random rule files.

`BARE_PYTHON` names the interpreter of a venv that has nothing but clingo. Without it, this interpreter is run with
all other packages out of its sight.
"""

import gzip
import importlib.util
import os
import random
import runpy
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import sgp_asp
from interpreter import edits, generator
from sgp_asp.api.export import export
from support import ROOT, conllu, run_cli, shared, word_edits

SEEDS = int(os.environ.get("RULE_SEEDS", "40"))
SHIPPED = sorted(path.stem for path in (ROOT / "rules").rglob("*.rules") if path.parent.name in ("rules", path.stem))


@pytest.fixture(scope="module")
def bare_python(tmp_path_factory):
    """The command and its environment."""
    if python := os.environ.get("BARE_PYTHON"):
        return [python, "-I"], None
    folder = tmp_path_factory.mktemp("only-clingo")
    for spec in filter(None, map(importlib.util.find_spec, ("clingo", "_cffi_backend"))):
        path = Path(spec.origin).parent if spec.submodule_search_locations else Path(spec.origin)
        (folder / path.name).symlink_to(path)
    return [sys.executable, "-S"], os.environ | {"PYTHONPATH": str(folder)}


@pytest.fixture(autouse=True)
def no_checker(monkeypatch):
    """The checker's files take the longest to write, and the replay does not read them."""
    monkeypatch.setattr("sgp_asp.proofs.conflicts.export_files", lambda rule_set: {})


@pytest.fixture
def replay(write, capfd):
    """Exports, makes the changes in the rules' programs, and gives the replay's status, output and errors."""

    def run(rules, treebank, *changes):
        done = run_cli("export", write("r.rules", rules), write("in.conllu", treebank), "-o", "out")
        assert done.status == 0, done.err
        for old, new in changes:
            (file,) = (file for file in Path("out").glob("**/rules/*.lp") if old in file.read_text("utf-8"))
            file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
        capfd.readouterr()
        status = runpy.run_path("out/replay.py")["main"](Path("out"))
        return status, *capfd.readouterr()

    return run


def where_they_stop(rules, trees):
    """The sentences that the rules do not change for ever, before and after."""
    rule_set, before, after = sgp_asp.parse_rules(rules), "", ""
    for text in (generator.conllu([tree]) for tree in trees):
        with suppress(sgp_asp.InputError):
            after += sgp_asp.convert(rule_set, text).text
            before += text
    return before, after


def test_the_bare_interpreter_has_no_sgp_asp(bare_python, tmp_path):
    command, env = bare_python
    done = subprocess.run([*command, "-c", "import clingo, sgp_asp"], env=env, cwd=tmp_path, capture_output=True)
    assert b"No module named 'sgp_asp'" in done.stderr


@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_rules_on_real_treebanks(name, bare_python, tmp_path):
    """The last sentences of treebanks in many schemes, so that each rule set finds its own among them."""
    count = int(os.environ.get("REPLAY_SENTENCES", "3"))
    texts = [file.read_bytes() for file in sorted(shared("treebanks").glob("*-dev.conll*"))]
    texts += [gzip.decompress(file.read_bytes()) for file in sorted(shared("pairs").glob("*/test.source.conllu.gz"))]
    treebank = "".join(f"{block}\n\n" for text in texts for block in text.decode().strip().split("\n\n")[-count:])
    treebank += sgp_asp.convert("builtin:ud-to-function-heads", treebank.split("\n\n")[0] + "\n\n").text
    export(f"builtin:{name}", treebank, output=tmp_path)
    command, env = bare_python
    done = subprocess.run([*command, tmp_path / "replay.py"], env=env, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.decode() == sgp_asp.convert(f"builtin:{name}", treebank).text
    assert (done.stdout.decode() != treebank) == bool(sgp_asp.load_rules(f"builtin:{name}").rules)


@pytest.mark.parametrize("seed", range(SEEDS // 10))
def test_random_stages_and_rounds(seed, replay):
    rng = random.Random(seed)
    stages = (f"stage s{at}{rng.choice(['', ' ordered'])}{rng.choice(['', ' repeat 6'])}\n" for at in range(3))
    rules = generator.TABLES + "".join(
        stage + "".join(generator.RuleMaker(rng).rule() for _ in range(rng.randint(1, 3))) for stage in stages
    )
    before, after = where_they_stop(rules, [generator.sentence(rng) for _ in range(10)])
    assert replay(rules, before) == (0, after, ""), rules


@pytest.mark.parametrize("seed", range(SEEDS // 10))
def test_random_rules_of_the_whole_language(seed, replay):
    rng = random.Random(seed)
    rules = edits.rule_file(rng, staged=True)
    before, after = where_they_stop(rules, [edits.sentence(rng) for _ in range(10)])
    assert replay(rules, before)[:2] == (0, after), rules


@pytest.mark.parametrize("seed", range(SEEDS // 10))
def test_random_edits_of_words(seed, replay):
    rng = random.Random(seed)
    rules, treebank = word_edits.rule_file(rng), "".join(word_edits.sentence(rng) for _ in range(12))
    assert replay(rules, treebank) == (0, sgp_asp.convert(rules, treebank).text, ""), rules


def test_the_ten_columns_of_a_replay_are_not_declared_to_be_others(replay):
    plus = "# global.columns = ID FORM HEAD DEPREL MWE\n# sent_id = a\n1\ta\t0\troot\t*\n\n"
    assert replay("{}=a => {form:b}=a\n", plus) == (0, "# sent_id = a\n1\tb\t_\t_\t_\t_\t0\troot\t_\t_\n\n", "")


TWO_WORDS = conllu("a/X/0/root b/A/1/p")
ODD = {
    "no sentence": ("{}=a => {tag:B}=a\n", ""),
    "words with no head": (
        "{form:a}=a => {deprel:x}=a\n{form:b}=b > {}=c => {}=c >y {}=b\n",
        "1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n2\tb\t_\t_\t_\t_\t_\t_\t_\t_\n3\tc\t_\t_\t_\t_\t2\tp\t_\t_\n\n",
    ),
    "the ten columns are declared": (
        "{}=a => {tag:B}=a\n",
        "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC\n" + TWO_WORDS,
    ),
    "eight columns": ("{form:a}=a => {}=a . (+{form:n} <p {}=a)\n", "1\ta\t_\t_\t_\t_\t0\troot\n\n"),
    "awkward characters": (
        "{form:/.+/}=a => {lemma:${a.form}x}=a\n",
        conllu('"\\n/X/0/root %*#z/X/1/p a\0b/X/1/p').replace("#", "\u2028"),
    ),
    "decomposed accents": ("{form:é}=a => {lemma:e}=a\n", conllu("e\u0301/X/0/root")),
    "a whole column and a key that it had": (
        '{}=a => {feats:"A=b"; Case:Acc}=a\n',
        "1\ta\t_\t_\t_\tCase=Acc\t0\troot\t_\t_\n\n",
    ),
    "a value that only a later round has": (
        "stage s repeat\n{form:/(?<stem>.+)s/}=a => {form:$stem}=a\n",
        conllu("asss/X/0/root"),
    ),
}


@pytest.mark.parametrize(("rules", "treebank"), ODD.values(), ids=list(ODD))
def test_odd_cases(rules, treebank, replay):
    assert replay(rules, treebank) == (0, sgp_asp.convert(rules, treebank).text, "")


def second_stage(rule):
    return f"stage one\n{{tag:A}}=a => {{tag:B}}=a\nstage two\n{rule}\n"


def test_an_edited_program_changes_what_later_stages_do(replay):
    rules = second_stage("{tag:C|D}=a => {tag:E}=a")
    assert replay(rules, TWO_WORDS) == (0, conllu("a/X/0/root b/B/1/p"), "")
    assert replay(rules, TWO_WORDS, ('"B"', '"D"')) == (0, conllu("a/X/0/root b/E/1/p"), "")


UNCOVERED = {
    "a regex": ("{tag:/[C-D]/}=a => {tag:E}=a", ('"B"', '"D"'), 'accepts("/[C-D]/","D")'),
    "a regex under a negation": ("{}=a !> {tag:/[C-D]/} => {tag:E}=a", ('"B"', '"D"'), 'accepts("/[C-D]/","D")'),
    "an edited regex": ("{tag:/[C-D]/}=a => {tag:E}=a", ("[C-D]", "[A-D]"), 'accepts("/[A-D]/","B")'),
    "another attribute": ("{lemma:/[C-D]/}=a => {tag:E}=a", ('"lemma"', '"deprel"'), 'accepts("/[C-D]/","p")'),
    "joined text": ("{}=a => {lemma:${a.tag}x}=a", ('"B"', '"D"'), 'joined(("D","x"))'),
    "case": ("{}=a => {lemma:${a.tag|lower}}=a", ('"B"', '"D"'), 'derived("the text in lower case","D")'),
    "a number": ("{}=a => {tag:E}=a where $a.tag > 2", ('"B"', '"3"'), 'derived("group 0 of'),
}


@pytest.mark.parametrize(("rule", "edit", "lookup"), UNCOVERED.values(), ids=list(UNCOVERED))
def test_a_value_that_no_table_covers_is_named(rule, edit, lookup, replay):
    status, _, errors = replay(second_stage(rule), TWO_WORDS, edit)
    assert (status, f"tables.lp does not cover {lookup}" in errors) == (1, True), errors


def test_an_edit_that_makes_a_stage_loop_is_named(replay):
    rules = "stage s repeat 3\n{tag:A}=a => {tag:B}=a\n{tag:B}=a => {tag:C}=a\n"
    status, _, errors = replay(rules, TWO_WORDS, ('"C"', '"A"'))
    assert (status, "still change sentence 1 after 3 rounds" in errors) == (1, True)


@pytest.mark.parametrize("stage", ["", "stage s repeat\n"])
def test_too_many_matches_stop_an_export_with_the_name_of_the_rule(stage, write):
    rules = write("r.rules", stage + "{}=a <> {}=b => {lemma:${a.form}x}=a\n")
    done = run_cli("export", rules, write("in.conllu", TWO_WORDS), "-o", "out", "--max-matches", "1")
    assert (done.status, "error[L001]: rule 1 has too many matches" in done.err) == (2, True), done.err


def test_batches_keep_their_order_and_their_remarks(bare_python, tmp_path):
    rules = 'forbid last "no z": {form:z}\n{tag:A}=a => {tag:B}=a\n'
    treebank = "".join(conllu(f"{form}/A/0/root") for form in (*range(450), "z"))
    export(sgp_asp.parse_rules(rules), treebank, output=tmp_path)
    command, env = bare_python
    done = subprocess.run([*command, tmp_path / "replay.py"], env=env, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "replay: sentence 451 breaks last: no z\n")
    assert done.stdout == treebank.replace("A", "B")


def test_a_broken_forbid_is_named_and_the_replay_goes_on(replay):
    rules = 'forbid no-a "no A": {tag:A}=a\n{tag:A}=a => {tag:B}=a\nstage end\nforbid no-c "no C": {tag:/C+/}\n'
    assert replay(rules, TWO_WORDS) == (0, conllu("a/X/0/root b/B/1/p"), "replay: sentence 1 breaks no-a: no A\n")
