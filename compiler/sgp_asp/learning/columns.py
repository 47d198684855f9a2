"""Learning the stages that write labels, tags and features: tables, with exceptions above them."""

from collections.abc import Sequence

from sgp_asp.learning.choice import choose
from sgp_asp.learning.exceptions import propose
from sgp_asp.learning.label_tables import by_label_and_tag, plain_tables
from sgp_asp.learning.rules import Assign, Lookup, Question, Remove, Rule
from sgp_asp.learning.simulation import Firing, run_stage
from sgp_asp.learning.tables import Tabulated, Words, best_table, tabulate
from sgp_asp.learning.trees import ABSENT, Pair, Tree, feature_names

_TAG = Question("", "upos")
_LEAST = 1.5
"""The score that a table of tags or features must reach."""


def label_rules(pairs: Sequence[Pair], limit: int) -> tuple[Rule, ...]:
    known = [(pair, word) for pair in pairs for word in pair.tree.words if pair.goal.labels[word] != ABSENT]
    # A word under a wrong head says little about its label, unless no word with that label is better placed.
    placed = {pair.tree.labels[word] for pair, word in known if pair.tree.heads[word] == pair.goal.heads[word]}
    words = [
        (pair, word)
        for pair, word in known
        if pair.tree.heads[word] == pair.goal.heads[word] or pair.tree.labels[word] not in placed
    ]
    tables = tuple(table for table in plain_tables(words, limit > 4) if table.rows)[:limit]
    attached = [(pair, word) for pair, word in words if pair.tree.heads[word] > 0]
    exceptions = _chosen(attached, tables, "deprel", limit - len(tables))
    # Exceptions that ask for the word's tag alone become rows of a table, made of the words that the others leave.
    others = tuple(rule for rule in exceptions if [each[:2] for each in rule.conditions[1:]] != [("word", _TAG)])
    taken = {(pair, word) for pair in pairs for word in _decided(others, pair.tree)}
    left = [each for each in attached if each not in taken]
    by_tag = by_label_and_tag(left, tabulate(words, "deprel", ("deprel",)).rule)
    if by_tag.rows and len(tables) < limit:
        tables = (by_tag, *tables)
        exceptions = _chosen(attached, tables, "deprel", limit - len(tables))
    return (*exceptions, *tables)


def _decided(rules: tuple[Rule, ...], tree: Tree) -> list[int]:
    log: list[Firing] = []
    run_stage(rules, tree, log)
    return [firing.words[0] for firing in log]


def _chosen(words: Words, tables: tuple[Rule, ...], attribute: str, limit: int) -> list[Assign]:
    if limit <= 0:
        return []
    mapped = {pair: run_stage(tables, pair.tree) for pair in dict.fromkeys(pair for pair, _ in words)}
    groups = propose(words, [mapped[pair].value(word, attribute) for pair, word in words], attribute)
    return [candidate.rule for candidate in choose(groups, limit)]


def _words(pairs: Sequence[Pair]) -> Words:
    return [(pair, word) for pair in pairs for word in pair.tree.words if pair.goal.value(word, "form") != ABSENT]


def tag_tables(pairs: Sequence[Pair]) -> list[Lookup | Remove]:
    """A table for each tag and feature that needs one, and a rule that removes the rest. The most useful is first."""
    words = _words(pairs)
    before, after = feature_names(pair.tree for pair in pairs), feature_names(pair.goal for pair in pairs)
    tables: list[Tabulated] = []
    gone: list[str] = []
    for attribute in dict.fromkeys(["upos", "xpos", *after, *before]):
        wrong = [(p, word) for p, word in words if p.tree.value(word, attribute) != p.goal.value(word, attribute)]
        if len(wrong) < 2:
            continue
        if all(pair.goal.value(word, attribute) == ABSENT for pair, word in words):
            gone.append(attribute)
            continue
        # A key must be present on a fair share of the wrong words to be worth trying.
        offered = [
            key
            for key in dict.fromkeys([attribute, "upos", "xpos", *before, "lemma"])
            if 4 * sum(pair.tree.value(word, key) != ABSENT for pair, word in wrong) >= len(wrong)
        ]
        if offered and (table := best_table(words, attribute, offered)).score >= _LEAST:
            tables.append(table)
    tables.sort(key=lambda table: (table.rule.attribute != "upos", -table.score))
    rules: list[Lookup | Remove] = [table.rule for table in tables]
    return [*rules[:1], Remove(tuple(gone)), *rules[1:]] if gone else rules


def tag_rules(pairs: Sequence[Pair], tables: Sequence[Lookup | Remove], limit: int) -> tuple[Rule, ...]:
    """As many of the tables as fit, and exceptions in the room that is left."""
    kept = tuple(tables[:limit])
    return (*_chosen(_words(pairs), kept, "upos", limit - len(kept)), *kept)
