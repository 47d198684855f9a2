"""What each command does."""

import pytest

from support import brief, conllu, grs

OWLS = conllu("old/A/2/amod owls/N/3/subj hunt/V/0/root mice/N/3/obj")
SUBJECT = "e: V -[subj]-> S; V [!_done]"


def applied(commands, pattern=SUBJECT, lexicon=""):
    rules = f"rule r {{ pattern {{ {pattern} }} commands {{ V._done = yes; {commands} }} }}{lexicon}"
    return grs.run(rules, OWLS, "Onf(r)", "sud").text


STRUCTURE = {
    "label parts": ("e.2 = x; e.deep = y; del_feat e.2", "old/A/2/amod owls/N/3/subj@y hunt/V/0/root mice/N/3/obj"),
    "a computed label": ('e.label = e.1 + ":" + V.form', "old/A/2/amod owls/N/3/subj:hunt hunt/V/0/root mice/N/3/obj"),
    "a second head": (
        "add_edge S -[1=of, deep=e.1]-> V",
        "old/A/2/amod owls/N/3/subj hunt/V/0|2/root|of@subj mice/N/3/obj",
    ),
    "equal edges merge": (
        "add_edge V -[x]-> S; e.1 = x",
        "old/A/2/amod owls/N/3/x hunt/V/0/root mice/N/3/obj",
    ),
    "no such edge to remove": ("del_edge V -[obj]-> S", "old/A/2/amod owls/N/3/subj hunt/V/0/root mice/N/3/obj"),
    "turn an edge round": (
        "add_edge f: S -> V; f.label = e.label; del_edge e; shift_in V ==> S; S._done = yes",
        "old/A/2/amod owls/N/0/root hunt/V/2/subj mice/N/3/obj",
    ),
    "a shift spares the pattern": ("shift_out V ==> S", "old/A/2/amod owls/N/3/subj hunt/V/0/root mice/N/2/obj"),
    "a shift with a filter": ("shift V =[^obj]=> S", "old/A/2/amod owls/N/0|3/root|subj hunt/V/_/_ mice/N/3/obj"),
    "a new node, and names after it": (
        "add_node D :< S; D.form = the; D.xpos = D; add_edge S -[det]-> D; shift_out S ==> D; e.1 = agent",
        "old/A/2/amod the/D/3/det owls/N/4/agent hunt/V/0/root mice/N/4/obj",
    ),
    "remove a node": ("del_node S; V.xpos = W", "old/A/_/_ hunt/W/0/root mice/N/2/obj"),
    "move a node": ("unorder S; insert S :> V", "old/A/3/amod hunt/V/0/root owls/N/2/subj mice/N/2/obj"),
    "a node with no position comes last": ("unorder S", "old/A/4/amod hunt/V/0/root mice/N/2/obj owls/N/2/subj"),
}


@pytest.mark.parametrize(("commands", "expected"), STRUCTURE.values(), ids=list(STRUCTURE))
def test_structure(commands, expected):
    assert brief(applied(commands)) == expected


FEATURES = {
    "in sequence": ("S.A = x; S.B = S.A + S.A; del_feat S.A", "B=xx"),
    "slices": ("S.A = S.form[1:-1] + V.form[:1] + V.form[-1:]", "A=wlht"),
    "numbers": ('S.A = 2.0; S.weight = "1" + "0.50"', "A=2|weight=10.5"),
    "append": ('V.A = v; V.B = w; S.A = s; append_feats "/" V ==> S', "A=s/v|B=w"),
    "prepend some": ('V.A = v; V.B = w; S.A = s; prepend_feats V =[re"A"]=> S', "A=vs"),
    "a quote in a text": (r'S.A = "\"\\"', 'A="\\'),
}


@pytest.mark.parametrize(("commands", "misc"), FEATURES.values(), ids=list(FEATURES))
def test_features(commands, misc):
    assert applied(commands).splitlines()[1].split("\t")[9] == misc


LEXICON = "\n#BEGIN lex\nverb\tnoun\tkind\n% a remark\nhunt\towls\tz\nhunt\tcats\ta\n\nsleep\towls\tb\n#END"
LEXICAL = {
    "tests hold in one row": ("V [lemma=lex.verb]; S.lemma = lex.noun", "S.A = lex.kind", "A=z"),
    "no such row": ('V [lemma=lex.verb]; lex.kind = "b"', "S.A = Yes", "_"),
    "the first value in the alphabet": ("V [lemma=lex.verb]", "S.A = lex.kind; S.B = lex.noun", "A=a|B=cats"),
    "some row differs": ("S [lemma<>lex.noun]", "S.A = lex.noun", "A=cats"),
    "a filter sees the rows left": ("V [lemma<>lex.verb] } without { lex.kind = z", "S.A = lex.kind", "A=b"),
    "not listed": ("S [] } without { S.lemma = lex.noun", "S.A = Yes", "_"),
}


@pytest.mark.parametrize(("clauses", "commands", "misc"), LEXICAL.values(), ids=list(LEXICAL))
def test_lexicons(clauses, commands, misc):
    assert applied(commands, f"{SUBJECT}; {clauses}", LEXICON).splitlines()[1].split("\t")[9] == misc


def test_a_node_without_a_position_is_in_no_order():
    rules = """
        rule float { pattern { S [form=owls, !_done] } commands { unorder S; S._done = yes } }
        rule mark { pattern { V [upos=V]; N [xpos=N]; V << N } commands { N.xpos = After } }
    """
    result = grs.run(rules, OWLS, "Seq(Onf(float), Onf(mark))")
    assert brief(result.text) == "old/A/4/amod hunt/V/0/root mice/After/2/obj owls/N/2/subj"
