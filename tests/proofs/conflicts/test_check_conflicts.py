"""Which rules conflict. Every witness is run through the engine."""

import pytest

from sgp_asp.diagnostics import InputError
from sgp_asp.proofs.prover import value_facts
from support import conflicts as support
from support.conflicts import check, size

MOD = "{}=1 >mod {}=2 => {}=1 >nmod {}=2"
ANY_WORD = "{}=1 => {tag:M}=1"
BOTH_SIDES = "{}=1 >p ({}=2 . {}=1) >q ({}=3 - {}=1)"
FIRST_P = "{}=1 >p ({}=2 . {}=1) => {}=2 >up {}=1"
TABLE = "table t:\n  mod nmod\n  subj nsubj"
BY_TABLE = "{}=1 >=A {}=2 => {}=1 >$new {}=2 where t($A, $new)"

# The rules, and for each conflict its rules, its kind and the number of words of its witness.
CASES = {
    "same edge, other label": ([MOD, "{}=1 >mod {tag:A}=2 => {}=1 >amod {}=2"], {(1, 2, "attachment"): 2}),
    "same edge, same label": ([MOD, "{}=1 >mod {tag:A}=2 => {}=1 >nmod {}=2"], {}),
    "different edges": ([MOD, "{}=1 >suj {}=2 => {}=1 >nsubj {}=2"], {}),
    "opposite arrows": ([MOD, "{}=2 <mod {}=1 => {}=2 <y {}=1"], {(1, 2, "attachment"): 2}),
    "two lists that share a label": (
        ["{}=1 >p|q {}=2 => {}=1 >x {}=2", "{}=1 >q|r {}=2 => {}=1 >y {}=2"],
        {(1, 2, "attachment"): 2},
    ),
    "a regex and a literal": ([MOD, "{}=1 >/m.*|q/ {}=2 => {}=1 >y {}=2"], {(1, 2, "attachment"): 2}),
    "a regex that misses the literal": ([MOD, "{}=1 >/m.*e/ {}=2 => {}=1 >y {}=2"], {}),
    "different attributes of a node": (["{word:a}=1 => {tag:N}=1", "{tag:X}=1 => {tag:M}=1"], {(1, 2, "attribute"): 1}),
    "one word over different edges": (
        ["{tag:V}=1 >p {}=2 => {tag:N}=1", "{tag:V}=1 >q {}=2 => {tag:M}=1"],
        {(1, 2, "attribute"): 3},
    ),
    "restated context writes nothing": ([MOD, "{}=1 >mod {}=2 >q {}=3 => {}=1 >mod {}=2 >y {}=3"], {}),
    "a rule fights itself": (["{}=1 >p {}=2 >p {}=3 => {}=1 >x {}=2 >y {}=3"], {(1, 1, "attachment"): 4}),
    "a word has one head": (
        ["{}=1 >p ({}=2 >r {}=3) => {}=2 >x {}=3", "{}=1 >q ({}=2 >r {}=3) => {}=2 >y {}=3"],
        {},
    ),
    "siblings are ordered": (
        ["{}=1 >p {}=2 >q {}=3 => {}=1 >x {}=2", "{}=1 >q {}=3 >p {}=2 => {}=1 >y {}=2"],
        {(1, 2, "attachment"): 4},
    ),
    "the root has no head": (["{$}=1 => {tag:R}=1", "{}=1 > {}=2 => {tag:D}=2"], {}),
    "a kept label is the other's constant": (
        ["{}=1 >p ({}=2 >q=B {}=3) => {}=1 >=B {}=3", "{}=1 >p ({}=2 >q {}=3) => {}=1 >q {}=3"],
        {},
    ),
    "a kept label need not be": (
        ["{}=1 >p ({}=2 >/q|r/=B {}=3) => {}=1 >=B {}=3", "{}=1 >p ({}=2 > {}=3) => {}=1 >q {}=3"],
        {(1, 2, "attachment"): 3},
    ),
    "siblings put under each other": (
        ["{}=1 >p ({}=2 . {}=3) >q {}=3 => {}=2 >q {}=3", "{}=1 >p ({}=2 . {}=3) >q {}=3 => {}=3 >p {}=2"],
        {(1, 2, "cycle"): 3},
    ),
    "a cycle with no shared word": (
        ["{tag:A}=1 . {tag:B}=2 => {}=2 >x {}=1"],
        {(1, 1, "cycle"): 5},
    ),
    "a word raised to an ancestor makes no cycle": (["{$}=1 >> {tag:P}=2 => {}=1 >punct {}=2"], {}),
    "an heir takes the place as others leave it": ([FIRST_P, MOD], {}),
    "an heir is attached elsewhere": ([FIRST_P, "{}=1 >p {}=2 => {}=1 >x {}=2"], {(1, 2, "attachment"): 2}),
    "an heir is given the same place": ([FIRST_P, "{}=0 >q ({}=1 >p ({}=2 . {}=1)) => {}=0 >q ({}=2 >up {}=1)"], {}),
    "two heirs": (["{}=1 >p {}=2 => {}=2 >up {}=1"], {(1, 1, "attachment"): 3}),
    "a label written as an attribute": ([MOD, "{deprel:mod}=1 => {deprel:x}=1"], {(1, 2, "attachment"): 2}),
    "the same label written as an attribute": ([MOD, "{deprel:mod}=1 => {deprel:nmod}=1"], {}),
    "a negated tag settles it": (
        ["{}=1 >mod {tag!:A}=2 => {}=1 >nmod {}=2", "{}=1 >mod {tag:A}=2 => {}=1 >amod {}=2"],
        {},
    ),
    "a negated edge settles it": (
        ["{}=1 >mod ({}=2 !>case {}) => {}=1 >a {}=2", "{}=1 >mod ({}=2 >case {tag:P}) => {}=1 >b {}=2"],
        {},
    ),
    "a narrower negation does not": (
        ["{}=1 >mod ({}=2 !>case {tag:P}) => {}=1 >a {}=2", "{}=1 >mod ({}=2 >case {}) => {}=1 >b {}=2"],
        {(1, 2, "attachment"): 3},
    ),
    "a negated ancestor settles it": (["{}=1 !<< {tag:V} => {tag:a}=1", "{}=1 < ({} < {tag:V}) => {tag:b}=1"], {}),
    "an ancestor need not be the head": (
        ["{}=1 << {tag:V} => {tag:a}=1", "{}=1 !< {tag:V} => {tag:b}=1"],
        {(1, 2, "attribute"): 3},
    ),
    "every alternative is excluded": (["{}=1 [>p {} | >q {}] => {tag:a}=1", "{}=1 !>/p|q/ {} => {tag:b}=1"], {}),
    "one alternative is left": (
        ["{}=1 [>p {} | >q {}] => {tag:a}=1", "{}=1 !>p {} => {tag:b}=1"],
        {(1, 2, "attribute"): 2},
    ),
    "an optional part": (["{}=1 ?>p {}=2 => {tag:a}=1", "{}=1 !>p {} => {tag:b}=1"], {(1, 2, "attribute"): 1}),
    "order settles it": (["{}=1 >p ({}=2 .. {}=1) => {}=1 >a {}=2", "{}=1 >p ({}=2 -- {}=1) => {}=1 >b {}=2"], {}),
    "any later conjunct": (["{}=1 >cc {}=2 >conj {}=3 => {}=3 >cc {}=2"], {(1, 1, "attachment"): 4}),
    "the nearest later conjunct": (["{}=1 >cc {}=2 nearest >conj {}=3 => {}=3 >cc {}=2"], {}),
    "a table is a function": ([TABLE, BY_TABLE], {}),
    "a table has a key twice": ([TABLE + "\n  mod amod", BY_TABLE], {(1, 1, "attachment"): 2}),
    "a table agrees with a rule": ([TABLE, BY_TABLE, MOD], {}),
    "a table disagrees with a rule": ([TABLE, BY_TABLE, "{}=1 >subj {}=2 => {}=1 >x {}=2"], {(1, 2, "attachment"): 2}),
    "what a table lacks": ([TABLE, BY_TABLE, "{}=1 >=A {}=2 => {}=1 >dep {}=2 where !t($A, _)"], {}),
    "a value copied from the head": (["{}=1 >amod {}=2 => {Number:$1.Number}=2"], {}),
    "a value copied from any dependent": (["{}=1 >amod {}=2 => {Number:$2.Number}=1"], {(1, 1, "attribute"): 3}),
    "a copy that a comparison makes equal": (
        ["{}=1 >p {}=2 => {lemma:$1.upos}=2 where $1.upos = $2.upos", "{}=1 >p {}=2 => {lemma:$2.upos}=2"],
        {},
    ),
    "a joined label": (
        ["{}=1 >obl ({}=2 >case {}=3) => {}=1 >obl:$3.lemma {}=2"],
        {(1, 1, "attachment"): 4},
    ),
    "a tag reaches UPOS": (["{}=1 => {tag:N}=1", "{}=1 => {upos:V}=1"], {(1, 2, "attribute"): 1}),
    "but not where the two differ": (["{xpos:A}=1 => {tag:N}=1", "{upos:B}=1 => {upos:V}=1"], {}),
    "a column and its key": (["{}=1 => {feats:_}=1", "{}=1 => {Case:Nom}=1"], {(1, 2, "attribute"): 1}),
    "two keys": (["{}=1 => {Number:Sing}=1", "{}=1 => {Case:Nom}=1"], {}),
    "stages do not meet": (["stage one", MOD, "stage two", "{}=1 >mod {}=2 => {}=1 >x {}=2"], {}),
    "a witness gets past an earlier stage": (
        ["stage one", "{}=1 >mod {tag!:A}=2 => {}=1 >y {}=2", "stage two", MOD, "{}=1 >mod {}=2 => {}=1 >x {}=2"],
        {(2, 3, "attachment"): 2},
    ),
    "a witness comes out of earlier stages": (
        [
            *("table t:\n  a b\n  c d\n  mod e", "stage one", "{}=1 >=A {}=2 => {}=1 >$new {}=2 where t($A, $new)"),
            *("stage two", "{}=1 >/d|mod/ {}=2 => {}=1 >m {}=2", "{}=1 >b {}=2 => {}=1 >mod {}=2"),
            *("stage three", MOD, "{}=1 >mod {}=2 => {}=1 >x {}=2"),
        ],
        {(4, 5, "attachment"): 2},
    ),
    "both tags in one rule": (["{}=1 => {tag:S; upos:NOUN}=1"], {}),
    "compared IDs are word order": ([f"{MOD} where $1.id < $2.id", "{}=1 >--mod {}=2 => {}=1 >x {}=2"], {}),
    "IDs compared both ways": (
        [f"{MOD} where $1.id <= $2.id", "{}=1 >mod {}=2 => {}=1 >x {}=2 where $1.id >= $2.id"],
        {},
    ),
    "IDs compared the same way": (
        [f"{MOD} where $2.id > $1.id", "{}=1 >++mod {}=2 => {}=1 >x {}=2"],
        {(1, 2, "attachment"): 2},
    ),
    "a repeating stage": (["stage one repeat", MOD, "{}=1 >/n?mod/ {}=2 => {}=1 >x {}=2"], {(1, 2, "attachment"): 2}),
    "an edge without a label": (["{} > {deprel!:__}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 2}),
    "a regex takes the label `_`": (["{} >/./ {deprel!:__}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 2}),
    "a regex refuses the label `_`": (["{} >/[a-z]+/ {}=1 => {tag:N}=1", "{deprel!:__}=1 => {tag:M}=1"], {}),
    "a path without labels": (["{} >>_ {}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 2}),
    "a denied label `_`": (["{}=1 !>/(?s).*/ {} => {tag:N}=1", "{}=1 > {} => {tag:M}=1"], {}),
    "a missing label is copied": (
        ["{} >/p|_/ {}=1 => {lemma:$1.deprel}=1", "{}=1 => {lemma:p}=1"],
        {(1, 2, "attribute"): 2},
    ),
    "an empty feature": (["{misc.K://}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 1}),
    "an empty feature in its column": (["{misc:K; misc.K:__}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 1}),
    "an empty value is written as none": (["{misc.K:/_?/}=1 => {lemma:$1.misc.K}=1", "{}=1 => {lemma:_}=1"], {}),
    "a column and one of its items": (
        ['{feats:"Case=Nom"}=1 !> {} => {tag:N}=1', "{Case!:Acc}=1 > {} => {lemma:M}=1", "{Case:__}=1 => {tag:M}=1"],
        {(1, 3, "attribute"): 1},
    ),
    "case ignored in ASCII only": (["{form:/(?i)à|au/}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 1}),
    "a capital beyond ASCII": (["{form:/(?i)à/}=1 => {tag:N}=1", "{form:/[^à]/}=1 => {tag:M}=1"], {}),
    "an edge either way": (
        ["{}=a <>x ({}=b .. {}) => {misc.K:$b.misc.K}=a where $a.lemma = $b.form"],
        {(1, 1, "attribute"): 3},
    ),
    "a witness needs no space": (["{tag:/[^!-~]/}=1 => {tag:N}=1", ANY_WORD], {(1, 2, "attribute"): 1}),
    "a cycle beside a clash of values": (
        [f"{BOTH_SIDES} => {{}}=2 >x {{lemma:a}}=3", f"{BOTH_SIDES} => {{lemma:b}}=3 >y {{}}=2"],
        {(1, 2, "attribute"): 3, (1, 2, "cycle"): 3},
    ),
    "two attributes denied together": (
        ["!{tag:X; lemma:X}=1 => {upos:N}=1", "{tag:X}=1 => {upos:M}=1", "{lemma:X}=1 => {upos:M}=1"],
        {(1, 2, "attribute"): 1, (1, 3, "attribute"): 1},
    ),
    "words on one path trade places": (["{}=1 >> {tag:X}=2 => {}=2 >p {}=1"], {(1, 1, "attachment"): 3}),
}


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=list(CASES))
def test_conflicts(rules, expected):
    findings = check(*rules)
    assert not findings.undecided
    assert {(*c.rules, c.kind): size(c.witness) for c in findings.conflicts} == expected
    replayed = support.reported(findings.rule_set, [conflict.witness for conflict in findings.conflicts])
    assert all((c.rules, c.kind) in seen for c, seen in zip(findings.conflicts, replayed, strict=True))


UNDECIDED = {
    "back-reference": [r"{word:/(a+)b\1/}=1 => {tag:N}=1", "{word:/a+b/}=1 => {tag:M}=1"],
    "has a back-reference": [r"{lemma:/(x+y+z+)\1\1/}=1 => {tag:$1.lemma}=1", ANY_WORD],
    "earlier stages": ["stage one", MOD, "stage two", MOD, "{}=1 >mod {}=2 => {}=1 >x {}=2"],
    "words beside those": ["{idx:40}=1 => {tag:N}=1", "{}=1 . {} => {tag:M}=1"],
}


@pytest.mark.parametrize(("reason", "rules"), UNDECIDED.items(), ids=list(UNDECIDED))
def test_what_is_not_proved_is_undecided(reason, rules):
    findings = check(*rules)
    assert not findings.conflicts
    assert [reason in each.reason for each in findings.undecided] == [True]


@pytest.mark.parametrize("regex", ["/(?iu)près/", "/(?i)près/", r"/\w+/"])
def test_a_hint_spells_a_regex_as_the_rule_does(regex):
    (conflict,) = check(f"{{form:{regex}}}=1 => {{tag:N}}=1", ANY_WORD).conflicts
    assert f"excluding the form `{regex}`" in conflict.hint


def test_a_world_without_words_proves_nothing(monkeypatch):
    monkeypatch.setattr(value_facts.ValueFacts, "_attribute_facts", lambda *_: ['required("form").'])
    with pytest.raises(InputError, match=r"C005.*internal error"):
        check("{form:a}=1 => {tag:N}=1", ANY_WORD)


def test_a_back_reference_does_not_hide_a_conflict_that_has_an_example():
    (conflict,) = check(r"{word:/(a+)\1/}=1 => {tag:N}=1", "{word:/a+/}=1 => {tag:M}=1").conflicts
    assert conflict.witness.startswith("1\taa\t")
