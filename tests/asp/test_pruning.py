"""Pruning leaves in the edges that a match needs, whichever way they point."""

import pytest

from sgp_asp.asp.matcher import Matcher
from sgp_asp.treebank.sentence import Batch, sentences
from support import conllu, grs

CASES = {
    "rightward": ("X << Y; Y << Z", "a/A/0/root b/B/1/p c/C/2/q"),
    "leftward": ("X >> Y; Y >> Z", "c/C/2/q b/B/3/p a/A/0/root"),
}


@pytest.mark.parametrize(("order", "words"), CASES.values(), ids=list(CASES))
def test_edges_with_a_direction_are_kept(order, words):
    rule_set = grs.load(f"rule r {{ pattern {{ X -[p]-> Y; Y -[q]-> Z; {order} }} commands {{ X.F = a }} }}", "Onf(r)")
    (sentence,) = sentences(Batch("in", 1, 1, conllu(words)))
    (matches,) = Matcher([rule_set.rules[0].pattern], True).matches([rule_set.model.open(sentence, False)])
    assert len(matches) == 1
