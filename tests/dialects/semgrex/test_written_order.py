"""The warning for an order of siblings that was probably not meant."""

import pytest

import sgp_asp

WRITE = " => {}=h >x {}=w"
WARNED = {
    "in different pieces": ("{}=h >aux {}=a : {}=h >obj {}=w" + WRITE, True),
    "seen from the dependent": ("{}=w <obj ({}=h >aux {}=a)" + WRITE, True),
    "beside a mere test": ("{}=h >aux {} >obj {}=w" + WRITE, True),
    "a subject second": ("{}=h >aux {}=a >nsubj:pass {}=w" + WRITE, True),
    "in a forbid": ('forbid f "m": {}=h >aux {} >cop {}', True),
    "a row of named words": ("{}=h >nsubj {}=a >obj {}=w" + WRITE, False),
    "equal labels": ("{}=h >conj {} >conj {}=w" + WRITE, False),
    "unordered": ("unordered {}=h >aux {} >obj {}=w" + WRITE, False),
    "one edge unordered": ("{}=h >aux {} unordered >obj {}=w" + WRITE, False),
    "a side is stated": ("{}=h >--aux {} >obj {}=w" + WRITE, False),
    "the order is stated": ("{}=h >aux {}=a >nsubj ({}=w -- {}=a)" + WRITE, False),
    "alternatives": ("{}=h [>aux {}=w | >nsubj {}=w]" + WRITE, False),
    "a negation": ("{}=h !>aux {} >obj {}=w" + WRITE, False),
    "different heads": ("{}=h >obj ({}=w >det {})" + WRITE, False),
    "enhanced edges": ("{}=h >E:aux {} >E:obj {}=w" + WRITE, False),
    "the original form": ('"{}=1 >obj=A {}=2 >subj=B {}=3"\t"{}=1 >O=A {}=2 >S=B {}=3"', False),
}


@pytest.mark.parametrize(("rule", "is_warned"), WARNED.values(), ids=list(WARNED))
def test_which_rules_are_warned_of(rule, is_warned):
    assert [warning.code for warning in sgp_asp.parse_rules(rule + "\n").warnings] == ["R056"] * is_warned
