"""`learn` and `pick` on a made-up language, whose two schemes differ in known ways."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

import sgp_asp
from sgp_asp import learn, pick
from support import conllu, run_cli


def sentence(rng, number):
    """In the source a preposition heads its noun, and `mod` is any modifier. In the gold, neither is so."""
    words = []

    def add(form, tags, source, gold):
        words.append([f"{form}{rng.randrange(30)}", tags, source, gold])
        return len(words)

    def noun(source, gold):
        adjective = rng.random() < 0.5
        if adjective:
            add("big", ("A", "ADJ"), (len(words) + 2, "mod"), (len(words) + 2, "amod"))
        return add("dog", ("N", "NOUN"), source, gold)

    subject = noun(None, None)
    verb = add("runs", ("V", "VERB"), (0, "root"), (0, "root"))
    words[subject - 1][2:] = (verb, "subj"), (verb, "nsubj")
    if rng.random() < 0.4:
        add("fast", ("R", "ADV"), (verb, "mod"), (verb, "advmod"))
    for _ in range(rng.randrange(3)):
        head, label = rng.choice([(verb, "obl"), (subject, "nmod")])
        preposition = add("in", ("P", "ADP"), (head, "mod"), None)
        words[preposition - 1][3] = (noun((preposition, "pobj"), (head, label)), "case")
    lines = (
        " ".join(f"{word[0]}/{word[1][side]}/{word[2 + side][0]}/{word[2 + side][1]}" for word in words)
        for side in (0, 1)
    )
    return [f"# sent_id = s{number}\n" + conllu(line) for line in lines]


RNG = random.Random(1)
SOURCE, GOLD = zip(*(sentence(RNG, number) for number in range(1, 81)), strict=True)
WHOLE, SAMPLE = "".join(SOURCE), "".join(GOLD[:40])


@pytest.fixture(scope="module")
def learnt():
    return learn(WHOLE, SAMPLE)


def test_the_rules_convert_unseen_sentences(learnt):
    assert sgp_asp.convert(learnt.text, WHOLE).text == "".join(GOLD)
    assert (learnt.sentences, learnt.las, learnt.cross_validated_las) == (40, 100, 100)
    assert learnt.las_before < 30
    assert learnt.errors == learnt.contradictions == learnt.unpaired == ()


def test_each_rule_has_a_name_its_support_and_an_example_that_passes(learnt, tmp_path):
    (tmp_path / "a.rules").write_text(learnt.text, encoding="utf-8")
    status, out, _ = run_cli("test", tmp_path / "a.rules")
    assert (status, learnt.text.count("\nrule "), learnt.text.count("# support:")) == (0, learnt.rules, learnt.rules)
    assert f"{learnt.rules} passed" in out
    assert f"# support: {SAMPLE.count('case')}, errors: 0" in learnt.text.split("rule invert-pobj-as-case:")[0]


def test_the_command_writes_a_file_that_passes_check(learnt, write):
    status, out, err = run_cli("learn", write("a.conllu", WHOLE), write("b.conllu", SAMPLE), "-o", "a.rules")
    assert (status, out, Path("a.rules").read_text(encoding="utf-8")) == (0, "", learnt.text)
    assert "LAS to expect on others: 100.0" in err
    status, out, err = run_cli("check", "a.rules", "--strict")
    assert (status, out.partition(" Proved")[0], err) == (0, f"{learnt.rules} rules: no conflicts.", "")


REFUSALS = {
    "no gold": (["a.conllu"], "B050"),
    "over the gold": (["a.conllu", "b.conllu", "-o", "b.conllu"], "U003"),
    "over the given rules": (["a.conllu", "b.conllu", "--from", "my.rules", "-o", "my.rules"], "U003"),
    "rules of another tool": (["a.conllu", "b.conllu", "--from", "my.ini"], "B051"),
    "one fold": (["a.conllu", "b.conllu", "--folds", "1"], "B051"),
    "standard input twice": (["-", "-"], "B051"),
    "a limit": (["a.conllu", "b.conllu", "--max-sentence-length", "2"], "L001"),
}


@pytest.mark.parametrize(("arguments", "code"), REFUSALS.values(), ids=list(REFUSALS))
def test_refusals(arguments, code, write):
    write("a.conllu", SOURCE[0]), write("b.conllu", GOLD[0]), write("my.rules", "{}=a => {upos:X}=a\n")
    status, out, err = run_cli("learn", *arguments)
    assert (status, out, f"error[{code}]" in err) == (2, "", True), err


def test_another_run_writes_the_same_file(learnt):
    script = "import json, sys; from sgp_asp import learn; print(learn(*json.load(sys.stdin)).text)"
    given, environment = json.dumps([WHOLE, SAMPLE]), os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.run([sys.executable, "-c", script], input=given, env=environment, text=True, capture_output=True)
    assert other.stdout == learnt.text + "\n"


@pytest.mark.parametrize("limit", [1, 2, 3, 5])
def test_max_rules_is_kept(limit):
    short = learn(WHOLE, SAMPLE, max_rules=limit, folds=0)
    assert 0 < short.text.count("\nrule ") == short.rules <= limit
    assert short.las > short.las_before


def test_a_slip_in_the_gold_is_pointed_out():
    slipped = "".join([*GOLD[:6], GOLD[6].replace("nsubj", "obj"), *GOLD[7:40]])
    found = learn(WHOLE, slipped)
    (slip,) = found.contradictions
    assert (slip.title, slip.given, slip.gold, slip.support) == ("sentence 7 (s7)", "nsubj", "obj", 39)
    assert "\tobj\t" in slipped.split("\n")[slip.place.line - 1]
    assert [each[:4] for each in found.errors] == [("obj", "nsubj", False, 1)]


def test_a_lone_slip_is_listed_before_what_the_gold_does_twice():
    def with_label(number, old, new):
        return GOLD[number].replace(f"\t{old}\t", f"\t{new}\t", 1)

    # The same source sentence is also annotated in the usual way, so that no rule can explain the difference.
    number = next(number for number, text in enumerate(GOLD) if "\tadvmod\t" in text)
    twice, once = with_label(number, "nsubj", "obj"), with_label(number, "advmod", "dep")
    found = learn(WHOLE, SAMPLE + GOLD[number] * 3 + twice * 2 + once, folds=0)
    assert [each.gold for each in found.contradictions] == ["dep", "obj", "obj"]


def test_the_cross_validation_of_a_large_sample_ends_early():
    told, slipped = [], GOLD[0].replace("nsubj", "obj")
    gold = GOLD[1] * 3 + slipped + "".join(GOLD[1:]) * 36
    found = learn(WHOLE, gold, progress=lambda what, *_: told.append(what))
    assert (found.words > 15_000, told.count("cross-validating")) == (True, 1)
    (mistake,) = found.errors
    assert "\tobj\t" in gold.split("\n")[mistake.place.line - 1]


def test_a_guess_without_support_says_why_it_is_there(learnt):
    assert learnt.text.count("# support: 0,") == learnt.text.count("# A guess for words")


def test_given_rules_stay_and_the_rest_is_learnt():
    mine = "# Mine.\nstage labels\nrule map-labels:\n    {}=h >pobj {}=n => {}=n >case {}=h\n"
    found = learn(WHOLE, SAMPLE, from_rules=mine, folds=0)
    assert found.text.startswith(mine)
    assert "invert" not in found.text
    assert found.text.count("# example:") == found.rules
    assert sgp_asp.convert(found.text, WHOLE).text == "".join(GOLD)


def without_ids(text):
    return "".join(line for line in text.splitlines(keepends=True) if not line.startswith("#"))


OTHER = conllu("no/X/0/root such/X/1/dep words/X/1/dep")
PAIRINGS = {
    "a part, in another order": (GOLD[9] + GOLD[2], 2, []),
    "by text": (without_ids(GOLD[9] + GOLD[2]), 2, []),
    "IDs given anew": (GOLD[9].replace("s10\n", "s1\n"), 1, []),
    "by ID, with a word respelled": (GOLD[9].replace("runs", "ran"), 1, []),
    "not in the source": (GOLD[0] + OTHER, 1, ["sentence 2"]),
    "the ID of another sentence": (GOLD[0] + "# sent_id = s2\n" + OTHER, 1, ["sentence 2 (s2)"]),
    "a cycle": (GOLD[0] + GOLD[1].replace("\t0\troot", "\t1\troot"), 1, ["sentence 2 (s2)"]),
}


@pytest.mark.parametrize(("gold", "paired", "unpaired"), PAIRINGS.values(), ids=list(PAIRINGS))
def test_pairing(gold, paired, unpaired):
    found = learn(WHOLE, gold)
    assert (found.sentences, [each.title for each in found.unpaired]) == (paired, unpaired)


@pytest.mark.parametrize("gold", ["", OTHER], ids=["empty", "unrelated"])
def test_nothing_to_learn_from_is_an_error(gold):
    with pytest.raises(sgp_asp.InputError, match=r"no (gold )?sentence"):
        learn(WHOLE, gold)


def test_progress_runs_to_its_end():
    told = []
    learn(WHOLE, "".join(GOLD[:6]), progress=lambda _, done, total: told.append((done, total)))
    assert told == [(done, 6) for done in range(7)]


WORDS = {
    "a separator": (
        "go/V/0/root in_spite_of/P/1/mod",
        conllu("go/V/0/root in/P/1/mod spite/P/2/fixed of/P/2/fixed"),
        'split {}=word at "_" >fixed {upos:P}',
    ),
    "a multiword token": (
        "zum/P/2/case Haus/N/0/root",
        "1-2\tzum" + "\t_" * 8 + "\n" + conllu("zu/P/3/case dem/D/3/det Haus/N/0/root"),
        "zum  P  zu  zu  P  dem  dem  D  det",
    ),
    "a form with a space": (
        "go/V/0/root 5/N/1/obj 000/N/2/dep",
        conllu("go/V/0/root 5~000/N/1/obj").replace("~", " "),
        'merge {form:${word.form}" "${next.form}}=word',
    ),
    "two words that become one": (
        "go/V/0/root do/V/1/aux n't/R/2/neg",
        conllu("go/V/0/root don't/V/1/aux"),
        "{form!:n't}=word . {form:n't}=next\n    => merge {form:${word.form}${next.form}}=word . {}=next",
    ),
}


@pytest.mark.parametrize(("source", "gold", "rule"), WORDS.values(), ids=list(WORDS))
def test_words_that_are_regularly_split_or_merged(source, gold, rule):
    found = learn(conllu(source) * 3, gold * 3, folds=0)
    assert rule in found.text
    assert "# gives words:" in found.text and sgp_asp.run_examples(found.text).passed
    assert sgp_asp.convert(found.text, conllu(source)).text.count("\n") == gold.count("\n")
    assert (found.las, found.rules, "# support: 3, errors: 0" in found.text) == (100, 1, True)


def test_an_inversion_whose_words_differ_in_tag_needs_no_guard(write):
    others = conllu("a/N/0/root b/N/1/mod") + conllu("a/C/0/root b/A/1/mod")
    source, gold = conllu("a/C/0/root b/N/1/mod"), conllu("a/C/2/num b/N/0/root")
    found = learn((source + others) * 9, (gold + others) * 9, folds=0)
    assert "{upos:C}=head nearest >mod {}=word : {upos:N}=word\n" in found.text, found.text
    assert run_cli("check", write("a.rules", found.text), "--strict")[0] == 0


def test_brackets_go_to_what_they_enclose_also_those_that_the_sample_lacks():
    def pair(opening, closing):
        words = "dogs/N/0/root {}/S/{}/p very/R/4/mod big/A/1/mod {}/S/{}/p"
        return [conllu(words.format(opening, head, closing, head)) for head in (1, 4)]

    found, (source, gold) = learn(*pair("(", ")"), folds=0), pair("[", "]")
    assert "rule attach-opening-bracket:" in found.text
    assert sgp_asp.convert(found.text, source).text == gold


def test_pick_prefers_what_is_new_and_leaves_out_what_is_done(learnt):
    new = conllu("dog/N/2/subj eats/V/0/root fish/N/2/obj and/C/3/coord meat/N/4/conj")
    picked = pick(WHOLE + new + new, 3, from_rules=learnt.text, gold=SAMPLE)
    assert picked.numbers[0] == 81
    assert len(set(picked.numbers)) == 3
    assert all(40 < number < 82 for number in picked.numbers)
    assert picked.text.endswith("".join(GOLD[number - 1] for number in picked.numbers[1:]))


def test_pick_needs_no_rules_and_stops_at_the_end_of_the_source():
    picked = pick("".join(SOURCE[:4]), 10)
    assert picked.text == "".join(SOURCE[number - 1] for number in picked.numbers)
    assert sorted(picked.numbers) == [1, 2, 3, 4]
