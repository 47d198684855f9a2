import pickle

import pytest

from sgp_asp import parse_rules
from sgp_asp.dialects.dialect import DIALECTS, named
from sgp_asp.ir.starters import Configuration


@pytest.mark.parametrize("dialect", DIALECTS, ids=lambda dialect: dialect.name)
def test_a_rule_set_carries_the_wording_of_its_language_to_another_process(dialect):
    edge = Configuration("upos", "VERB", "suj", "NOUN")
    text = dialect.wording.starter(edge)
    rule_set = pickle.loads(pickle.dumps(parse_rules(text, dialect=dialect.name)))
    assert len(rule_set.rules) == 1
    assert rule_set.wording.starter(edge) == text


@pytest.mark.parametrize(
    ("given", "name"), [("grew", "grew"), ("ini", "depedit"), ("semgrex-plus", "semgrex"), (".grs", None), ("", None)]
)
def test_names_of_dialects(given, name):
    assert getattr(named(given), "name", None) == name
