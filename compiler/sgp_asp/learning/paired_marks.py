"""Rules for brackets and quotation marks, which many schemes hang from the top of what they enclose.

A small sample has too few of them for the search to find that out, so the rules are proposed whole and only tried.
"""

from collections import Counter
from collections.abc import Sequence

from sgp_asp.learning.rules import FORM, HAS_DEPENDENT, LABEL, Axis, Condition, Move
from sgp_asp.learning.simulation import passing, run_stage
from sgp_asp.learning.targets import target
from sgp_asp.learning.trees import ABSENT, UNKNOWN, Pair

_QUOTES = '"«»“”„'  # Languages differ in which of these opens.
_KINDS = (("([", ")]"), (_QUOTES, _QUOTES))
_RIGHT = 2 / 3
"""The share of the marks that the rules must attach as the gold does."""


def enclosing_rules(pairs: Sequence[Pair]) -> list[Move]:
    """For each kind of mark that the sample bears out, a rule for the opening one and a rule for the closing one."""
    found: list[Move] = []
    for opening, closing in _KINDS:
        signs = {*opening, *closing}
        labels = Counter(tree.labels[w] for tree, _ in pairs for w in tree.words if tree.value(w, "form") in signs)
        labels.pop(ABSENT, None)
        for label, _ in labels.most_common(1):
            rules = [_rule(label, opening, Axis.OPENED, closing), _rule(label, closing, Axis.CLOSED, opening)]
            marks = [(pair, *each) for pair in pairs for each in _new_heads(rules, pair).items()]
            before = sum(tree.heads[word] == goal.heads[word] for (tree, goal), word, _ in marks)
            after = sum(head == goal.heads[word] for (_, goal), word, head in marks)
            # Marks that are right already need the rules too, if other rules are going to move words with their label.
            alike = [t.heads[w] == goal.heads[w] for t, goal in pairs for w in t.words if t.labels[w] == label]
            helps = after > before or after * len(alike) > sum(alike) * len(marks)
            if helps and after >= _RIGHT * len(marks):
                found += rules
    return found


def if_needed(rules: Sequence[Move], pairs: Sequence[Pair]) -> list[Move]:
    """Those that change something, after the other rules."""
    return [rule for rule in rules if any(run_stage((rule,), tree) is not tree for tree, _ in pairs)]


def without_marks(rules: Sequence[Move], pair: Pair) -> Pair:
    """With no goal for the heads that these rules decide, so that other rules need no conditions about them."""
    return Pair(pair.tree, pair.goal.edited(dict.fromkeys(_new_heads(rules, pair), UNKNOWN), {}))


def _rule(label: str, own: str, axis: Axis, mates: str) -> Move:
    conditions = (
        Condition("word", LABEL, (label,)),
        Condition("word", FORM, tuple(own)),
        Condition("word", HAS_DEPENDENT, negated=True),
    )
    return Move(conditions, axis, Condition("target", FORM, tuple(mates)))


def _new_heads(rules: Sequence[Move], pair: Pair) -> dict[int, int]:
    """Also those that are so already."""
    tree = pair.tree
    found = (
        (word, target(tree, word, rule.axis, rule.wanted)) for rule in rules for word in passing(tree, rule.conditions)
    )
    return {word: head for word, head in found if head}
