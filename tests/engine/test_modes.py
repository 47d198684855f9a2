"""A strategy, a graph model and actions run only with those of their own mode."""

from dataclasses import replace
from itertools import permutations

import pytest

from sgp_asp import InputError, parse_rules
from sgp_asp.engine.batch import Job
from sgp_asp.engine.modes import mode_of
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import Stages

RULES = {
    "together": ("{}=a >dobj {}=b\t{}=a >obj {}=b\n", "semgrex-plus"),
    "in_turn": ("pos=/A/;pos=/B/\t#1.#2\t#1>#2\n", "depedit"),
    "rewriting": ("rule r { pattern { e: X -[dep]-> Y } commands { del_edge e } } strat main { Onf(r) }", "grew"),
}


def rule_set(mode):
    text, dialect = RULES[mode]
    return parse_rules(text, dialect=dialect)


@pytest.mark.parametrize("mode", RULES)
def test_each_language_has_its_mode(mode):
    assert mode_of(rule_set(mode)) == mode


@pytest.mark.parametrize(("one", "other"), list(permutations(RULES, 2)))
def test_parts_of_two_modes_are_refused(one, other):
    own, foreign = rule_set(one), rule_set(other)
    mixtures = {
        "need a": replace(own, model=foreign.model),
        "has the action": replace(own, rules=foreign.rules),
        "cannot be mixed": replace(own, strategy=Stages((own.strategy, foreign.strategy))),
    }
    for problem, mixed in mixtures.items():
        with pytest.raises(InputError, match=f"U006.*{problem}"):
            Job(mixed, Options())
