"""What the first rule's own pattern tells about whether a later rule can share its call to the solver."""

import pytest

from sgp_asp import parse_rules
from sgp_asp.engine.in_turn.rounds import rounds

TESTS_A_LABEL = "func=/obj/;text=/.*/\t#1.#2\tlast"
FIRST_RULES = {
    "one of two old labels is tested": ("func=/(obj|obl)/;text=/.*/\t#1.#2\t#1:func=iobj", 2),
    "neither is": ("func=/(nmod|obl)/;text=/.*/\t#1.#2\t#1:func=iobj", 1),
    "only another column is known": ("lemma=/a/;text=/.*/\t#1.#2\t#1:func=iobj", 2),
    "a round of single words takes no structure": ("func=/obl/\tnone\t#1:lemma=x", 2),
}


@pytest.mark.parametrize(("first", "count"), FIRST_RULES.values(), ids=list(FIRST_RULES))
def test_rounds_before_a_rule_that_tests_a_label(first, count):
    assert len(rounds(parse_rules(f"{first}\n{TESTS_A_LABEL}", dialect="depedit").rules)) == count
