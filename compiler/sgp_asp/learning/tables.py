"""Learning a table: the commonest gold value for each value of one or two attributes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from sgp_asp.learning.rules import TableRule
from sgp_asp.learning.trees import ABSENT, Pair

_ROW_COST = 0.6

Words = Sequence[tuple[Pair, int]]


class Tabulated(NamedTuple):
    rule: TableRule
    score: float
    """The words that it mends, less the cost of its rows."""


class Columns:
    """The values of some words, a list for each attribute. Many tables are tried on the same words."""

    def __init__(self, words: Words) -> None:
        self.given = cache(lambda name: [pair.tree.value(word, name) for pair, word in words])
        self.gold = cache(lambda name: [pair.goal.value(word, name) for pair, word in words])


def tabulate(columns: Columns, attribute: str, keys: tuple[str, ...], complete: bool = False) -> Tabulated:
    """Only rows that mend something are kept, unless the table is to be `complete`."""
    gold: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    right: Counter[tuple[str, ...]] = Counter()
    values = zip(columns.given(attribute), columns.gold(attribute), *map(columns.given, keys), strict=True)
    for each, count in Counter(values).items():
        old, value, key = each[0], each[1], each[2:]
        if ABSENT not in key:
            gold[key][value] += count
            right[key] += count * (old == value)
    rows, score = [], 0.0
    for key, counts in sorted(gold.items()):
        value, count = counts.most_common(1)[0]
        if count > right[key]:
            rows.append((*key, value))
            # A table of lemmas is known to be incomplete, so one of tags is better unless it is much less exact.
            score += (count - right[key] - 1) / 2 if "lemma" in keys else count - right[key] - _ROW_COST
        elif complete:
            rows.append((*key, key[0]))
    return Tabulated(TableRule(attribute, keys, tuple(rows)), score)


def best_table(columns: Columns, attribute: str, offered: Sequence[str]) -> Tabulated:
    """By the best of the `offered` attributes, and by a second if that pays for the longer table."""
    ranked = sorted((tabulate(columns, attribute, (key,)) for key in offered), key=lambda table: -table.score)
    first = ranked[0].rule.keys[0]
    wider = (tabulate(columns, attribute, (first, key)) for key in offered if key != first)
    return max([ranked[0], *wider], key=lambda table: table.score - 2 * len(table.rule.keys))
