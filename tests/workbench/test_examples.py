"""`test`: the notation of examples, and what makes one fail."""

import pytest

from sgp_asp.diagnostics import Source, Span
from sgp_asp.dialects import builtin_files
from sgp_asp.workbench.examples.notation import items, sentence_rows
from support import conllu, run_cli

NOTATION = {
    "tags and lemma": ("a/X b/U/X/bee c", ["a a X X _ _ _", "b bee U X _ _ _", "c c _ _ _ _ _"]),
    "root is inferred": ("a b p(b, a)", ["a a _ _ _ 2 p", "b b _ _ _ 0 root"]),
    "partial tree": ("a b c p(1, 2)", ["a a _ _ _ _ _", "b b _ _ _ 1 p", "c c _ _ _ _ _"]),
    "same form twice": ("a a p:q(a-2,a-1) top(ROOT, 2)", ["a a _ _ _ 2 p:q", "a a _ _ _ 0 top"]),
    "features": ("a/X{Number[psor]=Sing|Case=Acc,Dat|lemma=b}", ["a b X X Case=Acc,Dat|Number[psor]=Sing _ _"]),
    "punctuation": ("(/P ,/P )/P p(,, () p(,, ))", ["( ( P P _ 2 p", ", , P P _ 0 root", ") ) P P _ 2 p"]),
    "escapes": (r"1\/2/P+D \{/X", ["1/2 1/2 P+D P+D _ _ _", "{ { X X _ _ _"]),
}


@pytest.mark.parametrize(("written", "rows"), NOTATION.values(), ids=list(NOTATION))
def test_notation(written, rows):
    parsed = sentence_rows(list(items([Span(Source("x", written), 0, len(written))])))
    assert [" ".join(row[1:8]) for row in parsed] == rows


RULES = "{}=1 >subj {}=2 => {}=1 >nsubj {}=2\n\n{tag:n}=1 => {tag:N}=1\n"
EXAMPLE = "# example: Dogs/n bark/V subj(bark, Dogs)\n"
VERDICTS = {
    "holds": (f"{EXAMPLE}# gives: nsubj(bark, Dogs)\n", None),
    "the rule's firing alone": (EXAMPLE, None),
    "wrong label": (f"{EXAMPLE}# gives: obj(bark, Dogs)\n", "word 1 (Dogs) is nsubj of 2 (bark), not obj of 2 (bark)"),
    "wrong tag": (f"{EXAMPLE}# gives: Dogs/NOUN\n", "word 1 (Dogs) has upos N, not NOUN"),
    "missing feature": (f"{EXAMPLE}# gives: Dogs{{Case=Nom}}\n", "has feats _, not Case=Nom"),
    "only, complete": (f"{EXAMPLE}# gives only: nsubj(bark, Dogs)\n#     Dogs/N\n", None),
    "only, incomplete": (f"{EXAMPLE}# gives only: nsubj(bark, Dogs)\n", "has upos N, not n"),
    "denied edge absent": (f"{EXAMPLE}# gives: !subj(bark, Dogs)\n", None),
    "denied edge present": (f"{EXAMPLE}# gives: !nsubj(bark, Dogs)\n", "the result has nsubj(bark, Dogs)"),
    "unattached": (f"{EXAMPLE}# gives: _(_, Dogs)\n", "not unattached"),
    "no change": ("# example: go/V\n# gives: no change\n\n", None),
    "unexpected change": ("# example: Dogs/n\n# gives: no change\n\n", "has upos N, not n"),
    "another rule did it": ("# example: Dogs/n\n# gives: Dogs/N\n", "rule 1 did not fire"),
    "says why not": ("# example: a b sbj(a, b)\n", "has label sbj, not subj"),
    "counterexample": ("# counterexample: Dogs/n bark/V obj(bark, Dogs)\n", None),
    "counterexample fires": (EXAMPLE.replace("example", "counterexample"), "rule 1 fired"),
    "prose is no continuation": (f"{EXAMPLE}# gives: Dogs/N\n# Subjects (all of them) get a new label.\n", None),
    "the input is no tree": ("# example: a b p(a, b) p(b, a)\n", "cycle"),
}


@pytest.mark.parametrize(("comments", "problem"), VERDICTS.values(), ids=list(VERDICTS))
def test_verdicts(run, comments, problem):
    status, out, _ = run("test", ("rules", comments + RULES))
    assert status == (1 if problem else 0)
    assert (problem or "1 example: 1 passed, 0 failed") in out
    assert ("r.rules:1: FAILED" in out) == bool(problem)


MISTAKES = {
    "unknown word": (f"{EXAMPLE}# gives: nsubj(bark, dogs)\n", "r.rules:2:10: error[B011]", "did you mean `Dogs`?"),
    "ambiguous word": ("# example: a a p(a, 2)\n", "r.rules:1:16: error[B011]", "write a-1 or a-2"),
    "open edge": ("# example: a b p(a b)\n", "r.rules:1:16: error[B010]", "label(head, dependent)"),
    "two heads": ("# example: a b c p(a, b) p(c, b)\n", "error[B011]", "already has a head"),
    "result alone": ("# gives: a/X\n", "r.rules:1:3: error[B012]", "has no example"),
    "tests nothing": (f"{EXAMPLE}\n", "error[B012]", "beside no rule"),
    "prose as result": (f"{EXAMPLE}# gives: Dogs\n", "error[B012]", "says nothing"),
    "no examples": ("", "error[B013]", "r.before.conllu"),
}


@pytest.mark.parametrize(("comments", "lead", "hint"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistakes_are_located(run, comments, lead, hint):
    status, _, err = run("test", ("rules", comments + RULES))
    assert (status, lead in err, hint in err) == (2, True, True), err


PLACES = {
    "below a rule": ("rules", "{tag:v}=1 => {tag:V}=1\n\n{tag:n}=1 => {tag:N}=1\n# example: a/v\n"),
    "depedit": ("ini", "xpos=/v/\tnone\t#1:xpos=V\n; example: a/v\nxpos=/n/\tnone\t#1:xpos=N\n"),
    "inside a grew rule": (
        "grs",
        "rule v { pattern { X [upos=v] } commands { X.upos = V } }\n"
        "rule n {\n  % example: a/v\n  pattern { X [upos=n] } commands { X.upos = N } }\n"
        "strat main { Onf(Alt(v, n)) }\n",
    ),
}


@pytest.mark.parametrize("rules", PLACES.values(), ids=list(PLACES))
def test_an_example_belongs_to_the_rule_that_it_touches(run, rules):
    assert "FAILED example of rule 2" in run("test", rules).out
    assert run("test", (rules[0], rules[1].replace("a/v", "a/n"))).status == 0


def test_examples_of_included_files_run(run, tmp_path):
    (tmp_path / "part.rules").write_text("# example: a/v\n{tag:n}=1 => {tag:N}=1\n")
    assert "part.rules:1: FAILED" in run("test", ("rules", 'include "part.rules"\n')).out


def test_an_example_that_loops_does_not_hide_the_others(run):
    loop = "stage s repeat\n# example: x/a\n{tag:a}=1 => {tag:b}=1\n{tag:b}=1 => {tag:a}=1\n"
    out = run("test", ("rules", f"{loop}# example: x/n\n{{tag:n}}=1 => {{tag:N}}=1\n")).out
    assert "never stop" in out
    assert "2 examples: 1 passed, 1 failed" in out


def test_a_pair_of_treebanks_is_shown_as_two_trees(run, tmp_path):
    (tmp_path / "r.before.conllu").write_text(conllu("a/n/0/root", "a/V/2/subj b/V/0/root"))
    (tmp_path / "r.after.conllu").write_text(conllu("a/N/0/root", "a/V/0/root b/V/1/obj"))
    status, out, _ = run("test", ("rules", RULES))
    assert status == 1
    assert out.splitlines()[0] == "r.before.conllu:3: FAILED example"
    assert out.splitlines()[3:9] == [
        "  expected:",
        "    ┌── *1  a  V  root  0",
        "    └>─ *2  b  V  obj   1",
        "  got:",
        "    ┌>─ *1  a  V  nsubj  2",
        "    └── *2  b  V  root   0",
    ]


def test_a_pair_of_treebanks_must_be_whole(run, tmp_path):
    (tmp_path / "r.before.conllu").write_text(conllu("a/n/0/root", "b/n/0/root"))
    assert "r.after.conllu: error[B012]: this half of the examples is missing" in run("test", ("rules", RULES)).err
    (tmp_path / "r.after.conllu").write_text(conllu("a/N/0/root"))
    err = run("test", ("rules", RULES)).err
    assert err.startswith("r.before.conllu:3:")
    assert "r.after.conllu ends before this sentence" in err


@pytest.mark.parametrize("name", builtin_files())
def test_every_shipped_rule_set_passes_its_examples(name):
    status, out, err = run_cli("test", f"builtin:{name}")
    assert status == 0, out + err
