"""What each kind of clause matches."""

import json

import pytest

from sgp_asp.asp.matcher import Matcher
from sgp_asp.diagnostics import Source
from sgp_asp.dialects import Choices
from sgp_asp.dialects.grew import request
from sgp_asp.dialects.grew.str_regex import translate
from sgp_asp.regexes import compiled
from sgp_asp.treebank.sentence import Batch, sentences
from support import grs, run_cli

# `about` hangs from `letter` across the root edge and `came`.
LETTER = grs.table("""
    # sent_id = mail-1
    # genre = news
    # document>year = 1890
    1 A a DET _ Definite=Ind 2 det 2:det _
    2 letter letter NOUN _ Number=Sing|Number[psor]=Plur 3 nsubj:pass 3:nsubj:pass weight=2.50
    3 came come VERB _ Number=Sing|Tense=Past 0 root 0:root weight=10
    4 about about ADP _ ExtPos=ADV 5 case _ Case=Gen
    5 Zoé Zoé PROPN _ Number=Plur 2 nmod _ _
""")


def found(text, treebank=LETTER, config=None):
    """Each choice of words for the named nodes, as in `23 25`."""
    query = request(Source("request", text), Choices(config=config))
    graph = query.model.open(next(sentences(Batch("in", 1, 1, treebank))), False)
    choices = (match[1 : len(query.nodes) + 1] for match in Matcher([query.pattern]).matches([graph])[0])
    return " ".join(dict.fromkeys("".join(map(graph.node_id, nodes)) for nodes in choices))


CLAUSES = {
    "the anchor is a node": ("X [!upos]", "0"),
    "alternative values": ("X [upos=DET|ADP]", "1 4"),
    "different needs a value": ("X [Number<>Sing]", "5"),
    "alternative descriptions": ("X [upos=DET]|[Tense=*, Number]", "1 3"),
    "fallback in a node": ("X [ExtPos=ADP/upos=ADP]", ""),
    "fallback in a clause": ('X []; X.ExtPos/upos = "DET"', "1"),
    "layered feature": ("X [Number__psor=Plur]", "2"),
    "a FEATS name in MISC": ("X [__MISC__Case, !Case]", "4"),
    "a decomposed accent": ('X [form="Zoe\u0301"]', "5"),
    "a regex covers the value": ('X [form=re"a."]', ""),
    "a regex between slashes": ("X [form=/a|ZO./i]", "1 5"),
    "a regex that must fail": ('X []; X.lemma <> re"[a-l].*"', "5"),
    "numbers have one spelling": ("X [weight=2.5]", "2"),
    "numbers are ordered as numbers": ("X []; Y []; X.weight < Y.weight", "23"),
    "a number on the left": ("X []; 3 ≤ X.weight", "3"),
    "two features": ("X -> Y; X.Number = Y.Number", "32"),
    "a missing feature": ("X [upos]; !X.Number", "1 4"),
    "a whole label": ("X -[nsubj]-> Y", ""),
    "an enhanced label": ("X -[E:det]-> Y", "21"),
    "label parts": ("X -[1=nsubj|case, 2<>x, !enhanced]-> Y", "32"),
    "all but some labels": ("X -[^det|E:det|root|E:root|case]-> Y", "25 32"),
    "a label regex sees the prefix": ('X -[re"E:.*t"]-> Y', "03 21"),
    "a test on a named edge": ("e: X -> Y; e.2 = pass", "32"),
    "a regex on a whole label": ("e: X -> Y; e.label = /n.od/", "25"),
    "a star binds nothing": ("X []; X -[case]-> *; * -> X", "5"),
    "dominance": ("X [upos=NOUN]; Y []; X ->> Y", "21 24 25"),
    "dominance of itself": ("X [upos=DET]; Y$ []; X ->> Y$", "11"),
    "next": ("X [upos=VERB]; Y []; Y > X", "34"),
    "length": ("X -> Y; length(X,Y) >= 3", "03 25"),
    "length of a named edge": ("e: X -> Y; e.length <> 1", "03 25"),
    "delta": ("X -> Y; delta(X,Y) = -1", "21 32 54"),
    "crossing": ("e: X -[nmod]-> Y; f: Z -> W; e >< f", "2503"),
    "covered, sharing an end": ("e: X -[nmod]-> Y; f: Z$ -> W$; f << e", "2532 2554"),
    "disjoint": ("e: X -[case]-> Y; f: Z -> W; e <> f", "5403 5421 5432"),
    "under an edge": ("e: X -[nmod]-> Y; Z []; Z << e", "253 254"),
    "symmetry broken": ("X [Number=Sing]; Y [Number=Sing]; X.__id__ < Y.__id__", "23"),
    "metadata": ("X [upos=VERB]; meta.genre = news; !meta.author", "3"),
    "metadata of the document": ("X [upos=VERB]; meta.year = 1890", "3"),
    "metadata that differs": ("X [upos=VERB]; meta.genre <> news", ""),
    "a property in a clause": ("X [upos=VERB]; global.is_not_projective", "3"),
}


@pytest.mark.parametrize(("clauses", "expected"), CLAUSES.values(), ids=list(CLAUSES))
def test_clause(clauses, expected):
    assert found(f"pattern {{ {clauses} }}") == expected


BLOCKS = {
    "the old keyword": ("match { X [upos=DET] }", "1"),
    "patterns add up": ("pattern { X [upos=NOUN] } pattern { X -[det]-> Y }", "21"),
    "a new name is another node": ("pattern { X -[case]-> Y } without { X -> Z }", "54"),
    "unless it ends in a dollar": ("pattern { X -[case]-> Y } without { X -> Z$ }", ""),
    "filters do not share names": ("pattern { X [] } with { X -[det]-> Z } with { X -[nmod]-> Z }", "2"),
    "a filter holds as a whole": ("pattern { X [Number] } without { X [Number=Sing]; X -[det]-> * }", "3 5"),
    "a filter compares the pattern's edges": (
        "pattern { e: X -[det]-> Y; f: X -> Z$ } without { e.1 = f.1 }",
        "215",
    ),
    "global metadata": ('global { sent_id = re"mail.*"; genre <> a|b; !author } pattern { X [upos=DET] }', "1"),
}


@pytest.mark.parametrize(("text", "expected"), BLOCKS.values(), ids=list(BLOCKS))
def test_blocks(text, expected):
    assert found(text) == expected


SHAPES = {
    "a tree": (["2", "0", "2"], "tree forest projective"),
    "an unattached word": (["_", "0", "2"], "forest projective"),
    "two heads": (["2|3", "0", "2"], ""),
    "parallel edges": (["2|2", "0", "2"], "projective"),
    "a cycle": (["0", "3", "2"], "cyclic projective"),
    "a loop": (["0", "2", "1"], "cyclic projective"),
    "crossing the root edge": (["3", "0", "2"], "tree forest"),
}


@pytest.mark.parametrize(("heads", "expected"), SHAPES.values(), ids=list(SHAPES))
def test_graph_properties(heads, expected):
    labels = ["_" if head == "_" else "a|b" if "|" in head else "a" for head in heads]
    treebank = grs.table("\n".join(f"{n + 1} w _ X _ _ {heads[n]} {labels[n]} 1:extra _" for n in range(3)))
    for shape in ("tree", "forest", "cyclic", "projective"):
        holds = [bool(found(f"global {{ is_{no}{shape} }} pattern {{ X [] }}", treebank)) for no in ("", "not_")]
        assert holds == [shape in expected, shape not in expected], shape


@pytest.mark.parametrize(
    ("config", "label", "parts"),
    [
        ("ud", "obl:in:loc@x", '1=obl, 2="in:loc@x"'),
        ("sud", "comp:obl@agent", "1=comp, 2=obl, deep=agent"),
        ("sud", "mod/m", "1=mod, type=m, !2"),
        ("sequoia", "D:suj:obj", "kind=deep, 1=suj, 2=obj"),
        ("iwpt", "obl:arg:on:dat@x", "1=obl, 2=arg, 3=on, 4=dat, deep=x"),
        ("pt", "a:b/c", '1=a, 2="b/c"'),
        ("orfeo", "a:b", "1=a:b, !2"),
        ("basic", "a:b", "1=a:b, !2"),
        ("ud", "deep=x,1=comp", "1=comp, deep=x"),
    ],
)
def test_labels_are_split_by_the_configuration(config, label, parts):
    assert found(f"pattern {{ X -[{parts}]-> Y }}", grs.table(f"1 w _ X _ _ 0 {label} _ _"), config) == "01"


@pytest.mark.parametrize(
    ("pattern", "accepted", "refused"),
    [
        (r"\(a\|b\)+", "abba", "(a|b)"),
        (r"(a|b){2}", "(a|b){2}", "ab"),
        (r"\(.\)\1", "éé", "ab"),
        (r"[]\^a-c-]+", "]\\^b-", "d"),
        (r"[^.]\.", "a.", ".."),
        (r"*a*?b", "*aab", "ab"),
        (r"\d\w", "dw", "1a"),
    ],
)
def test_ocaml_regexes(pattern, accepted, refused):
    translated = compiled(translate(pattern))
    assert translated.fullmatch(accepted)
    assert not translated.fullmatch(refused)


@pytest.mark.parametrize("keyword", ["pattern", "match"])
def test_search_takes_a_request(keyword):
    done = run_cli("search", f"{keyword} {{ V -[1=nsubj]-> S }}", "-", "--format", "jsonl", stdin=LETTER)
    assert [json.loads(line)["nodes"] for line in done.out.splitlines()] == [{"V": 3, "S": 2}]


def test_search_warns_as_a_rule_file_does():
    done = run_cli("search", 'pattern { V [lemma=re"a|b"]; V -[subj@pass]-> S }', "-", stdin=LETTER)
    assert "warning[G050]" in done.err
    assert "warning[G051]" in done.err
