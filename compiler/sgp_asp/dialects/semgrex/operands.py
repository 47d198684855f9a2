"""What a rewrite needs of the nodes that it works on. A rule does not match where its picture could not be drawn."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import error
from sgp_asp.dialects.semgrex.patterns.empty_nodes import among_empty_nodes, surely_empty
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.trees import AddEnhanced, Attach, TakeDependents
from sgp_asp.ir.actions.words import AddWord, MergeInto, MoveWord
from sgp_asp.ir.aliases import unaliased
from sgp_asp.ir.claims import claims
from sgp_asp.ir.patterns import Distinct
from sgp_asp.ir.rules import Rule

_ON_WORDS_ONLY = ("attach", "relabel", "demote", "carry", "split", "merge", "group")


def on_words(rule: Rule) -> Rule:
    """The rule for trees with empty nodes, which have no basic edges and are part of no token."""
    made = [
        claim for claim in claims(rule.actions) if claim.operation in _ON_WORDS_ONLY or claim.attribute == "mwt_text"
    ]
    words = {unaliased(word) for claim in made for word in claim.words if isinstance(word, str)}
    for name in sorted(words & surely_empty(rule.pattern)):
        message = f"node `{name}` is an empty node, which has no basic edges and is part of no token"
        raise error("R022", message, rule.span, "write enhanced edges, such as `>E:nsubj`")
    unordered = rule.unordered and among_empty_nodes(rule.unordered, words)
    return replace(rule, pattern=among_empty_nodes(rule.pattern, words), unordered=unordered)


def kept_apart(actions: Sequence[Action], loose: Collection[str], names: Collection[str]) -> Iterator[Distinct]:
    """The `loose` names, those of a `first` or `last`, may share their word with another of the `names`.

    They may not if that would hang a word from itself or place it beside itself.
    """
    placed = [action for action in actions if isinstance(action, AddWord | MoveWord)]
    for action in actions:
        match action:
            case Attach(one, other) | AddEnhanced(one, other) | MergeInto(one, other) | TakeDependents(one, other):
                pairs = [(unaliased(one), other)]
            case MoveWord(word):
                pairs = [(word, other) for each in placed for other in (each.anchor, each.node) if other != word]
            case _:
                continue
        for pair in dict.fromkeys(pairs):
            if any(name in loose for name in pair) and all(name in names for name in pair):
                yield Distinct(pair, span=action.span)
