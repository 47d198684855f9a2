"""Which rules can meet at all, found with an index so that the cost does not grow with the square of their number.

A *site* is a place where a rule reads or writes an attribute, with the literal values that the pattern asks of the word
or edge there. `lemma=/be/ none #1:upos=AUX` writes `upos` on words with the lemma "be". It only matters to sites that
read or write `upos`, and that allow that lemma. Every pair that is left out has no satisfiable critical pair.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.graphs.graph import BASIC
from sgp_asp.proofs.order.rule_summary import ANY_ATTRIBUTE, NOTHING, RuleSummary
from sgp_asp.proofs.order.unifier.conjunctions import Conjunction, PatternLink
from sgp_asp.proofs.order.unifier.constraints import LABEL

Key = tuple[str, str]
"""Whose attribute (`self`, `head` or `dependent`), and which."""
Literals = dict[Key, frozenset[str | None]]


class Site(NamedTuple):
    attribute: str
    literals: Literals


def meeting_pairs(rules: Sequence[RuleSummary]) -> list[tuple[int, int]]:
    """The indexes `i < j` of the rules of which one may change what the other reads or writes, in order."""
    changes = [list(_changes(rule)) for rule in rules]
    indexes: defaultdict[str, _Index] = defaultdict(_Index)
    for number, rule in enumerate(rules):
        for site in (*_reads(rule), *changes[number]):
            indexes[site.attribute].add(number, site.literals)
    pairs = set()
    for number, rule in enumerate(rules):
        met = {other for site in changes[number] for other in indexes[site.attribute].meeting(site.literals)}
        if _is_unbounded(rule):
            met = set(range(len(rules)))
        pairs |= {(min(number, other), max(number, other)) for other in met if other != number}
    return sorted(pairs)


class _Index:
    """The sites of one attribute. A set of sites is an integer with one bit for each."""

    def __init__(self) -> None:
        self._rules: list[int] = []
        self._with_key: defaultdict[Key, int] = defaultdict(int)
        self._with_value: defaultdict[tuple[Key, str | None], int] = defaultdict(int)

    def add(self, rule: int, literals: Literals) -> None:
        bit = 1 << len(self._rules)
        self._rules.append(rule)
        for key, texts in literals.items():
            self._with_key[key] |= bit
            for text in texts:
                self._with_value[key, text] |= bit

    def meeting(self, literals: Literals) -> Iterator[int]:
        """The rules with a site that allows one of the values for each key."""
        sites = (1 << len(self._rules)) - 1
        for key, texts in literals.items():
            allowing = ~self._with_key[key]
            for text in texts:
                allowing |= self._with_value[key, text]
            sites &= allowing
        while sites:
            last = sites.bit_length() - 1
            sites ^= 1 << last
            yield self._rules[last]


def _is_unbounded(rule: RuleSummary) -> bool:
    """It can matter to any rule, or any rule to it."""
    attributes = (cell[1] for cell in (*rule.copied, *(put.cell for put in rule.puts)))
    return rule.splits or rule.stops or rule.reorders or ANY_ATTRIBUTE in attributes


def _reads(rule: RuleSummary) -> Iterator[Site]:
    for pattern in rule.conjunctions:
        for part in (pattern, *pattern.negations):
            around = (pattern,) if part is pattern else (pattern, part)
            for owner, attribute in (*part.constraints, *part.compared, *(rule.copied if part is pattern else ())):
                yield Site(attribute, _literals(rule, around, owner))
            for link in part.links:
                if rule.of_tokens:
                    yield Site("head" if link.layer == BASIC else "edom", _literals(rule, around, link.dependent))
                else:
                    yield Site(LABEL, _literals(rule, around, link.name))
            yield from (Site(attribute, {}) for attribute in part.read_anywhere)


def _changes(rule: RuleSummary) -> Iterator[Site]:
    """The literals cover the values from before and after the rule, since the other rule may match at either time."""
    for pattern in rule.conjunctions:
        for owner, attribute in (put.cell for put in rule.puts):
            yield Site(attribute, _widened(rule, _literals(rule, [pattern], owner)))
        for new in rule.new_links:
            ends = _of_ends([pattern], new.link)
            yield Site(LABEL, _widened(rule, {("self", LABEL): frozenset(), **ends}))
        for lost in rule.lost_links:
            around = [pattern] if lost.given is NOTHING else [pattern, lost.given]
            yield Site(LABEL, _widened(rule, _literals(rule, around, lost.link.name)))


def _literals(rule: RuleSummary, around: Sequence[Conjunction], owner: str) -> Literals:
    found = _own(around, owner, "self")
    for link in (link for part in around for link in part.links if link.layer == BASIC):
        if rule.of_tokens and link.dependent == owner:
            found |= _own(around, link.head, "head")
        elif not rule.of_tokens and link.name == owner:
            found |= _of_ends(around, link)
    return found


def _of_ends(around: Sequence[Conjunction], link: PatternLink) -> Literals:
    return _own(around, link.head, "head") | _own(around, link.dependent, "dependent")


def _own(around: Iterable[Conjunction], owner: str, role: str) -> Literals:
    return {
        (role, cell[1]): frozenset(constraint.listed)
        for part in around
        for cell, constraint in part.constraints.items()
        if cell[0] == owner and constraint.listed is not None
    }


def _widened(rule: RuleSummary, literals: Literals) -> Literals:
    """With the constants that the rule writes, and without the keys of which it writes anything else."""
    widened = {}
    for (role, attribute), texts in literals.items():
        written = [put.outcome for put in rule.puts if put.cell[1] == attribute]
        written += [new.label for new in rule.new_links if attribute == LABEL]
        moved = rule.of_tokens and role == "head" and rule.writes("head")
        if not moved and all(value.is_constant for value in written):
            widened[role, attribute] = texts.union(value.given() for value in written)
    return widened
