"""What `check` says of Grew rules. `checked` replays every witness."""

import pytest

from support import grs
from support.order import checked, reported


def package(rules, strategy="Onf(p)"):
    """Each rule is a pattern, then perhaps some filters, then `=> commands`."""
    parts = (rule.split(" => ") for rule in rules)
    bodies = (f"rule r{at} {{ pattern {left} commands {{ {right} }} }}" for at, (left, right) in enumerate(parts, 1))
    return grs.load("package p {{\n{}\n}}\nstrat main {{ {} }}".format("\n".join(bodies), strategy))


N_TO_V = "{ X [upos=N] } => X.upos = V"
MARK = "{ X [upos=N, !F] } => X.F = a"
EXCEPTION = "{ X [upos=N, lemma=a] } => X.upos = A"
RACE = "{ X [!F]; X -> Y; Y [upos=V, lemma] } => X.F = Y.lemma"

CASES = {
    "one word, two tags": ([N_TO_V, "{ X [upos=N] } => X.upos = A"], {"1 disables 2!"}),
    "other words": ([N_TO_V, "{ X [upos=A] } => X.upos = B"], set()),
    "feeding is harmless": ([N_TO_V, "{ X [upos=V] } => X.upos = A"], set()),
    "a tag that the other needs": ([N_TO_V, MARK], {"1 disables 2!"}),
    "either way to one end": ([N_TO_V, "{ X [upos=N, lemma=a] } => X.upos = V"], {"1 disables 2"}),
    "a `without` comes true": (
        [MARK, "{ X [upos=V, !G] } without { X -> Y; Y [F] } => X.G = a"],
        {"1 disables 2!"},
    ),
    "one feature, two values": (
        ["{ X [!A] } => X.A = y; X.F = a", "{ X [!B] } => X.B = y; X.F = b"],
        {"1 overwrites 2!"},
    ),
    "one feature, one value": (["{ X [!A] } => X.A = y; X.F = a", "{ X [!B] } => X.B = y; X.F = a"], set()),
    "two matches race": (["{ X [!F]; X -> Y; Y [lemma] } => X.F = Y.lemma"], {"1 disables 1!"}),
    "one edge, two labels": (
        ["{ e: X -[a]-> Y } => e.label = b", "{ e: X -[a]-> Y } => e.label = c"],
        {"1 disables 2!"},
    ),
    "two edges": (["{ e: X -[a]-> Y } => e.label = b", "{ e: X -[c]-> Y } => e.label = d"], set()),
    "parallel edges become one": (
        ["{ e: X -[a]-> Y } => e.label = b", "{ e: X -[b]-> Y } => e.label = c"],
        {"1 overwrites 2"},
    ),
    "a shift takes the edge": (
        ["{ e: X -[a]-> Y } => del_edge e; shift_out Y =[b]=> X", "{ X [upos=N]; e: X -[b]-> Y } => e.label = c"],
        {"1 disables 2!", "1 overwrites 1!"},
    ),
    "a node is removed": (
        ["{ X [upos=N] } => del_node X", "{ X [!F]; X -> Y } => X.F = a"],
        {"1 disables 2!"},
    ),
    "no guard": (["{ X [upos=N] } => X.F = a"], {"1 loops 1!"}),
    "a guard in the pattern": ([MARK], set()),
    "a guard in a `without`": (["{ X [upos=N] } without { X.F = a } => X.F = a"], set()),
    "the wrong guard": (["{ X [upos=N] } without { X.F = b } => X.F = a"], {"1 loops 1!"}),
    "one part of a label, two values": (
        ["{ e: X -[1=a]-> Y; Y [!A] } => Y.A = y; e.2 = p", "{ e: X -[1=a]-> Y; Y [!B] } => Y.B = y; e.2 = q"],
        {"1 overwrites 2!", "1 disables 1", "2 disables 2"},
    ),
    "an empty part of a label": (
        ['{ e: X -[1=a]-> Y; e.2 = re"x*"; e.2 <> re"x+" } => del_edge e', "{ X -[2=*]-> Y; Y [!F] } => Y.F = a"],
        {"1 disables 2!"},
    ),
    "a new edge makes a path": (
        [
            "{ X [upos=A, !F]; Y [upos=B] } without { X ->> Y } => X.F = a",
            "{ X -[a]-> Y } without { Y -[b]-> X } => add_edge Y -[b]-> X",
        ],
        {"1 interferes 2?"},
    ),
    "a new word comes between": (
        ["{ X [upos=A, !F]; Y [upos=B]; X < Y } => X.F = a", "{ X [upos=A, !G] } => X.G = a; add_node N :> X"],
        {"1 disables 2!", "2 interferes 2?"},
    ),
    "a witness with a word in between": (
        ["{ X [upos=A]; Y [upos=B]; X << Y } without { X < Y } => X.upos = C", "{ X [upos=A] } => X.upos = D"],
        {"1 disables 2!"},
    ),
    "an exception is tried first": ([N_TO_V, EXCEPTION], {"1 disables 2"}),
    "an exception is tried last": ([EXCEPTION, N_TO_V], {"1 disables 2!"}),
    "an exception by a further edge": (
        [N_TO_V, "{ X [upos=N]; Y -[a]-> X } => X.upos = A"],
        {"1 disables 2"},
    ),
    "an exception by a `without`": ([N_TO_V, "{ X [upos=N] } without { X -> Y } => X.upos = A"], {"1 disables 2"}),
    "neither is more general": (["{ X [upos=N, F] } => X.upos = V", EXCEPTION], {"1 disables 2!"}),
    "the default undoes the exception": (
        ["{ X [!A] } => X.A = y; X.F = a", "{ X [!A, !B] } => X.B = y; X.F = b"],
        {"1 disables 2!"},
    ),
    "a new match joins a race": ([N_TO_V, RACE], {"1 feeds 2", "2 disables 2!"}),
    "the later rule feeds a race": ([RACE, N_TO_V], {"1 feeds 2", "1 disables 1!"}),
    "a new match competes with a third rule": (
        ["{ X [upos=A, !F] } => X.F = a", "{ X [F, !G] } => X.G = a", "{ X [!G] } => X.G = b"],
        {"1 feeds 2", "2 disables 3!"},
    ),
    "a guarded edge": (["{ X -[a]-> Y } without { Y -[b]-> X } => add_edge Y -[b]-> X"], set()),
    "a value that grows": (['{ X [F] } => X.F = X.F + "a"'], {"1 loops 1!"}),
    "rules undo one another": ([N_TO_V, "{ X [upos=V] } => X.upos = N"], {"1 loops 2!"}),
}


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=list(CASES))
def test_findings(rules, expected):
    assert reported(checked(package(rules))) == expected


# Each `without` looks as if the pattern always met it, and does not. If it did, the rule could never match.
NOT_IMPLIED = {
    "the other order": "{ X [upos=A]; Y [upos=B]; X << Y } without { Y << X }",
    "a further word": "{ X [upos=A]; X -> Y } without { X -> Z }",
    "two names for one word": "{ X [upos=A]; Y [upos=B]; X << Y; X << Z$; Z$ [F] } without { W [F] }",
    "a comparison": "{ X [upos=A]; X -> Y } without { X.F = Y.F }",
    "a path": "{ X [upos=A]; Y [upos=B] } without { X ->> Y }",
    "a label that differs from itself": "{ X [upos=A]; e: X -> Y } without { e.label <> e.label }",
    "an edge from a word to itself": "{ X [upos=A]; X -> Y } without { Z$ -> Z$ }",
}


@pytest.mark.parametrize("request_text", NOT_IMPLIED.values(), ids=list(NOT_IMPLIED))
def test_a_without_that_can_fail_proves_nothing(request_text):
    found = reported(checked(package([f"{request_text} => X.upos = C", "{ X [upos=A] } => X.upos = D"])))
    assert found & {"1 disables 2!", "1 interferes 2?"}


STRATEGIES = {
    "one after the other": ("Seq(Onf(p.r1), Onf(p.r2))", set()),
    "a choice": ("Onf(Alt(p.r1, p.r2))", {"1 disables 2!"}),
    "a package that is not used": ("Onf(p.r1)", set()),
}


@pytest.mark.parametrize(("strategy", "expected"), STRATEGIES.values(), ids=list(STRATEGIES))
def test_only_rules_that_compete_are_compared(strategy, expected):
    assert reported(checked(package([N_TO_V, MARK], strategy))) == expected


def test_a_rule_that_is_applied_once_may_still_match():
    assert reported(checked(package(["{ X [upos=N] } => X.F = a"], "Try(Pick(p))"))) == {"1 rematches 1"}


def test_the_claim_says_which_rule_disables_which():
    (conflict,) = checked(package([MARK, N_TO_V])).conflicts
    assert conflict.claim == "rule 2 (p.r2) can disable rule 1 (p.r1)"
    assert "Onf prefers rule 2" in conflict.note


def test_an_exception_is_a_conflict_where_every_order_is_followed():
    assert reported(checked(package([N_TO_V, EXCEPTION], "Iter(p)"))) == {"1 disables 2!"}


def test_a_misplaced_exception_is_told_where_to_go():
    (conflict,) = checked(package([EXCEPTION, N_TO_V])).conflicts
    assert "rule 1 is meant as an exception, move it below rule 2" in conflict.hint


def test_rules_that_meet_stay_together_in_a_large_package():
    unrelated = [f"{{ X [lemma=w{n}, !G] }} => X.G = v{n}" for n in range(70)]
    assert reported(checked(package([N_TO_V, *unrelated, MARK]))) == {"1 disables 72!"}


def test_a_loop_comes_with_its_guard():
    (conflict,) = checked(package(["{ X [upos=N] } => X.F = a"])).conflicts
    assert conflict.hint == "add `without { X.F = a }`"


def test_an_exception_is_named_as_one():
    (note,) = checked(package([N_TO_V, EXCEPTION])).order
    assert (note.claim, note.hint) == ("rule 2 (p.r2) is an exception to rule 1 (p.r1), and is tried first", "")
