"""Ordered stages, `forbid`, edits of words and enhanced edges, and conflicts of three matches."""

import pytest

from sgp_asp.report.findings_summary import summary_line
from support import conflicts as support
from support.conflicts import check

ORDERED = "stage s ordered"
ANY_WORD = "{}=w => {lemma:m}=w"
UNDER_COP = "{}=w >cop {}=c >nsubj {}=s => {}=c >subj {}=s"
COPIES_COP = "{}=w >cop {}=c => {Tense:$c.Tense}=w"
ONE_COP = 'forbid one-cop "a word has one copula": {}=w >cop {} >cop {}'
DU = "{form:du}=p => token {form:de}=p . (+{form:le}=d <det {}=p)"
AT = '{}=w => split {}=w at "_" >fixed {}'
DELETE = "{} >punct {}=p => delete {}=p"
MERGE = "{form:a}=a . {form:b}=b >goeswith {}=b => merge {}=a . {}=b"
SWAP = "{upos:ADP}=p nearest >obj {upos:NOUN}=n => {}=n >case {}=p takes {} from {}=p"
IN_LOWER_CASE = "{}=w => {lemma:a}=w where ${w.form|lower} = is"
RING = [
    "{upos:A}=a $+ {upos:B}=b => {}=a >x {}=b",
    "{upos:B}=a $+ {upos:C}=b => {}=a >x {}=b",
    "{upos:C}=a $- ({upos:B} $- {upos:A}=b) => {}=a >x {}=b",
]

# The rules, and each conflict as its rules and its kind.
CASES = {
    "an exception above a default": ([ORDERED, "{form:a}=w => {lemma:a}=w", ANY_WORD], []),
    "two matches of one rule in an ordered stage": ([ORDERED, ANY_WORD, COPIES_COP], [(2, 2, "attribute")]),
    "an earlier rule always overrules them": (
        [ORDERED, "{}=w >cop {} >cop {} => {Tense:Both}=w", "{}=w >cop {Tense:Past|Pres}=c => {Tense:$c.Tense}=w"],
        [],
    ),
    "it overrules only some": (
        [ORDERED, "{upos:X}=w >cop {} >cop {} => {Tense:Both}=w", COPIES_COP],
        [(2, 2, "attribute")],
    ),
    "two copulas": ([UNDER_COP], [(1, 1, "attachment")]),
    "two copulas are forbidden": ([ONE_COP, UNDER_COP, COPIES_COP], []),
    "a forbid that is beside the point": (['forbid x "m": {upos:X} >cop {}', COPIES_COP], [(1, 1, "attribute")]),
    "the smallest witness is forbidden": (
        ['forbid x "m": {form:a}=w !> {}', "{form:a}=w => {lemma:a}=w", ANY_WORD],
        [(1, 2, "attribute")],
    ),
    "a forbid lasts": ([ONE_COP, "stage one", "{}=h >a {}=d => {}=h >b {}=d", "stage two", COPIES_COP], []),
    "a stage with only a forbid": (["stage one", ANY_WORD, "stage end", ONE_COP], []),
    "only a forbid": ([ONE_COP], []),
    "everyday edits": ([DU], []),
    "a split at a separator": ([AT], []),
    "deleting a dependent": ([DELETE], []),
    "merging over an edge": ([MERGE], []),
    "a swap that takes dependents along": ([SWAP, "{}=h >mod {}=d => {}=h >nmod {}=d"], []),
    "enhanced edges that are added": (["{}=v >nsubj {}=s >xcomp {}=x => {}=x >E:nsubj {}=s"], []),
    "deleting the only word": (["{upos:X}=w => delete {}=w"], [(1, 1, "word")]),
    "deleting a word that is written": ([DELETE, ANY_WORD], [(1, 2, "word")]),
    "deleting the head that a new label needs": ([DELETE, "{deprel:x}=w => {deprel:y}=w"], [(1, 2, "word")]),
    "two new words in one place": ([DU, "{}=p => {}=p . (+{form:x} <det {}=p)"], [(1, 2, "attribute")]),
    "a new word among the parts": ([AT, "{}=p => {}=p . (+{form:x} <fixed {}=p)"], [(1, 2, "word")]),
    "two separators": ([AT, AT.replace("_", "-")], [(1, 2, "word")]),
    "a row of merges": (["{form:a}=a . {form:a}=b >x {}=b => merge {}=a . {}=b"], [(1, 1, "word")]),
    "merges that cross": (["{form:a}=a . {form:b}=b => merge {}=a . {}=b"], [(1, 1, "cycle")]),
    "merges that overlap or cross": (["{}=a . {}=b => merge {}=a . {}=b"], [(1, 1, "cycle"), (1, 1, "word")]),
    "merging over an edge either way": (["{form:a}=a . {form:b}=b <> {}=b => merge {}=a . {}=b"], []),
    "two words moved to one place": (["{form:h}=h >x {form:d}=d => {}=h . {}=d"], [(1, 1, "word")]),
    "two takers": (["{}=p >obj {}=n => {}=n takes {deprel:mod} from {}=p"], [(1, 1, "attachment")]),
    "two takers of different words": (
        [f"{{}}=p nearest >{a} {{}}=n => {{}}=n takes {{deprel:{b}}} from {{}}=p" for a, b in ("ab", "cd")],
        [],
    ),
    "an enhanced edge comes and goes": (
        ["{}=h >x {}=d => {}=h >E:y {}=d", "{}=h >E:y {}=d => {}=h !>E:y {}=d", "{}=h >x {}=d => {}=h !>E:z {}=d"],
        [(1, 2, "enhanced")],
    ),
    "a word can have two enhanced labels": (["{}=h >E:__=A {}=d >x {}=d => {lemma:$A}=d"], [(1, 1, "attribute")]),
    "an enhanced edge and its absence": (["{}=h >E:y {} => {lemma:a}=h", "{}=h !>E:__ {} => {lemma:b}=h"], []),
    "an enhanced path": (["{}=h 2,2>>E:y {} => {lemma:a}=h", ANY_WORD], [(1, 2, "attribute")]),
    "an empty node is no word": (["{empty:true}=e => {lemma:a}=e", ANY_WORD], []),
    "deleting empty nodes leaves the words": (["{empty:true}=e => delete {}=e"], []),
    "an empty node between neighbours": (
        ["{}=w . {empty:true} => {lemma:a}=w", "{}=w . {form:b} => {lemma:b}=w"],
        [(1, 2, "attribute")],
    ),
    "an enhanced root": (["{eroot:root}=w => {lemma:a}=w", ANY_WORD], [(1, 2, "attribute")]),
    "a comment is written from two words": (["{upos:X}=w => {comment.x:$w.form}=w"], [(1, 1, "attribute")]),
    "a comment is the same for all words": (
        [
            "{comment.x:a}=h > {}=d => {lemma:a}=d",
            "{comment.x:b}=w => {lemma:b}=w",
            "{comment.x:/b|c/}=w => {lemma:c}=w",
        ],
        [(2, 3, "attribute")],
    ),
    "a token gets two forms": (["{is_mwt:true}=w => {mwt_text:$w.form}=w"], [(1, 1, "word")]),
    "a token has one first word": (["{is_first_mwt:true}=w => {mwt_text:$w.form}=w"], []),
    "the highest ancestor is one": (["{}=w highest << {upos:V}=v => {lemma:$v.form}=w"], []),
    "the first word is one": (["{}=h first {}=f => {lemma:$f.form}=h"], []),
    "two values in lower case": ([IN_LOWER_CASE, "{}=w => {lemma:b}=w where ${w.form|lower} = has"], []),
    "two tables in lower case": (
        ["table t (k):", "  is|was", "table u (k):", "  has|had"]
        + [f"{{}}=w => {{lemma:{name}}}=w where {name}(${{w.form|lower}})" for name in "tu"],
        [],
    ),
    "no number is a word in lower case": ([IN_LOWER_CASE, "{form:/[0-9]+/}=w => {lemma:b}=w"], []),
    "a word with a capital is": ([IN_LOWER_CASE, "{form:/I./}=w => {lemma:b}=w"], [(1, 2, "attribute")]),
    "the long s is S in upper case": (
        ["{}=w => {lemma:a}=w where ${w.form|upper} = S", "{form:/[^a-zA-Z]/}=w => {lemma:b}=w"],
        [(1, 2, "attribute")],
    ),
    "one letter becomes two": (
        ["{}=w => {lemma:a}=w where ${w.form|upper} = SS", "{form:/./}=w => {lemma:b}=w"],
        [(1, 2, "attribute")],
    ),
    "a change of case": (["{}=w => {lemma:${w.form|lower}}=w", "{}=w => {lemma:$w.form}=w"], [(1, 2, "attribute")]),
    "a leaf is above nothing": (["{upos:X}=m !> {} - ({} < {}=h) => {}=h >x {}=m"], []),
    "nor is one that is assumed to be a leaf": (
        ['forbid leaves "m": {upos:X} > {}', "{upos:X}=m - {upos:Y}=h => {}=h >x {}=m"],
        [],
    ),
    "a cycle of three rules": (RING, [(1, 2, 3, "cycle")]),
    "in an ordered stage the third gives way": ([ORDERED, *RING], []),
    "an heir is given two places": (
        [
            "{upos:P}=p nearest >obj {upos:N}=n => {}=n >case {}=p",
            "{}=h >mod ({upos:P} >obj {upos:N}=n) => {}=h >mod {}=n",
            "{}=h >mod {upos:P}=p => {}=h >obl {}=p",
        ],
        [(1, 2, 3, "attachment")],
    ),
}


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=list(CASES))
def test_conflicts(rules, expected):
    findings = check(*rules)
    assert not findings.undecided
    assert [(*each.involved, each.kind) for each in findings.conflicts] == expected
    replayed = support.reported(findings.rule_set, [conflict.witness for conflict in findings.conflicts])
    assert all((each.rules, each.kind) in seen for each, seen in zip(findings.conflicts, replayed, strict=True))
    assert all(conflict.effects and conflict.hint for conflict in findings.conflicts)


def test_only_the_assumptions_that_a_proof_needs_are_named():
    findings = check('forbid idle "m": {upos:X} > {}', ONE_COP, UNDER_COP, ANY_WORD)
    assert [(each.name, each.questions) for each in findings.assumptions] == [("one-cop", (((1, 1), "attachment"),))]


def test_a_forbid_does_not_outlast_a_rule_that_can_break_it():
    findings = check(ONE_COP, "stage one", "{}=h >a {}=d => {}=h >cop {}=d", "stage two", COPIES_COP)
    assert [each.witness.count("cop") for each in (*findings.conflicts, *findings.undecided)] in ([1], [2])


# A rule of a repeated stage that assumes one copula, and what is then undecided.
ROUNDS = {
    "it cannot add a copula": ("{}=h >a {}=d => {}=h >b {}=d", []),
    "it adds one for the next round": ("{}=h >a {}=d => {}=h >cop {}=d", [((2, 2), "attribute")]),
}


@pytest.mark.parametrize(("rule", "undecided"), ROUNDS.values(), ids=list(ROUNDS))
def test_a_forbid_is_assumed_of_later_rounds_only_if_no_rule_can_break_it(rule, undecided):
    findings = check("stage s repeat", ONE_COP, rule, COPIES_COP)
    assert not findings.conflicts
    assert [(each.rules, each.kind) for each in findings.undecided] == undecided


SWEEPS = {
    "a dependent": ([DELETE], False),
    "an empty node": (["{empty:true}=e => delete {}=e"], False),
    "a top word and two others": ([DELETE, "{upos:X}=w >punct {} >punct {} => delete {}=w"], True),
}


@pytest.mark.parametrize(("rules", "admitted"), SWEEPS.values(), ids=list(SWEEPS))
def test_the_summary_admits_that_three_deletions_may_leave_no_word(rules, admitted):
    summary = summary_line(check(*rules))
    assert "no conflicts. Proved" in summary
    assert ("three or more deletions" in summary) == admitted


LONG_TABLE = "table t:\n" + "".join(f"  w{number} l{number}\n" for number in range(3_000))
BY_FORM = "{}=w => {lemma:$new}=w where t($w.form, $new)"
# The rest of a file with the long table, and the form in each witness.
TABLES = {
    "unique keys": ([BY_FORM, "{}=w => {lemma:x}=w where !t($w.form, _)"], []),
    "a computed key": ([BY_FORM.replace("$w.form", "${w.form|lower}")], []),
    "a key with two rows": (["  w77 z", BY_FORM], ["w77"]),
    "one row that differs from a constant": ([BY_FORM, "{form:w5|w6}=w => {lemma:l5}=w"], ["w6"]),
}


@pytest.mark.parametrize(("rules", "forms"), TABLES.values(), ids=list(TABLES))
def test_a_table_that_is_too_long_to_search_is_decided_by_its_keys(rules, forms):
    findings = check(LONG_TABLE, *rules)
    assert not findings.undecided
    assert [conflict.witness.split("\t")[1] for conflict in findings.conflicts] == forms


ORDERED_LINTS = {
    "a rule that only keeps a later one off": (["{lemma:a}=w => {lemma:a}=w", ANY_WORD], []),
    "one that keeps none off": ([ANY_WORD.replace("lemma", "xpos"), "{lemma:a}=w => {lemma:a}=w"], ["changes-nothing"]),
    "an exception below its default": ([ANY_WORD, "{form:a}=w => {lemma:a}=w"], ["always-loses"]),
}


@pytest.mark.parametrize(("rules", "kinds"), ORDERED_LINTS.values(), ids=list(ORDERED_LINTS))
def test_useless_rules_in_an_ordered_stage(rules, kinds):
    assert [lint.kind for lint in check(ORDERED, *rules).lints] == kinds


# Among how many matches cycles were looked for; None if none of any length is possible.
REACH = {
    "labels": (["{}=h >a {}=d => {}=h >b {}=d"], None),
    "raising": (["{}=g > ({}=h >a {}=d) => {}=g >b {}=d"], None),
    "swaps": ([SWAP, "{}=v >x ({upos:X}=p nearest >y {}=n >z {}=m) => {}=v >x ({}=n >y {}=p >z {}=m)"], None),
    "siblings, all one way": (RING[:2], None),
    "siblings that cannot follow one another": ([RING[0], "{upos:D}=a $- {upos:C}=b => {}=a >x {}=b"], None),
    "a ring of four": (
        [
            *RING[:2],
            RING[1].replace("C", "D").replace("B", "C"),
            "{upos:D}=a $- ({upos:C} $- ({upos:B} $- {upos:A}=b)) => {}=a >x {}=b",
        ],
        3,
    ),
}


@pytest.mark.parametrize(("rules", "matches"), REACH.values(), ids=list(REACH))
def test_how_far_the_absence_of_cycles_is_proved(rules, matches):
    findings = check(*rules)
    assert "cycle" not in [conflict.kind for conflict in findings.conflicts]
    assert [reach.cycles for reach in findings.reach] == [matches]
