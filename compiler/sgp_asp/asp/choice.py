"""Asking the solver which of a sentence's conflicting matches to keep."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, compress
from operator import not_
from typing import NamedTuple

from sgp_asp import limits, resources
from sgp_asp.asp.matcher.facts import Relations
from sgp_asp.asp.matcher.symbols import Numbering
from sgp_asp.asp.operations import word_term
from sgp_asp.asp.solver import solve_numbers
from sgp_asp.asp.text import quote
from sgp_asp.ir.claims import Operation, signature

_MATCHES_A_CALL = 500
_MATCHES_A_CALL_ON_VALUES = 5_000
_NAMED_IN_THE_ENCODING = ("_", "empty", "form", "mwt_text")
_MOST_STEERED = 32_000  # the number of levels that clingo's domain heuristic has


class Writes(NamedTuple):
    """What one match writes, as in `encodings/choose.lp`."""

    places: dict[int, tuple[int, str]]
    demotions: dict[int, tuple[int, str, int]]
    attributes: dict[tuple[int, str], str | None]
    others: Sequence[tuple[Operation, tuple[int, ...], str, str]] = ()
    """Its operations of `encodings/words.lp`, each with its words, attribute and value."""


class Contest(NamedTuple):
    """A sentence's attachments as word, head and label, and its matches, best first."""

    attached: Sequence[tuple[int, int, str]]
    matches: Sequence[Writes]
    suspect: Callable[[], limits.Suspect]
    """What to name if settling it takes too long."""
    in_token: Sequence[tuple[int, int]] = ()
    """Each word of a multiword token, with the token's first word."""


@cache
def encoding() -> str:
    """`choose.lp` and `words.lp`, and `outcome.lp` for each of its trials."""
    outcome = resources.encoding("outcome")
    trials = (re.sub(r"(?<=\()trial\b", trial, outcome) for trial in ("greedy", "final"))
    return "\n".join((resources.encoding("choose"), resources.encoding("words"), *trials))


def best_sets(contests: Sequence[Contest]) -> list[set[int]]:
    """For each contest, the indices of the matches to keep."""
    shaping = list(map(_shapes_the_tree, contests))
    trees = _in_groups(_solve_trees, compress(contests, shaping), _MATCHES_A_CALL)
    values = _in_groups(_solve_values, compress(contests, map(not_, shaping)), _MATCHES_A_CALL_ON_VALUES)
    return [next(trees if shapes else values) for shapes in shaping]


def _shapes_the_tree(contest: Contest) -> bool:
    """Attributes cannot break a tree, and a head that stays the same cannot either. Tokens count as part of it."""
    heads = {word: head for word, head, _ in contest.attached}
    return bool(contest.in_token) or any(
        demotions or others or any(heads.get(word) != head for word, (head, _) in places.items())
        for places, demotions, _, others in contest.matches
    )


def _in_groups(
    solve: Callable[[Sequence[Contest]], list[set[int]]], contests: Iterable[Contest], most: int
) -> Iterator[set[int]]:
    """Backtracking in one sentence undoes the solver's choices in the others, so a call takes only a few."""
    group: list[Contest] = []
    size = 0
    for contest in contests:
        group.append(contest)
        size += len(contest.matches)
        if size >= most:
            yield from solve(group)
            group, size = [], 0
    if group:
        yield from solve(group)


def _solve_values(contests: Sequence[Contest]) -> list[set[int]]:
    """Where only values can clash, the solver gets just the claims on places that are given more than one."""
    facts: Relations = defaultdict(list)
    unopposed = []
    for sentence, contest in enumerate(contests):
        claims: defaultdict[Hashable, defaultdict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
        for rank, writes in enumerate(contest.matches):
            for place, value in chain(writes.places.items(), writes.attributes.items()):
                claims[place][value].append(rank)
        disputed = [
            (rank, place, value)
            for place, values in enumerate(claims.values())
            if len(values) > 1
            for value, ranks in enumerate(values.values())
            for rank in ranks
        ]
        opposed = {rank for rank, _, _ in disputed}
        facts["match", 2] += [f"({sentence},{rank})" for rank in sorted(opposed)]
        facts["claim", 4] += [f"({sentence},{rank},{place},{value})" for rank, place, value in disputed]
        unopposed.append(set(range(len(contest.matches))) - opposed)
    return list(map(set.union, unopposed, _kept(resources.encoding("choose"), facts, contests)))


def _solve_trees(contests: Sequence[Contest]) -> list[set[int]]:
    facts: Relations = defaultdict(list)
    numbers = Numbering[str | None]()

    def text(value: str | None) -> int | str:
        return quote(value) if value and value in _NAMED_IN_THE_ENCODING else numbers(value)

    for sentence, (attached, matches, _, in_token) in enumerate(contests):
        facts["attached", 4] += [f"({sentence},{word},{head},{text(label)})" for word, head, label in attached]
        facts["in_token", 3] += [f"({sentence},{word},{first})" for word, first in in_token]
        for rank, (places, demotions, attributes, others) in enumerate(matches):
            match = f"{sentence},{rank}"
            facts["match", 2].append(f"({match})")
            facts["attach", 5] += [
                f"({match},{word_term(word)},{word_term(head)},{text(label)})" for word, (head, label) in places.items()
            ]
            facts["demote", 6] += [
                f"({match},{word},{word_term(head)},{word_term(heir)},{text(label)})"
                for word, (head, label, heir) in demotions.items()
            ]
            facts["assign", 5] += [
                f"({match},{word_term(word)},{text(name)},{text(value)})" for (word, name), value in attributes.items()
            ]
            for name, words, attribute, value in others:
                texts = compress((attribute, value), signature(name))
                arguments = [*map(word_term, words), *(str(text(each)) for each in texts)]
                facts[name, len(arguments) + 2].append(f"({match},{','.join(arguments)})")
    return _kept(encoding(), facts, contests)


def _kept(encodings: str, facts: Relations, contests: Sequence[Contest]) -> list[set[int]]:
    program = encodings + "rank(S,M,M) :- match(S,M).\n#show.\n#show keep(S,M) : kept(final,S,M).\n"
    steered = all(len(contest.matches) <= _MOST_STEERED for contest in contests)
    options = ["--heuristic=Domain", "--opt-mode=ignore" if steered else "--opt-mode=opt"]
    kept: list[set[int]] = [set() for _ in contests]
    with limits.watched(max(contests, key=lambda contest: len(contest.matches)).suspect):
        for sentence, rank in solve_numbers(program, facts, "keep", options):
            kept[sentence].add(rank)
    return kept
