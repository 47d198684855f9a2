"""Rules that are useless, and near misses that are not."""

import pytest

from support.conflicts import check

MOD = "{}=1 >mod {}=2 => {}=1 >nmod {}=2"
ADJECTIVE = "{}=1 >mod {tag:A}=2 => {}=1 >amod {}=2"
BY_TABLE = "{}=1 >$old {}=2 => {}=1 >$new {}=2 where t($old, $new)"
NEVER, IDLE = [("never-matches", (1,))], [("changes-nothing", (1,))]
REPEATS, LOSES = [("repeats", (1, 2))], [("always-loses", (1, 2))]

CASES = {
    "a useful rule": ([MOD], []),
    "two heads": (["{}=1 <p {}=2 <q {}=3 => {tag:N}=1"], NEVER),
    "a head of the root": (["{$}=1 < {}=2 => {tag:N}=1"], NEVER),
    "a label and another deprel": (["{}=1 >p {deprel:q}=2 => {tag:N}=2"], NEVER),
    "a regex and its negation": (["{tag:/N.+/; tag!:/N.*/}=1 => {tag:N}=1"], NEVER),
    "a regex and a narrower negation": (["{tag:/N.*/; tag!:/N.+/}=1 => {tag:M}=1"], []),
    "siblings against their order": (["{}=1 >p {}=2 >q ({}=3 . {}=2) => {tag:N}=1"], NEVER),
    "an edge and its negation": (["{}=1 >p {} !> {} => {tag:N}=1"], NEVER),
    "a descendant without a child": (["{}=1 >> {} !> {} => {tag:N}=1"], NEVER),
    "a key that the table lacks": (["table t:\n  a b", "{tag:c}=1 => {tag:$new}=1 where t($1.tag, $new)"], NEVER),
    "a capital in lower case": (["{}=1 => {tag:N}=1 where ${1.form|lower} = Paris"], NEVER),
    "no capital in lower case": (["{}=1 => {tag:N}=1 where ${1.form|lower} = paris"], []),
    "a regex that cannot be judged": ([r"{word:/(a+)b\1/; word!:/a+ba+/}=1 => {tag:N}=1"], []),
    "the search restated": (["{}=1 >p=A {}=2 => {}=1 >=A {}=2"], IDLE),
    "the only value of a regex": (["{tag:/N/}=1 => {tag:N}=1"], IDLE),
    "the same, where UPOS is written too": (["{tag:/N/}=1 => {tag:N}=1", "{tag:V}=1 => {upos:W}=1"], IDLE),
    "one of its values": (["{tag:/N|M/}=1 => {tag:N}=1"], []),
    "a copy of an equal value": (["{}=1 >p {}=2 => {lemma:$1.lemma}=2 where $1.lemma = $2.lemma"], IDLE),
    "a table that maps to itself": (["table t:\n  a a", "{}=1 => {tag:$new}=1 where t($1.tag, $new)"], IDLE),
    "a move that keeps the label": (["{}=1 >p ({}=2 >q {}=3) => {}=1 >q {}=3"], []),
    "a rule twice": ([MOD, MOD], REPEATS),
    "a rule in other words": ([MOD, "{}=b <mod {}=a => {}=b <nmod {}=a"], REPEATS),
    "a rule again in a later stage": (["stage one", MOD, "stage two", MOD], []),
    "the special case comes second": ([MOD, ADJECTIVE], LOSES),
    "the special case comes first": ([ADJECTIVE, MOD], []),
    "a narrower regex": (["{tag:/N.*/}=1 => {Case:A}=1", "{tag:/NN.*/}=1 => {Case:B}=1"], LOSES),
    "regexes that only meet": (["{tag:/N.*/}=1 => {Case:A}=1", "{tag:/.*S/}=1 => {Case:B}=1"], []),
    "more context": ([MOD, "{}=1 >mod ({}=2 >case {}) => {}=1 >obl {}=2"], LOSES),
    "a wider negation": (["{}=1 !>p {} => {tag:a}=1", "{}=1 !> {} => {tag:b}=1"], LOSES),
    "a narrower negation": (["{}=1 !> {} => {tag:a}=1", "{}=1 !>p {} => {tag:b}=1"], []),
    "a special case after a table": (["table t:\n  mod nmod\n  p q", BY_TABLE, ADJECTIVE], LOSES),
    "a table that may agree with it": (["table t:\n  mod amod\n  p q", BY_TABLE, ADJECTIVE], []),
    "a label that the table lacks": (["table t:\n  mod nmod", BY_TABLE, "{}=1 >mod|p {}=2 => {}=1 >x {}=2"], []),
    "a table after a wider rule": (["table t:\n  mod amod", MOD, BY_TABLE], LOSES),
    "an edge without a label": (["{}=1 > {deprel!:__}=2 => {tag:N}=2"], []),
    "the label `_`": (["{}=1 >_ {}=2 => {tag:N}=2"], []),
    "a label and no deprel": (["{}=1 >p {deprel!:__}=2 => {tag:N}=2"], NEVER),
    "an empty feature": (["{misc.K://}=1 => {tag:N}=1"], []),
    "an empty lemma": (["{lemma://}=1 => {tag:N}=1"], NEVER),
    "a column and one of its items": (['{feats:"Case=Nom"; Case:__}=1 !> {} => {tag:N}=1'], []),
    "a column and another item": (['{feats:"Case=Nom"; Case:Acc}=1 => {tag:N}=1'], NEVER),
    "the same after a rule of its shape": (
        ["{lemma:a}=1 => {tag:N}=1", '{feats:"Case=Nom"; Case:Acc}=1 => {tag:N}=1'],
        [("never-matches", (2,))],
    ),
    "a copy that removes an empty feature": (["{}=1 => {misc.K:$1.misc.K}=1"], []),
    "a copy of a form onto itself": (["{}=1 => {form:$1.form}=1"], IDLE),
    "a winner that needs a label": (["{} > {deprel:__}=1 => {tag:a}=1", "{} > {}=1 => {tag:b}=1"], []),
    "a winner that takes any label": (["{} >/(?s).*/ {}=1 => {tag:a}=1", "{} > {}=1 => {tag:b}=1"], LOSES),
    "case ignored in two ways": (["{form!:/(?i)près/}=1 => {tag:a}=1", "{form:/(?iu)près/}=1 => {tag:b}=1"], []),
    "a winner that is itself dropped": (
        ["{upos:N; Number:Sing}=1 => {lemma:k}=1", "{upos:N}=1 => {lemma:m; xpos:A}=1", "{upos:N}=1 => {xpos:B}=1"],
        [],
    ),
    "a winner that is dropped for what the loser writes": (
        ["{upos:N; Number:Sing}=1 => {lemma:k}=1", "{upos:N}=1 => {lemma:m}=1", "{upos:N}=1 => {lemma:k}=1"],
        [],
    ),
    "a winner that is dropped for a third value": (
        ["{upos:N; Number:Sing}=1 => {lemma:k}=1", "{upos:N}=1 => {lemma:m}=1", "{upos:N}=1 => {lemma:z}=1"],
        [("always-loses", (2, 3))],
    ),
    "a winner that fights itself": (["{}=1 > {}=2 => {lemma:$2.form}=1 >a {}=2", "{}=1 > {}=2 => {}=1 >b {}=2"], []),
    "a special case that agrees": ([MOD, "{}=1 >mod {tag:A}=2 => {}=1 >nmod {}=2"], []),
}


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=list(CASES))
def test_lints(rules, expected):
    assert [(lint.kind, lint.rules) for lint in check(*rules).lints] == expected


def test_a_large_table_is_not_searched_for_a_rule_that_always_loses():
    table = "table t:\n  mod nmod" + "".join(f"\n  l{row} n{row}" for row in range(200))
    findings = check(table, BY_TABLE, ADJECTIVE)
    assert ([conflict.rules for conflict in findings.conflicts], findings.lints) == ([(1, 2)], [])
