"""Taking many matches from one round gives exactly what a fresh search after every step would."""

import random

import pytest

from sgp_asp.asp.matcher import Matcher
from sgp_asp.engine.batch import Job
from sgp_asp.engine.rewriting.rules import CompiledRule
from sgp_asp.engine.sentence_run import Options
from sgp_asp.graphs.graph import BASIC
from sgp_asp.treebank.sentence import Batch, sentences
from support import conllu, grs, oracle


def one_at_a_time(rule_set, sentence):
    """The rules that are applied and the graph that is left, by brute force; None if there seems to be no end."""
    graph, fired = rule_set.model.open(sentence, False), []
    rules = [CompiledRule(rule) for rule in reversed(rule_set.rules)]
    while len(fired) < 30:
        for rule in rules:
            edges, slots = list(graph.edges(BASIC)), rule.layout.matched_edges
            found = [
                [0, *(edges[value] if slot in slots else value for slot, value in enumerate(match, 1))]
                for match in oracle.matches(rule.rule.pattern, graph)
            ]
            if found:
                rule.edit(graph, max(found))
                fired.append(rule.rule.number)
                break
        else:
            return fired, graph.text()
    return None


@pytest.mark.parametrize("seed", range(40))
def test_random_packages_give_the_result_of_a_fresh_search_after_every_step(seed):
    rng = random.Random(seed)
    text = grs.random_package(rng)
    rule_set = grs.load(text)
    treebank = "".join(grs.random_sentence(rng) for _ in range(8))
    expected = {sentence: one_at_a_time(rule_set, sentence) for sentence in sentences(Batch("in", 1, 1, treebank))}
    ending = {sentence: result for sentence, result in expected.items() if result}
    works = Job(rule_set, Options()).run(ending)
    assert ending
    assert [(work.fired, work.graph.text()) for work in works] == list(ending.values()), text


NOUNS = conllu(" ".join(["top/V/0/root", *["thing/N/1/a"] * 12]))
ROUNDS = {
    "independent relabellings": ("rule r { pattern { e: X -[a]-> Y } commands { e.1 = b } }", 1),
    "a guard that is a feature": ("rule r { pattern { Y [upos=N, !Seen] } commands { Y.Seen = Yes } }", 1),
    "a guard that is an edge": (
        "rule r { pattern { X -[a]-> Y } without { Y -[b]-> X } commands { add_edge Y -[b]-> X } }",
        1,
    ),
    "feeding a rule that is tried later": (
        "rule s { pattern { e: X -[b]-> Y } commands { e.1 = c } }"
        "rule r { pattern { e: X -[a]-> Y } commands { e.1 = b } }",
        2,
    ),
    "an edit beside matches that are already known": (
        "rule r { pattern { e: X -[a]-> Y } without { X -[a]-> Z; Z [F] } commands { e.1 = b } }",
        1,
    ),
    "feeding a rule that lacks its other edge": (
        "rule r { pattern { e: X -[a]-> Y } commands { e.1 = b } }"
        "rule s { pattern { e: X -[b]-> Y; Y -[c]-> Z } commands { del_edge e } }",
        1,
    ),
}


@pytest.mark.parametrize(("rules", "rounds"), ROUNDS.values(), ids=list(ROUNDS))
def test_the_solver_is_asked_again_only_when_an_edit_may_have_made_a_match(rules, rounds, monkeypatch):
    calls, matches = [], Matcher.matches
    monkeypatch.setattr(Matcher, "matches", lambda *arguments: calls.append(1) or matches(*arguments))
    assert grs.run(f"package p {{ {rules} }}", NOUNS, "Onf(p)").tally.matches >= 12
    assert len(calls) == rounds


def test_a_later_round_asks_only_for_the_rules_that_were_enabled(monkeypatch):
    asked, matches = [], Matcher.matches
    monkeypatch.setattr(Matcher, "matches", lambda *arguments: asked.append(arguments[3]) or matches(*arguments))
    rules = ROUNDS["feeding a rule that is tried later"][0]
    assert grs.run(f"package p {{ {rules} }}", NOUNS, "Onf(p)").tally.matches == 24
    assert asked == [[], [0b01]]


IN_A_ROW = {
    "two parts": "e.1 = b; e.2 = x",
    "there and back": "e.1 = b; e.1 = a",
    "a part that stays": "e.1 = a; del_feat e.2",
    "a copy of the label": "add_edge f: Y -> X; f.label = e.label; f.2 = x",
    "a copy over an edge without a label": "add_edge g: Y -> X; add_edge f: Y -> X; f.label = e.label",
    "through the label of another edge": "add_edge X -[b]-> Y; e.1 = b; e.2 = x",
}


@pytest.mark.parametrize("commands", IN_A_ROW.values(), ids=list(IN_A_ROW))
def test_commands_that_become_one_edit_do_what_they_do_apart(commands):
    def result(text):
        return grs.run(f"rule r {{ pattern {{ e: X -[a]-> Y }} commands {{ {text} }} }}", NOUNS, "Pick(r)").text

    assert result(commands) == result(commands.replace(";", "; del_feat X.None;"))
