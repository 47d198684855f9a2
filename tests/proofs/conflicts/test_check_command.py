"""`sgp-asp check` on a `.rules` file: exit status, text, JSON and `--corpus`."""

import json
from pathlib import Path

import pytest

from support import conllu, run_cli

MOD = "{}=1 >mod {}=2 => {}=1 >nmod {}=2"
ADJECTIVE = "{}=1 >mod {tag:A}=2 => {}=1 >amod {}=2"
ADVERB = "{}=1 >mod {tag:B}=2 => {}=1 >advmod {}=2"
AGREEING = "{}=1 >mod {tag:N}=2 => {}=1 >nmod {}=2"
UNDECIDED = [r"{word:/(a+)b\1/}=1 => {tag:N}=1", "{word:/a+b/}=1 => {tag:M}=1"]


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(rules, *flags, corpus=()):
        Path("my.rules").write_text("\n".join(rules) + "\n", encoding="utf-8")
        Path("corpus.conllu").write_text(conllu(*corpus), encoding="utf-8")
        return run_cli("check", "my.rules", *flags, *["--corpus", "corpus.conllu"] * bool(corpus))

    return run


STATUSES = {
    "clean": ([MOD, AGREEING], 0, 0),
    "a conflict": ([ADJECTIVE, MOD], 1, 1),
    "undecided": (UNDECIDED, 0, 1),
    "a lint": ([MOD, MOD], 0, 1),
    "bad syntax": (["{}=1 >mod => {}=1"], 2, 2),
}


@pytest.mark.parametrize(("rules", "plain", "strict"), STATUSES.values(), ids=list(STATUSES))
def test_exit_status(check, rules, plain, strict):
    assert [check(rules).status, check(rules, "--format", "json", "--strict").status] == [plain, strict]


def test_a_conflict_shows_both_rules_their_writes_a_tree_and_a_hint(check):
    assert check(["# modifiers", ADJECTIVE, MOD, AGREEING]).out == (
        "my.rules:2: error[C001]: rule 1 and rule 2 can attach one word in different ways\n"
        "   2 | {}=1 >mod {tag:A}=2 => {}=1 >amod {}=2\n"
        "     |                             ^^^^^ attaches word 2 to word 1 as `amod`\n"
        "   3 | {}=1 >mod {}=2 => {}=1 >nmod {}=2\n"
        "     |                        ^^^^^ attaches word 2 to word 1 as `nmod`\n"
        "  = witness:\n"
        "      ┌──  1  w1  _  root  0\n"
        "      └>─ *2  w2  A  mod   1\n"
        "  = hint: keep rule 2 off these words, for example by excluding the tag `A` on its node 2\n"
        "\n"
        "3 rules: 1 conflict.\n"
        "1 harmless overlap (1 full); --overlaps lists every overlap.\n"
    )


SAYINGS = {
    "an attribute": (["{tag:N}=1 => {Case:A}=1", "{}=1 => {Case:_}=1"], "removes the Case of word 1"),
    "a cycle": (["{tag:A}=1 . {tag:B}=2 => {}=2 >x {}=1"], "error[C003]: matches of rule 1 can make a cycle"),
    "a reason": (UNDECIDED, "= reason: the regex /(a+)b\\1/ has a back-reference\n\n2 rules: no conflicts found, 1 un"),
    "a lint": ([MOD, ADJECTIVE], "my.rules:2:1: warning[C013]: rule 2 always loses to rule 1"),
    "a negated test": (["{tag!:N}=1 => {Case:A}=1", "{}=1 => {Case:B}=1"], "by requiring the tag `N` on its node 1"),
    "two rows": (
        ["table t:\n  a x\n  b y\n  a z", "{}=1 >$old {}=2 => {}=1 >$new {}=2 where t($old, $new)"],
        "hint: the rows `a x` and `a z` of table `t` both fit",
    ),
    "a tag that is UPOS too": (["{}=1 => {upos:A}=1", "{tag:N}=1 => {tag:S}=1"], "write `xpos` in rule 2 to"),
    "its own word denied": (["{}=1 >p {}=2 !>p {} => {tag:N}=1"], "hint: a negation also counts the words"),
    "an assumption": (['forbid two "m": {} >c {} >c {}', "{}=1 >c {}=2 => {lemma:$2.form}=1"], "assumes: two."),
}


@pytest.mark.parametrize(("rules", "saying"), SAYINGS.values(), ids=list(SAYINGS))
def test_the_text_says(check, rules, saying):
    assert saying in check(rules).out


def test_overlaps_are_listed_on_request(check):
    line = "full overlap: rule 1 and rule 2 (my.rules:1 and my.rules:2)"
    assert [line in check([MOD, AGREEING], *flags).out for flags in ([], ["--overlaps"])] == [False, True]


def test_conflicts_are_grouped_by_the_rule_to_mend_and_capped(check):
    rules = [f"{{}}=1 >mod {{tag:T{n}}}=2 => {{}}=1 >x {{}}=2" for n in range(12)] + [MOD]
    rules += [f"{{tag:T{n}}}=1 >p{n} {{}}=2 => {{}}=2 >x {{}}=1" for n in range(11)]
    capped, everything = check(rules).out, check(rules, "--all").out
    assert [capped.count("error[C001]"), everything.count("error[C001]")] == [10, 23]
    assert "= likewise: rule 13 and rules 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 and 1 more" in capped.split("\n\n")[0]
    assert "... and 2 more conflicts; --all shows everything" in capped


def test_json(check):
    assert check([ADJECTIVE, MOD, *UNDECIDED, MOD], "--format", "json", "-o", "found.json").out == ""
    found = json.loads(Path("found.json").read_text(encoding="utf-8"))
    assert [(each["rules"], each["kind"]) for each in found["conflicts"]] == [([1, n], "attachment") for n in (2, 5)]
    assert {"rules": [2, 5], "kind": "double"} in found["overlaps"]
    assert [(each["rules"], each["kind"]) for each in found["undecided"]] == [([3, 4], "attribute")]
    assert [(each["rules"], each["code"]) for each in found["lints"]] == [([2, 5], "C012")]
    replayed = run_cli("convert", "my.rules", "-", "--on-conflict", "error", stdin=found["conflicts"][0]["witness"])
    assert replayed.status == 1


def test_a_corpus_counts_and_ranks_conflicts_and_gives_its_shortest_sentence(check):
    rules = [ADJECTIVE, ADVERB, "{}=1 >mod {tag:C}=2 => {}=1 >x {}=2", MOD]
    corpus = ["run/V/0/root fast/B/1/mod now/B/1/mod", "big/A/2/mod dog/C/0/root", "go/V/0/root on/B/1/mod"]
    found = json.loads(check(rules, "--format", "json", corpus=corpus).out)
    assert [(each["rules"], each["occurrences"]) for each in found["conflicts"]] == [
        ([2, 4], 2),
        ([1, 4], 1),
        ([3, 4], 0),
    ]
    assert found["conflicts"][0]["example"]["text"] == conllu(corpus[2])
    text = check(rules, corpus=corpus).out
    assert "= in the corpus: 2 sentences, such as sentence 3 at corpus.conllu:8:" in text
    assert "4 rules: 3 conflicts (2 seen in the corpus of 3 sentences)." in text


UNATTESTED = {
    "a label": (["{}=1 >nsbj {}=2 => {}=1 >x {}=2"], [("label `nsbj`", "did you mean `nsubj`?")]),
    "a tag": (["{tag:NUON|VERB}=1 => {tag:N}=1"], [("tag `NUON`", "did you mean `NOUN`?")]),
    "a regex": (["{tag:/A.*/}=1 => {tag:N}=1", "{tag:/V.*/}=1 => {tag:V}=1"], [("tag `/A.*/`", "")]),
    "a key of a table": (
        ["table t:\n  nsubj a\n  nsubjj b", "{}=1 >$old {}=2 => {}=1 >$new {}=2 where t($old, $new)"],
        [("label `nsubjj`", "did you mean `nsubj`?")],
    ),
    "what an earlier stage writes": (["stage a", "{}=1 => {tag:N}=1", "stage b", "{tag:N}=1 => {tag:M}=1"], []),
}


@pytest.mark.parametrize(("rules", "expected"), UNATTESTED.values(), ids=list(UNATTESTED))
def test_what_the_corpus_never_has(check, rules, expected):
    lints = json.loads(check(rules, "--format", "json", corpus=["dogs/NOUN/2/nsubj bark/VERB/0/root"]).out)["lints"]
    assert [(lint["message"].removeprefix("the corpus never has the "), lint["hint"]) for lint in lints] == expected


def test_a_cycle_of_four_rules_is_found_only_in_a_corpus(check):
    steps = "ab", "bc", "cd", "da"
    rules = [f"{{$}}=0 >{old} {{}}=1 unordered >{new} {{}}=2 => {{}}=2 >x {{}}=1" for old, new in steps]
    text = check(rules, corpus=["r/X/0/root a/X/1/a b/X/1/b c/X/1/c d/X/1/d"]).out
    assert "can make a cycle" in text
    assert "found only in the corpus" in text


def test_a_missing_corpus_is_bad_input(check):
    status, out, err = check([MOD], "--corpus", "nowhere.conllu")
    assert (status, out) == (2, "")
    assert "nowhere.conllu" in err
