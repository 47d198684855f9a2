"""What `check` says of DepEdit rules. `checked` replays every witness."""

import pytest

from sgp_asp.proofs.order import decide
from support.order import checked, ini, reported

N_TO_V = "upos=/N/ none #1:upos=V"
PLURAL = "upos=/N/ none #1:morph+=Number=Plur"

CASES = {
    "a new tag feeds": ([N_TO_V, "upos=/V/ none #1:lemma=x"], {"1 feeds 2"}),
    "the old tag is gone": ([N_TO_V, "upos=/N/ none #1:lemma=x"], {"1 blocks 2"}),
    "both tags pass": ([N_TO_V, "upos=/[NV]/ none #1:lemma=x"], set()),
    "neither tag passes": ([N_TO_V, "upos=/A/ none #1:lemma=x"], set()),
    "other words": (["upos=/N/&lemma=/a/ none #1:upos=V", "upos=/V/&lemma=/b/ none #1:func=x"], set()),
    "feeding comes too late": (["upos=/V/ none #1:lemma=x", N_TO_V], {"1 would-feed 2"}),
    "blocking comes too late": (["upos=/N/ none #1:lemma=x", N_TO_V], {"1 would-block 2"}),
    "an unanchored choice": ([N_TO_V, "upos=/X|N|Y/&upos!=/.*V.*/ none #1:lemma=x"], {"1 blocks 2"}),
    "another value": (["upos=/N/ none #1:lemma=a", "func=/obj/ none #1:lemma=b"], {"1 overwrites 2"}),
    "the same value": (["upos=/N/ none #1:lemma=a", "func=/obj/ none #1:lemma=a"], set()),
    "a copied value": (["upos=/N/ none #1:lemma=a", "lemma=/(.*)/ none #1:xpos=$1"], {"1 changes 2"}),
    "storage carries a mark": (["upos=/N/ none #1:storage=s", "storage=/s/ none #1:lemma=x"], {"1 feeds 2"}),
    "a mark from earlier rules": (["storage=/s/ none #1:upos=V", "upos=/V/ none #1:lemma=x"], {"1 feeds 2"}),
    "an annotation": (["upos=/N/ none #S:type=q", "#S:type=/q/;upos=/V/ #1>#2 #2:lemma=x"], {"1 feeds 2"}),
    "`last` ends the sentence": (["upos=/N/ none last", "upos=/V/ none #1:lemma=x"], {"1 blocks 2"}),
    "a new head": (
        ["upos=/V/;upos=/N/ #1.#2 #1>#2", "upos=/V/;upos=/N/ #1>#2 #2:func=obj"],
        {"1 feeds 2", "1 blocks 2"},
    ),
    "a new head for other words": (["upos=/V/;upos=/N/ #1.#2 #1>#2", "upos=/V/;upos=/A/ #1>#2 #2:func=x"], set()),
    "two heads in reach": (["upos=/V/;upos=/N/ #1.*#2 #1>#2"], {"1 attachment 1!"}),
    "one head in reach": (["upos=/V/;upos=/N/ #1.#2 #1>#2"], set()),
    "only the first match": (["upos=/V/;upos=/N/ #1.*#2 #1>#2;once"], set()),
    "a head copies from its dependents": (["upos=/V/;lemma=/(.*)/ #1>#2 #1:xpos=$1"], {"1 attribute 1!"}),
    "a dependent copies from its head": (["lemma=/(.*)/;upos=/N/ #1>#2 #2:xpos=$1"], set()),
    "an item feeds": ([PLURAL, "morph=/.*Number=Plur.*/ none #1:lemma=x"], {"1 feeds 2"}),
    "an item replaces its key": ([PLURAL, "morph=/.*Number=Sing.*/ none #1:lemma=x"], {"1 blocks 2"}),
    "one key, two values": ([PLURAL, "func=/obj/ none #1:morph+=Number=Sing"], {"1 overwrites 2"}),
    "a key is removed and set": (["func=/obj/ none #1:morph-=Number", PLURAL], {"1 overwrites 2"}),
    "a word that is its own head": (["upos=/N/ #1>#1 #1:upos=V", "upos=/V/ none #1:lemma=x"], {"1 feeds 2"}),
    "two enhanced heads": (
        ["upos=/V/;upos=/N/ #1~#2 #2:lemma=x", "upos=/A/;lemma=/x/ #1~#2 #2:func=y"],
        {"1 feeds 2"},
    ),
    "a regex that cannot be judged": (
        [r"lemma=/(x+y+z+)\1\1/ none #1:upos=V", "upos=/V/ none #1:func=x"],
        {"1 feeds 2?"},
    ),
    "two keys": ([PLURAL, "func=/obj/ none #1:morph+=Case=Acc"], set()),
    "an item that must come last": (
        [PLURAL, "morph=/.*Case=Acc/ none #1:lemma=x", "func=/x/ none #1:morph-=Case"],
        {"1 blocks 2", "2 would-block 3"},
    ),
    "an enhanced label that cannot fit": (
        ["func=/(obl|nmod)/;lemma=/(.*)/ #1.#2 #2~#1;#1:edep=$1:$2", "edep=/nsubj.*/ none #1:upos=X"],
        {"1 blocks 2"},
    ),
    "enhanced edges are dropped first": (
        ["upos=/N/ none #1:edep=", "upos=/V/;upos=/N/ #1>#2 #1~#2;#2:edep=obj"],
        {"1 overwrites 2"},
    ),
    "a label replaces the longer of two": (
        ["upos=/V/;upos=/N/ #1>#2 #1~#2;#2:edep=obj", "edep=/(.subj).*/ none #1:lemma=$1"],
        {"1 blocks 2", "1 changes 2"},
    ),
    "a label in two pieces": (
        ["upos=/V/;upos=/N/&lemma=/(.*)/ #1>#2 #1~#2;#2:edep=obl:$1", "edep=/obl:in/ none #1:xpos=x"],
        {"1 feeds 2", "1 blocks 2"},
    ),
    "a new label keeps the enhanced head": (
        ["upos=/V/;upos=/N/ #1~#2 #1~#2;#2:edep=obj", "upos=/V/;upos=/N/ #1~#2 #2:lemma=x"],
        set(),
    ),
    "an empty label drops it": (["upos=/N/ none #1:edep=", "upos=/V/;upos=/N/ #1~#2 #2:lemma=x"], {"1 blocks 2"}),
    "a group with few texts": (["func=/(a|b)/ none #1:lemma=$1", "lemma=/c/ none #1:upos=X"], {"1 blocks 2"}),
    "a group that may be left out": (
        ["func=/(a)?b/ none #1:storage=$1", "storage!=/.+/ none #1:upos=X"],
        {"1 feeds 2", "1 blocks 2"},
    ),
    "a rule for every word leaves none out": (
        ["text=/.*/ none #1:morph=_", "morph=/.*A.*/;upos=/V/ #1>#2 #2:morph=B"],
        {"1 blocks 2"},
    ),
    "a key is cut out with two groups": (
        [PLURAL, r"morph=/(.*)Mood.[^|]+\|?(.*)/ none #1:morph=$1$2", "upos=/V/ none #1:morph+=Mood=Ind"],
        {"1 changes 2", "2 overwrites 3"},
    ),
    "an enhanced edge": (["upos=/V/;upos=/N/ #1>#2 #1~#2;#2:edep=obj", "edep=/obj/ none #1:lemma=x"], {"1 feeds 2"}),
}


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=list(CASES))
def test_findings(rules, expected):
    assert reported(checked(ini(*rules))) == expected


def test_what_is_neither_shown_nor_proved_is_undecided():
    (question,) = checked(
        ini(r"upos=/N/ none #1:lemma=ab", r"upos=/N/&lemma=/(x+)\1/&lemma=/x(xx)*/ none #1:func=x")
    ).undecided
    assert (question.kind, question.claim) == ("blocks", "rule 1 blocks rule 2")


def test_a_question_that_uses_up_its_budget_is_undecided(monkeypatch):
    rules = ini(N_TO_V, "upos=/[NV]/ none #1:lemma=x")
    monkeypatch.setattr(decide, "MOST_STEPS", 0)
    assert {"budget" in question.reason for question in checked(rules).undecided} == {True}


def test_a_split_is_never_called_harmless():
    findings = checked(ini("text=/(a)(b)/ none #1:split=$1|$2", "upos=/N/;upos=/V/ #1.#2 #2:lemma=x"))
    assert "1 blocks 2" in {each.rstrip("?") for each in reported(findings)}


LINTS = {
    "a loose choice": (["upos=/N|V/ none #1:lemma=x"], [("anchoring-trap", (1,))]),
    "a grouped choice": (["upos=/(N|V)/ none #1:lemma=x"], []),
    "a proof for tidy lists": (
        [PLURAL, "morph=/.*Case=Acc.*/ none #1:morph+=Case=Acc"],
        [("assumes-tidy-lists", (1, 2))],
    ),
    "a proof for any list": ([PLURAL, "func=/obj/ none #1:morph+=Case=Acc"], []),
}


@pytest.mark.parametrize(("rules", "expected"), LINTS.values(), ids=list(LINTS))
def test_lints(rules, expected):
    assert [(lint.kind, lint.rules) for lint in checked(ini(*rules)).lints] == expected
