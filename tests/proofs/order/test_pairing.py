"""The index leaves out the pairs of rules that cannot meet. The random tests see that it leaves out no others."""

import pytest

from sgp_asp.ir.descriptions import Matches
from sgp_asp.ir.values import Group
from sgp_asp.proofs.order.pairing import meeting_pairs
from sgp_asp.proofs.order.rule_summary import summarise
from sgp_asp.proofs.order.unifier.regex_parts import all_texts, result_pattern
from support.order import ini

PAIRS = {
    "other lemmas": ("lemma=/a/ none #1:upos=X", "lemma=/b/ none #1:upos=Y", False),
    "a shared lemma": ("lemma=/(a|b)/ none #1:upos=X", "lemma=/b/ none #1:upos=Y", True),
    "any lemma": ("lemma=/a/ none #1:upos=X", "func=/b/ none #1:upos=Y", True),
    "other attributes": ("lemma=/a/ none #1:upos=X", "lemma=/a/ none #1:xpos=Y", False),
    "a written lemma": ("lemma=/a/ none #1:lemma=b", "lemma=/b/ none #1:upos=Y", True),
    "a written lemma that nothing asks for": ("lemma=/a/ none #1:lemma=c", "lemma=/b/ none #1:lemma=d", False),
    "a copied lemma": ("lemma=/a/&text=/(.*)/ none #1:lemma=$1", "lemma=/b/ none #1:upos=Y", True),
    "other heads": ("lemma=/a/;func=/x/ #1>#2 #2:func=y", "lemma=/b/;func=/x/ #1>#2 #2:func=z", False),
    "a head that changes": (
        "lemma=/a/;func=/x/;text=/.*/ #1>#2;#2.#3 #3>#2",
        "lemma=/b/;func=/x/ #1>#2 #2:func=z",
        True,
    ),
    "`last`": ("lemma=/a/ none last", "lemma=/b/ none #1:upos=Y", True),
}


@pytest.mark.parametrize(("first", "second", "meet"), PAIRS.values(), ids=list(PAIRS))
def test_which_rules_meet(first, second, meet):
    assert meeting_pairs([summarise(rule, "a", None) for rule in ini(first, second).rules]) == [(0, 1)] * meet


GROUPS = {
    "a plain group": ("(.subj).*", 1, ".subj"),
    "after brackets that are no group": (r"[(]\((?:a)(b)", 1, "b"),
    "a group in a group": ("(a(b|c))", 2, "b|c|"),
    "an optional group": ("(a)?b", 1, "a|"),
    "one of two branches": ("(a)|b", 1, "a|"),
    "flags": ("(?i)(a)", 1, ".*"),
    "a back-reference": (r"(a)(\1)", 2, ".*"),
}


@pytest.mark.parametrize(("pattern", "index", "expected"), GROUPS.values(), ids=list(GROUPS))
def test_what_a_group_can_capture(pattern, index, expected):
    assert result_pattern(Group(pattern, index)) == expected


@pytest.mark.parametrize(("pattern", "texts"), [("(?i)an?", "A AN An a aN an"), ("a.", ""), ("[a-z][a-z]", "")])
def test_the_texts_of_a_short_regex(pattern, texts):
    assert sorted(all_texts(Matches(pattern), 12) or ()) == texts.split()
