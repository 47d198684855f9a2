"""What is decided without the solver: whether a match outlives an edit, and whether a rule is worth trying."""

import pytest

from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.treebank.sentence import Batch, sentences
from support import conllu, grs

# Rule 2 goes first and makes its edit; then the match that rule 1 already had is checked again. Each row has rule 1's
# further conditions, the edit, and whether rule 1 still applies.
RECHECKS = {
    "the new edge ends at a word of the match": ("without { Y -[b]-> Z }", "add_edge B -[b]-> A", True),
    "it ends at another word": ("without { Y -[b]-> Z }", "add_edge B -[b]-> C", False),
    "it ends too far away": ("without { Y -[b]-> Z; Y < Z }", "add_edge B -[b]-> D", True),
    "it is no loop": ("without { Z$ -[b]-> Z$ }", "add_edge B -[b]-> D", True),
    "it has another head": ("without { X -[b]-> Y }", "add_edge C -[b]-> B", True),
    "two edges end apart": ("without { e: Y -[b]-> Z; f: X -[c]-> Z }", "add_edge B -[b]-> D", True),
    "numbers are no texts": ("without { X.level > Y.level }", "A.level = 9; B.level = 10", True),
    "only a search finds the path": ("without { X ->> Z; Z [F] }", "D.F = y", False),
}
FOUR = conllu("a/A/0/root b/B/1/a c/C/1/c d/D/3/d")
EDIT = "pattern { A [form=a, !Done]; B [form=b]; C [form=c]; D [form=d] } commands { A.Done = y; %s }"


def fired(*rules, text=FOUR):
    body = " ".join(f"rule r{number} {{ {rule} }}" for number, rule in enumerate(rules, 1))
    (work,) = Job(grs.load(f"package p {{ {body} }}", "Onf(p)"), Options()).run(sentences(Batch("in", 1, 1, text)))
    return work.fired


@pytest.mark.parametrize(("conditions", "edit", "applies"), RECHECKS.values(), ids=list(RECHECKS))
def test_a_match_is_checked_again_after_an_edit(conditions, edit, applies):
    rule = f"pattern {{ X -[a]-> Y; Y [!Seen] }} {conditions} commands {{ Y.Seen = y }}"
    assert fired(rule, EDIT % edit) == ([2, 1] if applies else [2])


def test_a_node_without_a_position_follows_no_word():
    rule = "pattern { X -[a]-> Y; Y [!Seen] } without { Y -[b]-> Z; Y << Z } commands { Y.Seen = y }"
    link = "pattern { B [form=b, !Linked]; N [New] } commands { B.Linked = y; add_edge B -[b]-> N }"
    assert fired(rule, link, EDIT % "add_node N; N.New = y") == [3, 2, 1]


PRESENT = {
    "what is no feature": ('global { sent_id = "s1" } pattern { X [upos=A] }', "# sent_id = s1\n"),
    "a feature that is denied": ("pattern { X [upos=A, !F] }", ""),
}


@pytest.mark.parametrize(("request_text", "comments"), PRESENT.values(), ids=list(PRESENT))
def test_a_graph_with_a_match_is_not_passed_over(request_text, comments):
    assert fired(f"{request_text} commands {{ X.upos = Z }}", text=comments + FOUR) == [1]


def test_an_edit_can_make_a_comparison_true():
    rule = "pattern { X -[a]-> Y; Y [!Seen]; X.lemma = Y.form } commands { Y.Seen = y }"
    assert fired(EDIT % "A.lemma = b", rule) == [1, 2]
