"""What Semgrex patterns match, through the real matcher."""

import pytest

from sgp_asp.diagnostics import InputError, Source
from sgp_asp.dialects import queries
from sgp_asp.treebank.reader import text_batches
from sgp_asp.workbench.search import SearchJob, Wanted
from support import conllu

SENTENCE = """\
1	The	the	DET	DT	Definite=Def|PronType=Art	4	det	_	_
2	big	big	ADJ	JJ	Degree=Pos	4	amod	_	_
3	red	red	ADJ	JJ	Degree=Pos	4	amod	_	_
4	dogs	dog	NOUN	NNS	Number=Plur	5	nsubj	_	Entity=animal
5	chase	chase	VERB	VBP	Number=Plur	0	root	_	_
6	cats	cat	NOUN	NNS	Number=Plur	5	obj	_	_
7	and	and	CCONJ	CC	_	9	cc	_	_
8	Zoë	Zoë	PROPN	NNP	Number=Sing	9	nmod:poss	_	_
9	mice	mouse	NOUN	NNS	Number=Plur	6	conj	_	SpaceAfter=No
10	"	"	PUNCT	PRP$	_	5	punct	_	_

"""


def found(pattern, as_rule=False, text=SENTENCE):
    """The matches as `a4b2 a4b3`: each name with its word."""
    job = SearchJob(queries.lower(Source("<pattern>", pattern), as_rule=as_rule), Wanted())
    matches = [match for batch in text_batches(text) for hit in job(batch).hits for match in hit.matches]
    return " ".join(sorted("".join(name + word for name, word in sorted(match.nodes.items())) for match in matches))


MATCHES = {
    # descriptions
    "{form:dogs}=a": "a4",
    "{value:dogs;cpos:NOUN;pos:NNS;idx:4}=a": "a4",
    "{ upos : ADJ ; lemma !: big }=a": "a3",
    "{upos:DET|VERB}=a": "a1 a5",
    "{deprel:nmod:poss}=a": "a8",
    "{tag:PRP$}=a": "a10",
    '{word:"}=a': "a10",
    '{word:"dogs"}=a': "",
    "{word:@home}=a": "",
    "{Number:Sing}=a": "a8",
    "{feats.Degree:__}=a": "a2 a3",
    "{misc.Entity:animal}=a": "a4",
    "{misc:{SpaceAfter:No}}=a": "a9",
    "{after://}=a": "a9",
    "{morphofeatures:{__:Art}}=a": "a1",
    "{feats:{/Num.*/!:Plur; Number:__}}=a": "a8",
    "{feats:/.*\\|.*/}=a": "a1",
    "{feats!:__}=a": "a10 a7",
    "{#}=a": "",
    "{word:d*}=a": "",
    "{word:/[\\w-.]{5}/}=a": "a5",
    "{}=a >amod {form:big}=b >amod !{}=b >det {}=c": "a4b2c1",
    "{}=a >det {}=b >det !{}=b": "",
    "!{$}=a <nsubj {}": "a4",
    "{upos:VERB}=a == !{$}": "",
    "!{$;upos:NOUN}=a >obj {}": "a5",
    "![{upos:NOUN} | {upos:ADJ} | {feats!:__}]=a": "a1 a5 a8",
    "[{upos:NOUN} & {lemma:cat}]=a": "a6",
    "[[{upos:VERB}=a | {upos:ADJ}=a] | {upos:DET}=a] >obj {}": "a5",
    "{$} > [{upos:NOUN}=a | {lemma:cat}=b]": "a4 a6 b6",
    # Java's regexes
    "{word:/Z\\w+/}=a": "",
    "{word:/(?U)Z\\w+/}=a": "a8",
    "{word:/\\p{Lu}\\p{L}{2}/}=a": "a1 a8",
    "{word:/\\p{Upper}\\p{Lower}+/}=a": "a1",
    "{word:/(?i)ZOË/}=a": "",
    "{word:/(?iu)ZOË/}=a": "a8",
    "{word:/[a-d&&[^c]].*s/}=a": "a4",
    "{tag:/\\QPRP$\\E/}=a": "a10",
    "{tag:/(?<x>.)\\k<x>/}=a": "a2 a3 a7",
    "{word:/Zo\\x{eb}/}=a": "a8",
    "{word:/\\p{Punct}|[;{}]/}=a": "a10",
    # relations
    "{}=a >nsubj {} & >obj {}=b": "a5b6",
    "{}=a > nsubj {} = b": "a5b4",
    "{}=a>nsubj{}=b": "a5b4",
    "{}=a >nmod:poss {}=b": "a9b8",
    "{}=a >obj|cc {}=b": "a5b6 a9b7",
    "{}=a >nmod {}": "",
    "{}=a <root {}": "",
    "{}=a >amod {}=x >amod {}=y": "a4x2y2 a4x2y3 a4x3y2 a4x3y3",
    "{}=a >>cc {}": "a5 a6 a9",
    "{form:and} <<obj {}=a": "a5",
    "{form:and} 2,3<< {}=a": "a5 a6",
    "{form:and} 0,1<< {}=a": "a9",
    "{form:and} 0,0<< {}=a": "",
    "{$} 2>>amod {}=a": "a2 a3",
    "{form:cats} <> {}=a": "a5 a9",
    "{form:cats} <>=e {}=a >=e {}": "a9",
    "{}=a $+ {}=b": "a1b2 a2b3 a7b8",
    "{form:cats} $-- {}=a": "a4",
    "{$} >-- {}=a >++obj {}=b": "a4b6",
    "{upos:NOUN}=a <-- {}": "a6 a9",
    "{form:red} - {}=a . {}=b": "a2b4",
    "{}=a >~r {}=b >~r ({} -- {}=b)": "a4b2",
    "{}=a [>det~r {} | >amod~r {form:big}] >~r {}=b": "a4b1 a4b2 a4b3",
    "{}=a >amod=e {form:big} >=e {}=b": "a4b2",
    "{}=a >obj {}=b : {}=b >conj {}=c": "a5b6c9",
    # what the original gets wrong
    "{upos:NOUN}=a ![>det {} | >cc {}]": "a6",
    "{upos:NOUN}=a !> [{upos:DET} | {upos:NOUN}]": "a9",
    "{}=a ![!>obj {}]": "a5",
    "{upos:NOUN}=a ?>amod {}=b": "a4b2 a4b3 a6 a9",
    "{upos:NOUN}=a ?[>det {}=b | >cc {}=b]": "a4b1 a6 a9b7",
    "{upos:NOUN}=a ?[>det {}=b >cc {}=c]": "a4 a6 a9",
    "{}=a >obj {}=b > {upos:PUNCT}=b": "",
    "{}=a ?>obj {}=b >nsubj {}=b": "",
    "([{upos:VERB}=a | {upos:ADJ}=a] >obj {}) >nsubj {}": "a5",
    # variables and nearest
    "{Number:$n}=a > {Number:$n}=b": "a5b4 a5b6 a6b9",
    "{Number:__}=a > {Number:__; Number!:$a.Number}=b": "a9b8",
    "{Number:$b.Number}=a <obj {}=b": "a6b5",
    "{form:$x; lemma:$x; upos:ADJ|NOUN}=a": "a2 a3",
    "{upos:NOUN}=a > !{Number:$a.Number}=b": "a4b1 a4b2 a4b3 a9b7 a9b8",
    "{}=a > {}=b where $a.id < $b.id, $b.upos != PUNCT": "a5b6 a6b9",
    "{form:The} nearest .. {upos:NOUN}=a": "a4",
    "{form:chase} nearest > {}=a": "a4",
    "{form:Zoë} nearest << {upos:NOUN}=a": "a9",
    "{form:The} nearest .. ({upos:NOUN}=a >cc {}=b)": "a9b7",
}
AS_RULE = {
    "{}=a >amod {}=x >amod {}=y": "a4x2y3",
    "{}=a >amod {}=x >det {}": "",
    "{}=x <amod ({}=a >amod {}=y)": "a4x2y3",
    "{}=a >amod {}=x unordered >det {}": "a4x2 a4x3",
    "unordered {}=a >amod {}=x >amod {}=y": "a4x2y3 a4x3y2",
    "{}=a >amod {} !>det {}": "",
    "{}=a >amod {form:red} ?>det {}=d": "a4d1",
    "{}=a >amod {} [>det {} | >cc {}]": "",
    "{}=a [>amod {} | >obj {}] > {}=b": "a4b3 a5b10",
    "{}=a [>punct {} | <cc {}] >obj {}": "",
    "{}=a [>punct {} | . {}] >nsubj {}": "a5",
    "{form:dogs}=a ?>amod {}=x ?>amod {}=y": "a4x2y3 a4x3y2",
    "{form:dogs}=a ?>cc {}=x ?>det {}=y": "a4y1",
    "{form:dogs}=a ?>det {}=x ?>det {}=y": "a4x1",
    "{form:dogs}=a ?>det {}=x >det {}=y": "a4y1",
    "{}=a >=A {}=x >=A {}=y": "a4x2y3",
    "{}=a >nsubj {} nearest > {}=b": "a5b6",
    '{word:"dogs"}=a': "a4",
}
ERRORS = {
    "": ("R001", 1, "no pattern"),
    "{tag:NN": ("R001", 1, "never closed"),
    "{} >obj ({} >det {}": ("R001", 9, "never closed"),
    "{} >obj {})": ("R001", 11, "no partner"),
    "{} >obj": ("R001", 4, "a node must follow"),
    "{} {}": ("R001", 4, "expected a relation"),
    "{tag=NN}": ("R001", 2, "tag:NN"),
    "{NN}": ("R001", 2, "attribute:value"),
    "{tag:N.*}": ("R001", 6, "/N.*/"),
    "{tag:N, lemma:be}": ("R001", 6, "`;`"),
    "{lemma:{a:b}}": ("R001", 2, "list in braces"),
    "{lema:be}": ("R002", 2, "`lemma`"),
    "{number:Sing}": ("R002", 2, "`Number`"),
    "{SpaceAfter:No}": ("R002", 2, "misc.SpaceAfter"),
    "{word:/(/}": ("R004", 7, "regex"),
    "{tag:A;pos:B}": ("R005", 8, "A|B"),
    "{} >>=e {}": ("R006", 4, "path"),
    "{} 2> {}": ("R006", 4, "steps"),
    "{} 3,2>> {}": ("R006", 4, "2,3"),
    "{} nearest [> {} > {}]": ("R006", 4, "single relation"),
    "{lemma:a$x}": ("R007", 2, "regex group"),
    "{} !> {}=x": ("R010", 7, "must not exist"),
    "{}=a :: uniq b": ("R010", 6, "`b`"),
    "{lemma:$z.lemma}": ("R010", 2, "`z`"),
    "{} ?>a {}=x !>b {}=x >c {}=x": ("R011", 25, "unbound"),
    "{lemma!:$x}": ("R012", 2, "$x"),
    "{} " + "> ({} " * 60 + ")" * 60: ("L001", 306, "--max-nesting"),
    "{} " + "!" * 5000 + "> {}": ("L001", 54, "--max-nesting"),
    "{} " + "> {} " * 1000: ("L001", 5001, "--max-pattern-size"),
}


@pytest.mark.parametrize(("pattern", "expected"), MATCHES.items(), ids=list(MATCHES))
def test_matches(pattern, expected):
    assert found(pattern) == expected


@pytest.mark.parametrize(("pattern", "expected"), AS_RULE.items(), ids=list(AS_RULE))
def test_matches_as_a_rule(pattern, expected):
    assert found(pattern, as_rule=True) == expected


def test_the_nearest_ancestor_is_the_lowest_however_far_away():
    assert found("{form:a} nearest << {}=x", text=conllu("a/X/4/p b/X/0/root c/X/2/p d/X/2/p")) == "x4"


@pytest.mark.parametrize(("pattern", "expected"), ERRORS.items(), ids=[text[:30] for text in ERRORS])
def test_mistakes_are_located_and_explained(pattern, expected):
    with pytest.raises(InputError) as refused:
        found(pattern)
    (problem,) = refused.value.diagnostics
    code, column, words = expected
    assert (problem.code, problem.place.column) == (code, column)
    assert words in f"{problem.message} {problem.hint}"


def test_nested_optional_parts_cannot_grow_without_bound():
    with pytest.raises(InputError, match="--max-pattern-size"):
        found("{} " + "?> ({} " * 20 + ")" * 20)
