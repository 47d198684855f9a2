"""The overlap classes of Tamburini (2017), also where the original checker gets them wrong."""

import pytest

from support.conflicts import SIX_RULES, check

P_TO_X = "{}=1 >p=A {}=2 => {}=1 >x=A {}=2"
TWO_EDGES = "{}=1 >p=A {}=2 >q=B {}=3 => {}=1 >x=A {}=2 >q=B {}=3"

CASES = {
    "opposite arrows": ([P_TO_X, "{}=2 <p=A {}=1 => {}=2 <y=A {}=1"], "full"),
    "a regex and a label": ([P_TO_X, "{}=1 >/p|q/=A {}=2 => {}=1 >x=A {}=2"], "full"),
    "a regex that misses the label": ([P_TO_X, "{}=1 >/p.+/=A {}=2 => {}=1 >x=A {}=2"], None),
    "a regex and a tag": (["{tag:/N.*/}=1 >p {}=2 => {}=1 >x {}=2", "{tag:NN}=1 >p {}=2 => {}=1 >x {}=2"], "full"),
    "different tags": (["{tag:V}=1 >p {}=2 => {}=1 >x {}=2", "{tag:N}=1 >p {}=2 => {}=1 >x {}=2"], None),
    "different attributes": (["{word:a}=1 >p {}=2 => {}=1 >x {}=2", "{tag:X}=1 >p {}=2 => {}=1 >x {}=2"], "full"),
    "tags set on any word": (["{}=1 >p {}=2 => {tag:N}=2", "{}=1 >p {}=2 => {tag:M}=2"], "full"),
    "one word over different edges": (["{}=1 >p {}=2 => {tag:N}=1", "{}=1 >q {}=2 => {tag:M}=1"], "partial"),
    "a word has one head": (
        ["{}=1 >p ({}=2 >r {}=3) => {}=2 >x {}=3", "{}=1 >q ({}=2 >r {}=3) => {}=2 >x {}=3"],
        None,
    ),
    "different shapes": ([TWO_EDGES, "{}=1 >p=A ({}=2 >q=B {}=3) => {}=1 >x=A ({}=2 >q=B {}=3)"], "partial"),
    "siblings in another order": ([TWO_EDGES, "{}=1 >q {}=3 >p {}=2 => {}=1 >x {}=2"], "partial"),
    "a restated edge is not modified": ([TWO_EDGES, "{}=1 >q=A {}=2 => {}=1 >y=A {}=2"], None),
    "nor is a kept label": ([P_TO_X, "{}=1 >p=A {}=2 >q=B {}=3 => {}=1 >=A {}=2 >y=B {}=3"], None),
    "the same line": ([P_TO_X, P_TO_X], "double"),
    "the same rule in other words": ([P_TO_X, "{}=b <p {}=a => {}=a >x {}=b"], "double"),
    "a repeated rule that modifies nothing": (["{}=1 >p=A {}=2 => {}=1 >p=A {}=2"] * 2, "double"),
    "the same test on another attribute": (["{lemma:a}=1 => {tag:N}=1", "{word:a}=1 => {tag:N}=1"], "full"),
    "rules for tags alone": (["{tag:/n.*/}=1 => {tag:S}=1", "{tag:nn}=1 => {tag:S}=1"], "full"),
    "a negation that leaves room": ([P_TO_X, "{}=1 !>q {} >p {}=2 => {}=1 >x {}=2"], "full"),
    "a negation that leaves none": ([TWO_EDGES, "{}=1 !>q {} >p {}=2 => {}=1 >x {}=2"], None),
    "different stages": (["stage one", P_TO_X, "stage two", P_TO_X], None),
}


@pytest.mark.parametrize(("rules", "kind"), CASES.values(), ids=list(CASES))
def test_overlap(rules, kind):
    assert check(*rules).overlaps == ([((1, 2), kind)] if kind else [])


def test_the_six_rules_of_the_paper():
    full, partial = [(3, 4), (5, 6)], [(3, 5), (3, 6), (4, 5)]
    assert dict(check(*SIX_RULES).overlaps) == dict.fromkeys(full, "full") | dict.fromkeys(partial, "partial")
