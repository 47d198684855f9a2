"""`explain` in all three rule languages."""

import pytest

from support import conllu

DOGS = "the/DT/3/det old/JJ/3/amod dogs/NNS/4/nsubj bark/VB/0/root"


def semgrex(search, rest=""):
    return "rules", f"{search} => {{tag:X}}=1 {rest}\n"


def grew(request, strategy="Onf(r)"):
    return "grs", f"rule r {{ {request} commands {{ X.upos = Z }} }}\nstrat main {{ {strategy} }}\n"


WHY_NOT = {
    "tag": (semgrex("{tag:NN}=1 >det {}"), ["word 3 has tag NNS, not NN"]),
    "mistyped label": (semgrex("{}=1 >amd {}"), ["the edge from word 3 to word 2 has label amod, not amd"]),
    "two faults": (
        semgrex("{tag:VB}=1 >nsbj {word:dog}"),
        ["the edge from word 4 to word 3 has label nsubj, not nsbj", "word 3 has word dogs, not dog"],
    ),
    "missing feature": (semgrex("{tag:NNS;Number:Plur}=1"), ["word 3 has no Number (the rule asks for Plur)"]),
    "sibling order": (semgrex("{tag:NNS}=1 >amod {tag:JJ} >det {tag:DT}"), ["word 2 does not come before word 1"]),
    "no edge": (
        semgrex("{tag:VB;word:bark}=1 > {tag:DT;word:the}"),
        ["there is no edge from word 4 to word 1, which depends on word 3"],
    ),
    "negation": (
        semgrex("{tag:NNS;word:dogs}=1 !>det {}"),
        ["the negative condition `!>det {}` blocks the match, because of word 1"],
    ),
    "ancestor": (semgrex("{tag:JJ;word:old}=1 >> {tag:DT;word:the}"), ["word 1 is not below word 2"]),
    "depedit field": (("ini", "xpos=/NN/;func=/det/\t#1>#2\t#1:lemma=x\n"), ["word 3 has xpos NNS, not NN"]),
    "depedit distance": (
        ("ini", "xpos=/DT/&form=/the/;xpos=/NNS/&form=/dogs/\t#1.#2\t#1:lemma=x\n"),
        ["word 1 does not come right before word 3"],
    ),
    "grew feature": (grew("pattern { X [upos=NN]; X -[det]-> Y }"), ["word 3 has upos NNS, not NN"]),
    "grew label": (grew("pattern { X -[nsbj]-> Y }"), ["the edge from word 4 to word 3 has label nsubj, not nsbj"]),
    "grew comparison": (
        grew("pattern { X [upos=NNS]; X -[det]-> Y; X.lemma = Y.lemma }"),
        ["the rule needs the lemma of word 3 (dogs) = the lemma of word 1 (the)"],
    ),
}


@pytest.mark.parametrize(("rules", "reasons"), WHY_NOT.values(), ids=list(WHY_NOT))
def test_the_nearest_match_names_what_fails(run, rules, reasons):
    status, out, _ = run("explain", rules, [DOGS], "--rule", "1")
    assert status == 0
    assert sorted(line[4:] for line in out.splitlines() if line.startswith("  - ")) == sorted(reasons)


CIRCUMSTANCES = {
    "lost a conflict": (("rules", "{tag:JJ}=1 => {tag:A}=1\n{tag:JJ}=1 => {tag:B}=1\n"), "2", "Dropped: rule 2"),
    "earlier stage": (
        ("rules", "stage a\n{tag:JJ}=1 => {tag:A}=1\nstage b\n{tag:JJ}=1 => {tag:B}=1\n"),
        "2",
        "It does match the input, but rule 1 changed that",
    ),
    "earlier rule": (
        ("ini", "xpos=/JJ/\tnone\t#1:xpos=JJR\nxpos=/JJ/\tnone\t#1:lemma=x\n"),
        "2",
        "word 2 has xpos JJR, not JJ",
    ),
    "earlier package": (
        (
            "grs",
            "rule q { pattern { X [upos=JJ] } commands { X.upos = A } }\n"
            + grew("pattern { X [upos=JJ] }", "Seq(Onf(q), Onf(r))")[1],
        ),
        "r",
        "It does match the input, but rule 1 (q) changed that",
    ),
    "another rule of the package": (
        (
            "grs",
            grew("pattern { X [upos=JJ] }", "Onf(Alt(q, r))")[1]
            + "rule q { pattern { X [upos=JJ] } commands { X.upos = A } }",
        ),
        "r",
        "the sentence was changed by rule 2 (q)",
    ),
    "later rule": (("ini", "xpos=/A/\tnone\t#1:lemma=x\nxpos=/JJ/\tnone\t#1:xpos=A\n"), "1", "its turn too early"),
    "hidden field": (
        ("ini", "xpos=/JJ/\tnone\t#1:storage=seen\nstorage=/sen/\tnone\t#1:lemma=x\n"),
        "2",
        "word 2 has storage seen, not sen",
    ),
    "after last": (("ini", "xpos=/JJ/\tnone\tlast\nxpos=/DT/\tnone\t#1:lemma=x\n"), "2", "It never had a turn"),
    "outside the strategy": (
        (
            "grs",
            "rule q { pattern { X [upos=JJ] } commands { X.upos = A } }\n"
            + grew("pattern { X [upos=DT] }", "Onf(q)")[1],
        ),
        "r",
        "It never had a turn",
    ),
}


@pytest.mark.parametrize(("rules", "rule", "said"), CIRCUMSTANCES.values(), ids=list(CIRCUMSTANCES))
def test_a_rule_is_judged_on_what_it_really_saw(run, rules, rule, said):
    assert said in run("explain", rules, [DOGS], "--rule", rule).out


STEPS = {
    "semgrex": (
        ("rules", "{}=1 >det {}=2 => {}=2 >np {}=1\n{tag:JJ}=1 => {tag:A}=1\n"),
        ["Step 1 of 1 (2 matches at once)", "word 1 (the): head 3 → 4, deprel det → nsubj", "rule 2 at r.rules:2"],
    ),
    "depedit": (
        ("ini", "xpos=/JJ/\tnone\t#1:xpos=A\nxpos=/A/\tnone\t#1:xpos=B\n"),
        ["Step 1 of 2", "match: #1 = word 2 (old)", "xpos JJ → A", "Step 2 of 2", "xpos A → B"],
    ),
    "grew": (
        ("grs", "rule drop { pattern { X [upos=JJ] } commands { del_node X } }\nstrat main { Onf(drop) }"),
        ["rule 1 (drop) at r.grs:1", "word 2 (old): deleted", "After"],
    ),
    "words keep their IDs while others come and go": (
        (
            "grs",
            "rule add { pattern { X [upos=DT] } commands { add_node N :< X; N.upos = T } }\n"
            "rule move { pattern { N [upos=T]; e: H -[amod]-> D } commands { del_edge e; add_edge N -[x]-> D } }\n"
            "rule drop { pattern { N [upos=T] } commands { del_node N } }\nstrat main { Seq(add, move, drop) }",
        ),
        ["word new1: added", "H = word 3 (dogs)", "word 2 (old): head 3 → new1", "word new1: deleted"],
    ),
}


@pytest.mark.parametrize(("rules", "pieces"), STEPS.values(), ids=list(STEPS))
def test_steps_come_in_order(run, rules, pieces):
    out = run("explain", rules, [DOGS]).out
    positions = [out.index(piece) for piece in pieces]
    assert positions == sorted(positions)


def test_a_rule_that_fired_is_shown_alone(run):
    out = run("explain", STEPS["depedit"][0], [DOGS], "--rule", "2").out
    assert ("A → B" in out, "JJ → A" in out, "did not fire" in out) == (True, False, False)


def test_a_loop_shows_its_last_steps_and_then_the_error(run):
    rules = "rules", "stage s repeat\n{tag:JJ}=1 => {tag:A}=1\n{tag:A}=1 => {tag:JJ}=1\n"
    status, out, err = run("explain", rules, [DOGS])
    assert (status, "xpos A → JJ" in out, "never stop" in err) == (2, True, True)


CORPUS = (
    f"# sent_id = 2\n{conllu('first/X/0/root')}# sent_id = s-b\n{conllu('second/X/0/root')}{conllu('third/X/0/root')}"
)


@pytest.mark.parametrize(("wanted", "word"), [("s-b", "second"), ("2", "first"), ("3", "third"), ("1", "first")])
def test_a_sentence_is_found_by_id_and_else_by_number(run, wanted, word):
    assert word in run("explain", semgrex("{tag:N}=1"), CORPUS, "--sentence", wanted).out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--sentence", "s-bb"], "did you mean s-b?"),
        (["--sentence", "9"], "a number from 1 to 3"),
        (["--rule", "0"], "a number from 1 to 1"),
        (["--rule", "nuon"], "did you mean noun?"),
    ],
)
def test_what_is_not_there_is_refused(run, flags, message):
    status, _, err = run("explain", ("rules", "rule noun:\n  {tag:N}=1 => {tag:X}=1\n"), CORPUS, *flags)
    assert (status, message in err) == (2, True)


def test_an_exploding_pattern_is_stopped(run):
    rules = "rules", "{}=1 " + " ".join(f"unordered > {{}}={node}" for node in range(2, 10)) + " => {tag:X}=1\n"
    status, _, err = run("explain", rules, ["top/V/0/root" + " w/N/1/dep" * 200], "--max-seconds", "1")
    assert (status, "L001" in err, "rule 1" in err) == (2, True, True)


def test_control_characters_do_not_reach_the_terminal(run):
    rules = "rules", "{tag:N}=1 => {tag:X}=1\n{tag:/\x1b/}=1 => {tag:Y}=1\n"
    sentence = "# sent_id = \x1b]0;x\x07\n" + conllu("\x1b[2J/N/0/root \x9b/\x1bV/1/\x1b")
    for flags in [], ["--rule", "2"]:
        out = run("explain", rules, sentence, *flags).out
        assert r"\x1b[2J" in out
        assert not {"\x1b", "\x07", "\x9b"} & set(out)
