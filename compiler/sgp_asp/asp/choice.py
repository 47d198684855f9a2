"""Asking the solver which of a sentence's conflicting matches to keep."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple

from sgp_asp import limits, resources
from sgp_asp.asp.matcher.symbols import Numbering
from sgp_asp.asp.operations import word_term
from sgp_asp.asp.solver import solve_numbers
from sgp_asp.asp.text import quote
from sgp_asp.ir.claims import Operation, signature

_MATCHES_A_CALL = 500
_NAMED_IN_THE_ENCODING = ("_", "form", "mwt_text")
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

    attached: Iterable[tuple[int, int, str]]
    matches: Sequence[Writes]
    suspect: Callable[[], limits.Suspect]
    """What to name if settling it takes too long."""
    in_token: Iterable[tuple[int, int]] = ()
    """Each word of a multiword token, with the token's first word."""


@cache
def encoding() -> str:
    """`choose.lp` and `words.lp`, and `outcome.lp` for each of its trials."""
    outcome = resources.encoding("outcome")
    trials = (re.sub(r"(?<=\()trial\b", trial, outcome) for trial in ("greedy", "final"))
    return "\n".join((resources.encoding("choose"), resources.encoding("words"), *trials))


def best_sets(contests: Iterable[Contest]) -> Iterator[set[int]]:
    """For each contest, the indices of the matches to keep.

    Backtracking in one sentence undoes the solver's choices in the others, so a call takes only a few.
    """
    group: list[Contest] = []
    size = 0
    for contest in contests:
        group.append(contest)
        size += len(contest.matches)
        if size >= _MATCHES_A_CALL:
            yield from _solve(group)
            group, size = [], 0
    if group:
        yield from _solve(group)


def _solve(contests: Sequence[Contest]) -> list[set[int]]:
    facts: defaultdict[tuple[str, int], list[str]] = defaultdict(list)
    numbers = Numbering[str | None]()

    def text(value: str | None) -> int | str:
        return quote(value) if value and value in _NAMED_IN_THE_ENCODING else numbers(value)

    for sentence, (attached, matches, _, in_token) in enumerate(contests):
        # Attributes cannot break a tree, and a head that stays the same cannot either.
        attachments = {word: (head, label) for word, head, label in attached}
        if any(writes.demotions or writes.others or _moves(writes, attachments) for writes in matches):
            facts["attached", 4] += [
                f"({sentence},{word},{head},{text(label)})" for word, (head, label) in attachments.items()
            ]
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
    program = encoding() + "rank(S,M,M) :- match(S,M).\n#show.\n#show keep(S,M) : kept(final,S,M).\n"
    steered = all(len(contest.matches) <= _MOST_STEERED for contest in contests)
    options = ["--heuristic=Domain", "--opt-mode=ignore" if steered else "--opt-mode=opt"]
    kept: list[set[int]] = [set() for _ in contests]
    with limits.watched(max(contests, key=lambda contest: len(contest.matches)).suspect):
        for sentence, rank in solve_numbers(program, facts, "keep", options):
            kept[sentence].add(rank)
    return kept


def _moves(writes: Writes, attachments: dict[int, tuple[int, str]]) -> bool:
    return any(attachments[word][0] != head for word, (head, _) in writes.places.items())
