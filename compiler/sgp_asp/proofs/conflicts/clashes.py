"""Finding the matches that conflict in a witness, and the words that are at stake."""

from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement, islice, product
from typing import NamedTuple

from sgp_asp.asp.matcher import Match
from sgp_asp.asp.operations import Operations
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.engine.together.word_operations import Place
from sgp_asp.engine.together.wording import kind_of
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.rules import Rule

_MOST_TRIPLES = 2_000


class Contender(NamedTuple):
    """One of the conflicting matches, and what it writes."""

    rule: Rule
    match: Match
    proposal: Proposal


class Clash(NamedTuple):
    """Matches that conflict on these words. If two claim different values for one `place`, those are the `values`."""

    contenders: tuple[Contender, ...]
    words: list[int]
    place: Place | None = None
    values: tuple[object, ...] = ()


def find_clash(
    rules: Sequence[int], kind: str, tree: Tree, matches: Sequence[tuple[Rule, Match]], operations: Operations
) -> Clash | None:
    """A conflict of this kind between a match of each of the `rules`."""
    contenders = [Contender(rule, match, Proposal(tree, [match], operations)) for rule, match in matches]
    choices = [
        combinations_with_replacement([each for each in contenders if each.rule.number == number], rules.count(number))
        for number in dict.fromkeys(rules)
    ]
    teams = (tuple(each for part in parts for each in part) for parts in product(*choices))
    for team in islice(teams, _MOST_TRIPLES if len(rules) > 2 else None):
        if clash := _clash(kind, team, operations):
            return clash
    return None


def _clash(kind: str, team: tuple[Contender, ...], operations: Operations) -> Clash | None:
    def together(members: Sequence[Contender]) -> Proposal:
        return Proposal(team[0].proposal.tree, [member.match for member in members], operations)

    disputes = [dispute for pair in combinations(team, 2) for dispute in _disputes(*pair)]
    kinds = [kind_of(dispute.place) for dispute in disputes if dispute.place]
    if len(team) > 2 and not all(together(pair).is_consistent() for pair in combinations(team, 2)):
        return None
    if kind in kinds:
        return disputes[kinds.index(kind)]
    everyone = together(team)
    attachments, torn = everyone.attachments()
    # What a match does by itself is its own rule's fault, not that of every other rule.
    alone = [each.proposal for each in team] if team[0].rule is not team[-1].rule else []
    if kind == "word":
        emptied = everyone.leaves_no_word() and not any(proposal.leaves_no_word() for proposal in alone)
        return Clash(team, list(everyone.tree.words())) if emptied else None
    words = torn if kind == "attachment" else []
    if kind == "cycle" and not (torn or "attachment" in kinds or any(map(_is_cyclic, alone))):
        words = everyone.cycle(attachments)
    # An heir's place comes from the word that it demotes, so what happens to that word is part of the story.
    for word in words:
        words += [old for old, (_, _, heir) in everyone.demotions.items() if heir == word and old not in words]
    return Clash(team, words) if words else None


def _disputes(one: Contender, other: Contender) -> list[Clash]:
    with_words = bool(one.proposal.restructuring or other.proposal.restructuring)
    theirs = list(other.proposal.claims(with_words))
    return [
        Clash((one, other), [place[0]], place, (value, rival))
        for place, value in one.proposal.claims(with_words)
        for at, rival in theirs
        if at == place and rival != value
    ]


def _is_cyclic(proposal: Proposal) -> bool:
    return bool(proposal.cycle(proposal.attachments()[0]))
