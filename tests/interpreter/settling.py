"""Choosing the best consistent set of matches by trying sets in their order, and running the stages."""

from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from interpreter.building import agreed, build, outcome
from interpreter.matching import Matcher
from interpreter.reading import read
from interpreter.rewriting import NoMatch, Rewrite

MOST_SETS, MOST_MATCHES, MOST_NODES = 300, 40, 16


class TooHard(Exception):
    """There are too many sets to try, or a repeated stage does not end."""


class Match(NamedTuple):
    rule: int
    words: tuple
    claims: list


class Result(NamedTuple):
    """`conflicts` has the rule and the words of each match that is reported, `violations` the name and the nodes."""

    tree: dict
    conflicts: set
    violations: list


def matches(stage, tables, tree):
    """The matches of a stage, best first. Empty nodes are counted after the words."""
    found = {}
    numbers = {node: number for number, node in enumerate(dict.fromkeys([0, *tree.words(), *tree]))}
    for rule in stage.rules:
        matcher = Matcher(tree, tables, rule)
        for state in matcher.matches():
            with suppress(NoMatch):
                rewrite = Rewrite(matcher, state, stage.ordered)
                rank = tuple(numbers[state.names.get(name, 0)] for name in matcher.names)
                words = tuple(filter(None, rank))
                found[rule.number, rank, tuple(rewrite.sources)] = Match(rule.number, words, rewrite.claims)
    return [found[rank] for rank in sorted(found)]


def sets(kept, rest):
    """The sets of matches whose claims agree, best first."""
    if not rest:
        yield kept
        return
    if agreed([*kept, rest[0]]) is not None:
        yield from sets([*kept, rest[0]], rest[1:])
    yield from sets(kept, rest[1:])


def best(found, tree):
    if len(found) <= MOST_MATCHES and len(tree) <= MOST_NODES:
        for kept in islice(sets([], found), MOST_SETS):
            if outcome(kept, tree):
                return kept
    raise TooHard


def is_meant(stage, match, kept, tree):
    """Whether a dropped match lost to earlier rules of an ordered stage."""
    earlier = [other for other in kept if other.rule < match.rule]
    is_sound = outcome([match], tree)
    if agreed([match]) is None:
        return False
    return stage.ordered and (agreed([*earlier, match]) is None or (is_sound and not outcome([*earlier, match], tree)))


def violations(stage, tables, tree):
    found = ((rule.number, state.names) for rule in stage.forbidden for state in Matcher(tree, tables, rule).matches())
    return sorted({(name, tuple(sorted((k, tree[at]["id"]) for k, at in nodes.items()))) for name, nodes in found})


def run(files, tree):
    stages, tables = read(files)
    conflicts, broken = set(), []
    for stage in stages:
        broken += violations(stage, tables, tree)
        for _ in range(stage.limit or 1):
            kept = best(found := matches(stage, tables, tree), tree)
            conflicts |= {each[:2] for each in found if each not in kept and not is_meant(stage, each, kept, tree)}
            before, tree = tree, build(tree, *outcome(kept, tree))
            if tree.conllu() == before.conllu():
                break
        else:
            if stage.limit:
                raise TooHard
    return Result(tree, conflicts, broken)


def convert(files, tree):
    return run(files, tree).tree


def conflicting_pairs(files, tree):
    """The pairs of rules of the first stage with two matches that are each sound alone, but not together."""
    (stage, *_), tables = read(files)
    if violations(stage, tables, tree):
        return set()
    found = [match for match in matches(stage, tables, tree) if outcome([match], tree)]
    pairs = (pair for pair in product(found, found) if pair[0].rule <= pair[1].rule and not outcome(pair, tree))
    return {(one.rule, other.rule) for one, other in pairs if one.rule == other.rule or not stage.ordered}
