"""Learning the stages that write labels, tags and features: tables, with exceptions above them."""

from collections.abc import Sequence
from itertools import compress

from sgp_asp.learning.choice import choose
from sgp_asp.learning.exceptions import Proposer
from sgp_asp.learning.label_tables import by_label_and_tag, plain_tables
from sgp_asp.learning.rules import Assign, Remove, Rule, TableRule, WordQuestion
from sgp_asp.learning.simulation import Firing, run_stage, written
from sgp_asp.learning.tables import Columns, Tabulated, Words, best_table, tabulate
from sgp_asp.learning.trees import ABSENT, Pair, SampleTree, feature_names

_TAG = WordQuestion("", "upos")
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
    proposer = Proposer(attached, "deprel")
    exceptions = _chosen(proposer, tables, limit - len(tables))
    # Exceptions that ask for the word's tag alone become rows of a table, made of the words that the others leave.
    others = tuple(rule for rule in exceptions if [each[:2] for each in rule.conditions[1:]] != [("word", _TAG)])
    taken = {(pair, word) for pair in pairs for word in _decided(others, pair.tree)}
    left = [each for each in attached if each not in taken]
    by_tag = by_label_and_tag(left, tabulate(Columns(words), "deprel", ("deprel",)).rule)
    if by_tag.rows and len(tables) < limit:
        tables = (by_tag, *tables)
        exceptions = _chosen(proposer, tables, limit - len(tables))
    return (*exceptions, *tables)


def _decided(rules: tuple[Rule, ...], tree: SampleTree) -> list[int]:
    log: list[Firing] = []
    run_stage(rules, tree, log)
    return [firing.words[0] for firing in log]


def _chosen(proposer: Proposer, tables: tuple[Rule, ...], limit: int) -> list[Assign]:
    if limit <= 0:
        return []
    words = proposer.words
    mapped = {pair: run_stage(tables, pair.tree) for pair in dict.fromkeys(pair for pair, _ in words)}
    groups = proposer.groups([mapped[pair].value(word, proposer.attribute) for pair, word in words])
    return [candidate.rule for candidate in choose(groups, limit)]


def _words(pairs: Sequence[Pair]) -> Words:
    return [(pair, word) for pair in pairs for word in pair.tree.words if pair.goal.value(word, "form") != ABSENT]


def tag_tables(pairs: Sequence[Pair]) -> list[TableRule | Remove]:
    """A table for each tag and feature that needs one, and a rule that removes the rest. The most useful is first."""
    columns = Columns(_words(pairs))
    before, after = feature_names(pair.tree for pair in pairs), feature_names(pair.goal for pair in pairs)
    tables: list[Tabulated] = []
    gone: list[str] = []
    for attribute in dict.fromkeys(["upos", "xpos", *after, *before]):
        wrong = list(map(str.__ne__, columns.given(attribute), columns.gold(attribute)))
        if sum(wrong) < 2:
            continue
        if set(columns.gold(attribute)) == {ABSENT}:
            gone.append(attribute)
            continue
        # A key must be present on a fair share of the wrong words to be worth trying.
        offered = [
            key
            for key in dict.fromkeys([attribute, "upos", "xpos", *before, "lemma"])
            if 4 * sum(value != ABSENT for value in compress(columns.given(key), wrong)) >= sum(wrong)
        ]
        if offered and (table := best_table(columns, attribute, offered)).score >= _LEAST:
            tables.append(table)
    tables.sort(key=lambda table: (table.rule.attribute != "upos", -table.score))
    rules: list[TableRule | Remove] = [table.rule for table in tables]
    return [*rules[:1], Remove(tuple(gone)), *rules[1:]] if gone else rules


def tag_rules(pairs: Sequence[Pair], tables: Sequence[TableRule | Remove], limit: int) -> tuple[Rule, ...]:
    """As many of the tables as fit, and exceptions in the room that is left."""
    kept = tuple(tables[:limit])
    for_tags = tuple(rule for rule in kept if "upos" in written(rule))
    return (*_chosen(Proposer(_words(pairs), "upos"), for_tags, limit - len(kept)), *kept)
