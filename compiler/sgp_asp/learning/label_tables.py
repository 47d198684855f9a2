"""The tables of labels. They ask for the old label and the tag, for the old label, and last for the tag alone."""

from collections import Counter, defaultdict
from itertools import product

from sgp_asp.learning.rules import TableRule
from sgp_asp.learning.tables import Columns, Words, tabulate
from sgp_asp.learning.trees import ABSENT

_RARE = 15
_PRIOR = 1.2
"""How many words the estimate for a row counts as, beside the row's own."""
_UNSEEN = 3
"""How often a new label must go with a tag, for a row that no word of the sample has."""


def plain_tables(words: Words, may_guess: bool) -> list[TableRule]:
    """If most labels change, so will those that the sample lacks. A last table guesses them from the tag."""
    counts = Counter(pair.tree.labels[word] for pair, word in words)
    gold_labels = {pair.goal.labels[word] for pair, word in words}
    guess = may_guess and 2 * sum(label not in gold_labels for label in counts) >= len(counts)
    plain = tabulate(Columns(words), "deprel", ("deprel",), complete=guess).rule
    rare = [(pair, word) for pair, word in words if counts[pair.tree.labels[word]] <= _RARE]
    return [plain, tabulate(Columns(rare), "deprel", ("upos",)).rule] if guess else [plain]


def by_label_and_tag(words: Words, plain: TableRule) -> TableRule:
    """The rows that overrule `plain`, the table of labels, for words with some tag.

    A label with a tag may be rare or unseen. So its own count is topped up with an estimate from the whole sample:
    what this label becomes, weighed by how well each of those new labels goes with this tag.
    """
    default = {row[0]: row[1] for row in plain.rows}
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
        fit = {}
        for new, count in becomes[old].items():
            own = counts[old, tag, new]
            fit[new] = (count - own + 0.5) * (tags[new][tag] - own + 0.1) / (tags[new].total() + 2)
        votes = {new: counts[old, tag, new] + _PRIOR * share / sum(fit.values()) for new, share in fit.items()}
        best = max(votes, key=lambda new: votes[new])
        unheard_of = not tags[usual][tag]
        attested = counts[old, tag, best] > counts[old, tag, usual]
        if best != usual and (attested or (unheard_of and tags[best][tag] >= _UNSEEN and becomes[old][best] > 1)):
            rows.append((old, tag, best))
    return TableRule("deprel", ("deprel", "upos"), tuple(rows))
