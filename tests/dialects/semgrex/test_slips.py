"""Rules that load, but would quietly do something else than they seem to."""

import pytest

import sgp_asp

SLIPS = {
    "E: on one side of a choice": ("{}=a >obj|E:obj {}=b => {upos:X}=b", ["R058"]),
    "a suffix on one side": ("{}=a >obj@enhanced|iobj {}=b => {upos:X}=b", ["R058"]),
    "E: in a regex": ("{}=a >/E:.*/ {}=b => {upos:X}=b", ["R058"]),
    "a small e": ("{}=a >obj {}=b => {}=a >e:obj {}=b", ["R058"]),
    "E: in deprel": ("{}=a => {deprel:E:obj}=a", ["R058"]),
    "a quoted label is meant": ('{}=a >"E:obj" {}=b => {upos:X}=b', []),
    "a label that has e: inside": ("{}=a >case:loc|E {empty:false}=b => {upos:X}=b", []),
    "yes for true": ("{is_mwt:yes}=a => {upos:X}=a", ["R059"]),
    "a capital": ('forbid e "none": {empty:True}', ["R059"]),
    "case without braces": ("{}=a => {lemma:$a.form|lower}=a", ["R049"]),
    "case in braces": ("{}=a => {lemma:${a.form|lower}}=a", []),
    "a stage without a name": ("stage ordered\n{}=a => {upos:X}=a", ["R048"]),
    "a stage that is what it is called": ("stage repeat repeat\n{}=a => {upos:X}=a", []),
    "quotes in a forbid": ('forbid b "no brackets": {form:"("|"["}', ["R057"]),
}
SENTENCE = "1 a _ _ _ _ 2 x 2:nsubj _\n2 b _ _ _ _ 0 root 0:root _\n3 c _ _ _ _ 2 x 2:obj _\n\n".replace(" ", "\t")


@pytest.mark.parametrize(("text", "codes"), SLIPS.values(), ids=list(SLIPS))
def test_slip(text, codes):
    assert [warning.code for warning in sgp_asp.parse_rules(text + "\n").warnings] == codes


@pytest.mark.parametrize("labels", ["E:nsubj|obj", "E:nsubj|E:obj", "nsubj@enhanced|obj@enhanced"])
def test_each_label_of_a_choice_may_carry_the_mark(labels):
    matches = sgp_asp.search(f"{{}} >{labels} {{}}=d", SENTENCE)
    assert [match.nodes["d"] for match in matches] == [1, 3]
    assert not matches.warnings
