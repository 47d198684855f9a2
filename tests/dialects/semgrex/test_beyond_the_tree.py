"""Patterns and values that reach past the basic tree: enhanced edges, empty nodes, comments, phrases, case."""

import pytest

import sgp_asp
from sgp_asp.diagnostics import Source
from sgp_asp.dialects import queries
from sgp_asp.treebank.reader import text_batches
from sgp_asp.workbench.search import SearchJob, Wanted

GAPPING = """\
# newdoc id = d1
# sent_id = s1
# genre: email
# text = Sue likes green tea and Bill coffee
1 Sue sue PROPN _ _ 2 nsubj 2:nsubj _
2 likes like VERB _ _ 0 root 0:root _
3 green green ADJ _ _ 4 amod 4:amod _
4 tea tea NOUN _ _ 2 obj 2:obj|2:obj:x _
5 and and CCONJ _ _ 6 cc 6.1:cc _
6 Bill Bill PROPN _ _ 2 conj 6.1:nsubj _
6.1 likes like VERB _ _ _ _ 2:conj:and CopyOf=2
7 coffee coffee NOUN _ _ 6 orphan@x 6.1:obj _
"""


def conllu(text):
    return "".join(f"{line if line[0] == '#' else line.replace(' ', chr(9))}\n" for line in text.splitlines()) + "\n"


def found(pattern, *count_by):
    job = SearchJob(queries.lower(Source("<pattern>", pattern), count_by=count_by), Wanted())
    return [match for batch in text_batches(conllu(GAPPING)) for hit in job(batch).hits for match in hit.matches]


MATCHES = {
    "an enhanced edge": ("{}=a >E:nsubj {}=b", "2-1 6.1-6"),
    "as CoreNLP writes it": ("{}=a >nsubj@enhanced {}=b", "2-1 6.1-6"),
    "upward": ("{}=a <E:/conj.*/ {}=b", "6.1-2"),
    "a SUD label is basic": ("{}=a >orphan@x {}=b", "6-7"),
    "to one side": ("{}=a >--E:__ {}=b", "2-1 4-3 6.1-5 6.1-6"),
    "either way": ("{form:Bill}=a <>E:nsubj|obj {}=b", "6-6.1"),
    "a path": ("{}=a >>E:obj {}=b", "2-4 2-7 6.1-7"),
    "equal labels": ("{}=a >E:$l {}=b >E:__ ({} >E:$l {}=c)", "2-1-6 2-4-7"),
    "a label that differs": ("{}=a >E:$l {}=b where $l != $b.deprel", "2-4 6.1-6 6.1-7"),
    "a label read in a negation": ("{}=a >$l {}=b : {}=b !<E:$l {}=a", "2-6 6-5 6-7"),
    "the enhanced root": ("{eroot:__}=a", "2"),
    "a bare node is a word": ("{lemma:like}=a", "2"),
    "an empty node": ("{empty:true}=a", "6.1"),
    "an end that must be a word": ("{empty:false}=a >E:nsubj {}=b", "2-1"),
    "a word beside an enhanced edge": ("{}=a >E:amod {} : {lemma:like}=b", "4-2"),
    "a negated edge makes no empty node": ("{upos:VERB}=a !>E:amod {}", "2"),
    "a word in a negation": ("{}=a <E:nsubj {} !.. {upos:VERB}", "6"),
    "next counts words": ("{form:Bill}=a <E:__ {} . {}=b", "6-7"),
    "next to an empty node": ("{}=a . ({empty:true} . {}=b)", "6-7"),
    "both are next": ("{form:Bill}=a . ({}=b <E:__ {})", "6-6.1 6-7"),
    "later than an empty node": ("{empty:true}=a .. {}=b", "6.1-7"),
    "nearest by lines": ("{empty:true}=a nearest >--E:__ {}=b", "6.1-6"),
    "farthest by lines": ("{empty:true}=a farthest >--E:__ {}=b", "6.1-5"),
    "a comment": ("{comment.sent_id:/s.*/; id:1}=a", "1"),
    "another comment": ("{comment.sent_id:s2}=a", ""),
    "a key with a space, and one with a colon": ("{comment.newdoc_id:d1; comment.genre:email; id:1}=a", "1"),
    "a key is whole": ("{comment.sent:__}=a", ""),
    "farthest": ("{id:1}=a farthest $++ {}=b", "1-6"),
    "highest": ("{id:7}=a highest << {}=b", "7-2"),
    "highest that fits": ("{id:7}=a highest << {upos:PROPN}=b", "7-6"),
    "highest in the enhanced graph": ("{id:7}=a highest <<E:__ {upos:VERB}=b", "7-2"),
    "first": ("{upos:NOUN|VERB}=a first {}=b", "2-1 4-3 7-7"),
    "the last must fit": ("{}=a last {upos:NOUN}=b > {}", "2-7 4-4 6-7"),
    "both ends": ("{id:6}=a first {}=b last {}=c", "6-5-7"),
    "case in a test": ("{lemma:${a.form|lower}; upos:PROPN}=a", "1"),
    "case in a condition": ("{form:$f}=a where ${f|capital} = $f", "1 6"),
}


@pytest.mark.parametrize(("pattern", "expected"), MATCHES.values(), ids=list(MATCHES))
def test_what_a_search_finds(pattern, expected):
    assert sorted("-".join(match.nodes.values()) for match in found(pattern)) == expected.split()


def test_counting_by_comments_and_enhanced_labels():
    matches = found("{form:tea}=w <E:__=A {}", "A.label", "w.comment.genre", "comment.sent_id")
    assert [match.values for match in matches] == [("obj", "email", "s1"), ("obj:x", "email", "s1")]


EDITS = {
    "a label is copied": ("{}=a >E:cc=A {}=b => {}=b >=A {}=a", {"2:conj:and": "2:conj:and|5:cc"}),
    "each of two labels": (
        "{}=a >E:$l {form:tea}=b => {}=a !>E:$l {}=b >E:${l|upper} {}=b",
        {"2:obj|2:obj:x": "2:OBJ|2:OBJ:X"},
    ),
    "a table of labels": (
        "table t:\n  cc and\n{}=a >E:$l {}=b => {}=a >E:$m {}=b where t($l, $m)",
        {"6.1:cc": "6.1:and|6.1:cc"},
    ),
    "siblings in any order": ("{}=a >E:obj {} >E:nsubj {id:1}=b => {lemma:x}=b", {"Sue sue": "Sue x"}),
    "other rules see words only": (
        "{}=a >E:amod {} => {lemma:t}=a\n{lemma:like}=v => {upos:X}=v",
        {"tea tea": "tea t", "2 likes like VERB": "2 likes like X"},
    ),
    "a basic edge joins words": (
        "{}=a >E:nsubj {}=b => {}=a >s {}=b",
        {"2 nsubj 2:nsubj": "2 s 2:s"},
    ),
    "the enhanced root": (
        "{eroot:root}=a >E:/conj.*/ {}=b => {eroot:_}=a : {eroot:top}=b",
        {"0:root": "_", "2:conj:and": "0:top|2:conj:and"},
    ),
    "deleting an empty node": (
        "{empty:true}=e => delete {}=e",
        {"6.1 likes like VERB _ _ _ _ 2:conj:and CopyOf=2\n": "", "6.1:cc": "_", "6.1:nsubj": "_", "6.1:obj": "_"},
    ),
    "moving an empty node": (
        "{empty:true}=e >E:obj {}=o => {}=o . {}=e",
        {
            "6.1 likes like VERB _ _ _ _ 2:conj:and CopyOf=2\n": "",
            "6.1:obj _\n": "6.1:obj _\n6.1 likes like VERB _ _ _ _ 2:conj:and CopyOf=2\n",
            "6.1": "7.1",
        },
    ),
    "an empty node before another, seen by the next stage": (
        "{empty:true}=e => {}=e - (+{empty:true; form:too} <E:advmod {}=e)\n"
        "stage next\n{}=e >E:advmod {}=a => {lemma:$e.id}=a",
        {"6.1": "6.2", "6.2 likes": "6.1 too 6.2 _ _ _ _ _ 6.2:advmod _\n6.2 likes"},
    ),
    "a word beside an empty node": (
        "{empty:true}=e >E:obj {}=o => {}=e . (+{form:hot} <amod {}=o)",
        {"7 coffee": "7 hot _ _ _ _ 8 amod 8:amod _\n8 coffee", "Bill coffee": "Bill hot coffee"},
    ),
    "comments are written, added and removed": (
        '{$}=r => {comment.genre:"a b"; comment.newdoc_id:_; comment.verb:$r.lemma}=r',
        {"# newdoc id = d1\n": "", "email": "a b", "coffee\n1": "coffee\n# verb = like\n1"},
    ),
    "a comment is copied": ("{id:1}=w => {lemma:$w.comment.sent_id}=w", {"Sue sue": "Sue s1"}),
    "the first word may be the head": (
        "{upos:NOUN}=h first {}=f => {form:${f.form|capital}}=f",
        {"3 green": "3 Green", "7 coffee": "7 Coffee"},
    ),
    "also if it was named before": (
        "{upos:NOUN}=f : {id:7}=h first {}=f => {lemma:x}=f",
        {"coffee coffee": "coffee x"},
    ),
    "a quoted piece first": ('{id:1; lemma:$l}=w => {comment.genre:"the "$l}=w', {"email": "the sue"}),
    "but no word hangs from itself": ("{upos:NOUN}=h first {}=f => {}=h >x {}=f", {"amod 4:amod": "x 4:x"}),
    "nor stands beside itself": ("{id:7}=h last {}=l => {}=l . {}=h", {}),
    "quoted pieces": (
        '{}=h >amod {}=a => {comment.sent_id:"("$a.form" $a; "${h.form|upper}")"}=h',
        {"s1": "(green $a; TEA)"},
    ),
}


@pytest.mark.parametrize(("rules", "changes"), EDITS.values(), ids=list(EDITS))
def test_what_a_rule_writes(rules, changes):
    expected = GAPPING
    for old, new in changes.items():
        assert old in expected
        expected = expected.replace(old, new)
    for end in ("\n", "\r\n"):
        done = sgp_asp.convert(rules + "\n", conllu(GAPPING).replace("\n", end))
        assert (done.text, list(done.conflicts)) == (conllu(expected).replace("\n", end), [])


def test_editing_empty_nodes_leaves_the_text_alone():
    given = conllu(GAPPING.replace("green tea and", "odd"))
    assert "# text = Sue likes odd Bill coffee\n" in sgp_asp.convert("{empty:true}=e => delete {}=e\n", given).text


MISTAKES = {
    "no label": ("{}=a >E: {}=b => {form:x}=a", "R006", "has no label"),
    "highest sibling": ("{}=a highest $++ {}=b => {form:x}=a", "R006", "goes with `<<`"),
    "nearest on both sides": ("{}=a nearest >E:obj {}=b => {form:x}=a", "R006", "may be an empty node"),
    "a basic edge to an empty node": ("{}=a . {empty:true}=e => {}=a >x {}=e", "R022", "is an empty node"),
    "no such case": ("{}=a => {form:${a.form|title}}=a", "R007", "no change of case"),
}


@pytest.mark.parametrize(("rule", "code", "words"), MISTAKES.values(), ids=list(MISTAKES))
def test_mistakes_are_named(rule, code, words):
    with pytest.raises(sgp_asp.InputError) as raised:
        sgp_asp.parse_rules(rule + "\n")
    (problem,) = raised.value.diagnostics
    assert (problem.code, problem.place.line, words in problem.message) == (code, 1, True), problem.message


QUOTED_CHOICES = {
    "nothing between the quotes": ('{after:""}=w => {upos:X}=w', ["R057"]),
    "an empty regex": ("{after://}=w => {upos:X}=w", []),
    "a key with a hyphen": ("{}=w => {misc.A:$w.comment.doc-id}=w", ["R063"]),
    "such a key in braces": ("{}=w => {misc.A:${w.comment.doc-id}}=w", []),
    "a comment and another value": ("{}=w => {misc.A:$w.comment.sent_id-$w.id}=w", []),
    "both sides": ('{form:"("|"["}=w => {upos:X}=w', ["R057"]),
    "one side": ('{form:a|"b"}=w => {upos:X}=w', ["R057"]),
    "in a table": ('table t:\n  je|"tu"\n{form:@t}=w => {upos:X}=w', ["R057"]),
    "a quote that is a word": ('{form:a|"}=w => {upos:X}=w', []),
}


@pytest.mark.parametrize(("rules", "codes"), QUOTED_CHOICES.values(), ids=list(QUOTED_CHOICES))
def test_quotes_in_a_choice_are_warned_of(rules, codes):
    assert [warning.code for warning in sgp_asp.parse_rules(rules + "\n").warnings] == codes


def test_quotes_without_a_space_are_written_as_they_always_were():
    rule = '{id:1}=a => {lemma:$a.form"-"$a.form}=a\n'
    assert [warning.code for warning in sgp_asp.parse_rules(rule).warnings] == ["R055"]
    assert '\tSue"-"Sue\t' in sgp_asp.convert(rule, conllu(GAPPING)).text
