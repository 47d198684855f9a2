"""Choosing the best consistent set of matches by trying every set, and running the stages."""

from itertools import product

from interpreter.matching import Matcher
from interpreter.reading import read
from interpreter.rewriting import writes

MOST_MATCHES = 9


class TooHard(Exception):
    """There are too many matches to try every set, or a repeated stage does not end."""


def matches(stage, tables, tree):
    """The rule number and the writes of each match, best first."""
    found = {}
    for rule in stage.rules:
        for state in Matcher(tree, tables).matches(rule):
            if written := writes(rule, state, tree):
                found[rule.number, tuple(state.names.values()), tuple(written[1])] = written[0]
    return [(rank[0], found[rank]) for rank in sorted(found)]


def outcome(chosen, tree):
    """The tree after the writes of some matches, or None if they conflict."""
    written = {}
    if any(written.setdefault(place, value) != value for match in chosen for place, value in match):
        return None
    demotions = {word: value for (word, kind), value in written.items() if kind == "demotion"}

    def places(word):
        offers = {written.get((word, "place"))} - {None, demotions.get(word, (None,))[:2]}
        offers |= {place for old, (_, _, heir) in demotions.items() if heir == word for place in places(old)}
        return offers or {(int(tree[word]["head"]), tree[word]["deprel"])}

    result, hanging = {}, {0}
    for word in tree:
        place, *others = places(word)
        if others:
            return None
        head, label = demotions.get(word, place)[:2]
        new = {key: value for (at, key), value in written.items() if at == word and key not in ("place", "demotion")}
        result[word] = {k: v for k, v in (tree[word] | new | {"head": str(head), "deprel": label}).items() if v}
    for _ in tree:
        hanging |= {word for word in tree if int(result[word]["head"]) in hanging}
    return result if len(hanging) > len(tree) else None


def settled(found, tree):
    if result := outcome([match for _, match in found], tree):
        return result
    if len(found) > MOST_MATCHES:
        raise TooHard
    sets = product([True, False], repeat=len(found))
    return next(filter(None, (outcome([m for (_, m), k in zip(found, keep, strict=True) if k], tree) for keep in sets)))


def convert(text, tree):
    stages, tables = read(text)
    for stage in stages:
        for _ in range(stage.limit or 1):
            before, tree = tree, settled(matches(stage, tables, tree), tree)
            if tree == before:
                break
        else:
            if stage.limit:
                raise TooHard
    return tree


def conflicting_pairs(text, tree):
    """The pairs of rules of the first stage with two matches that are each sound alone, but not together."""
    stages, tables = read(text)
    found = [(rule, match) for rule, match in matches(stages[0], tables, tree) if outcome([match], tree)]
    return {(a, b) for (a, one), (b, other) in product(found, found) if a <= b and not outcome([one, other], tree)}
