"""Rules share a call to the solver only if the earlier cannot change what the later matches."""

import pytest

from sgp_asp import parse_rules
from sgp_asp.engine.in_turn.rounds import rounds

PAIR = "func=/obj/;text=/.*/\t#1.#2\t"
CASES = {
    "other column": ("#1:lemma=x", "pos=/A/;pos=/B/\t#1>#2", 1),
    "same column": ("#1:pos=A", "pos=/A/;pos=/B/\t#1>#2", 2),
    "neither old nor new label is tested": ("#1:func=iobj", "func=/nsubj.*/;pos=/B/\t#1>#2", 1),
    "the old label is tested": ("#1:func=iobj", "func!=/obj/;pos=/B/\t#1>#2", 2),
    "the new label is tested": ("#1:func=iobj", "func=/iobj/;pos=/B/\t#1>#2", 2),
    "the old label is not known": ("#2:func=iobj", "func=/nsubj/;pos=/B/\t#1>#2", 2),
    "labels are compared": ("#1:func=iobj", "pos=/A/;pos=/B/\t#1:func==#2", 2),
    "head, then parent": ("#1>#2", "pos=/A/;pos=/B/\t#1>#2", 2),
    "head, then distance": ("#1>#2", "pos=/A/;pos=/B/\t#1.#2", 1),
    "enhanced edge": ("#1~#2;#2:edep=x", "pos=/A/;pos=/B/\t#1~#2", 2),
    "annotation": ("#S:k=v", "#S:k=/v/;pos=/B/\t#1>#2", 2),
    "split": ("#1:split=a|b", "pos=/A/;pos=/B/\t#1.#2", 2),
    "one word is looked up at its turn": ("#1:pos=A", "pos=/A/\tnone", 1),
}


@pytest.mark.parametrize(("action", "later", "count"), CASES.values(), ids=list(CASES))
def test_rounds(action, later, count):
    assert len(rounds(parse_rules(f"{PAIR}{action}\n{later}\tlast", dialect="depedit").rules)) == count
