"""Learning a table: the commonest gold value for each value of one or two attributes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from sgp_asp.learning.rules import Lookup
from sgp_asp.learning.trees import ABSENT, Pair

ROW_COST = 0.6
PRIOR = 1.2
UNSEEN = 3

Words = Sequence[tuple[Pair, int]]


class Tabulated(NamedTuple):
    rule: Lookup
    score: float
    """The words that it mends, less the cost of its rows."""


def tabulate(words: Words, attribute: str, keys: tuple[str, ...], complete: bool = False) -> Tabulated:
    """Only rows that mend something are kept, unless the table is to be `complete`."""
    gold: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    right: Counter[tuple[str, ...]] = Counter()
    for (tree, goal), word in words:
        key, value = tuple([tree.value(word, name) for name in keys]), goal.value(word, attribute)
        if ABSENT not in key:
            gold[key][value] += 1
            right[key] += tree.value(word, attribute) == value
    rows, score = [], 0.0
    for key, counts in sorted(gold.items()):
        value, count = counts.most_common(1)[0]
        if count > right[key]:
            rows.append((*key, value))
            # A table of lemmas is known to be incomplete, so one of tags is better unless it is much less exact.
            score += (count - right[key] - 1) / 2 if "lemma" in keys else count - right[key] - ROW_COST
        elif complete:
            rows.append((*key, key[0]))
    return Tabulated(Lookup(attribute, keys, tuple(rows)), score)


def best_table(words: Words, attribute: str, offered: Sequence[str]) -> Tabulated:
    """By the best of the `offered` attributes, and by a second if that pays for the longer table."""
    ranked = sorted((tabulate(words, attribute, (key,)) for key in offered), key=lambda table: -table.score)
    first = ranked[0].rule.keys[0]
    wider = (tabulate(words, attribute, (first, key)) for key in offered if key != first)
    return max([ranked[0], *wider], key=lambda table: table.score - 2 * len(table.rule.keys))


def by_label_and_tag(words: Words, plain: Lookup) -> Lookup:
    """The rows that overrule `plain`, the table of labels, for words with some tag.

    A label with a tag may be rare or unseen. So its own count is topped up with an estimate from the whole sample:
    what this label becomes, weighed by how well each of those new labels goes with this tag.
    """
    default = {old: new for old, new in plain.rows}
    counts = Counter((p.tree.labels[word], p.tree.value(word, "upos"), p.goal.labels[word]) for p, word in words)
    becomes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (old, tag, new), count in counts.items():
        becomes[old][new] += count
        tags[new][tag] += count
    rows = []
    for old, tag in product(sorted(becomes), sorted({tag for _, tag, _ in counts} - {ABSENT})):
        usual = default.get(old, old)
        # The words of the row itself are left out of the estimate, or they would count twice.
        fit = {
            new: (count - counts[old, tag, new] + 0.5) * (tags[new][tag] - counts[old, tag, new] + 0.1) / (tags[new].total() + 2)
            for new, count in becomes[old].items()
        }
        votes = {new: counts[old, tag, new] + PRIOR * share / sum(fit.values()) for new, share in fit.items()}
        best = max(votes, key=lambda new: votes[new])
        unheard_of = not tags[usual][tag]
        attested = counts[old, tag, best] > counts[old, tag, usual]
        if best != usual and (attested or (unheard_of and tags[best][tag] >= UNSEEN and becomes[old][best] > 1)):
            rows.append((old, tag, best))
    return Lookup("deprel", ("deprel", "upos"), tuple(rows))
