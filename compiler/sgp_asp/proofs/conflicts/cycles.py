"""Proving that no number of matches can make a cycle, by the depth of words in the input tree.

Going from a word to its new head changes the depth: by -1 over an edge that stays, by -2 to the old grandparent, by 0
to a sibling and by +1 to a sibling's dependent. Round a cycle the changes add up to 0. So there is none if every round
of moves that could follow one another adds up to less, or to 0 with all its steps going one way along the sentence.

A word that is demoted counts as staying, and its heir as going up to it: whatever reaches either goes on to the place
that the first one had. A new word, or one that the same match moves, counts as the head that it gets.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from sgp_asp.ir.claims import Party, widened
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS, Skeleton, compatible

_MOST_MOVES = 120  # the work grows with the cube of their number


class Reattachment(NamedTuple):
    """`way` has the new head of `word` and the words known to be above that, each with its depth relative to `word`.

    The last depth is `beyond`, at most: that of any word further up. It is infinite if the pattern does not tell.
    """

    case: Case
    skeleton: Skeleton
    word: str
    way: list[tuple[str, int]]
    beyond: float

    @property
    def rises(self) -> bool:
        return self.beyond < 0 and all(depth < 0 for _, depth in self.way)


class Cycles:
    """Which of some cases may take part in a cycle."""

    def __init__(self, cases: Iterable[Case]) -> None:
        self._moves = {case: list(_moves(case)) for case in cases if case.moves}
        self._known: dict[frozenset[Case], set[Case]] = {}

    def suspects(self, cases: Iterable[Case] | None = None) -> set[Case]:
        """Of these cases, or of all, those that may be on a cycle that their matches make. Empty: there is none."""
        key = frozenset(self._moves if cases is None else filter(self._moves.__contains__, cases))
        if key not in self._known:
            moves = [move for case in key for move in self._moves[case]]
            if all(move.rises for move in moves) and _merges_are_safe(key):
                self._known[key] = set()
            elif len(moves) > _MOST_MOVES or any(move.beyond == inf for move in moves) or not _merges_are_safe(key):
                self._known[key] = set(key)
            else:
                self._known[key] = {move.case for move in _on_a_round(moves)}
        return self._known[key]


def _merges_are_safe(cases: frozenset[Case]) -> bool:
    """Merging words that edges connect keeps a tree a tree, as long as nothing else moves."""
    merging = [case for case in cases if case.making("merge")]
    return not merging or all(len(case.moves) == len(case.making("merge")) and _contracts(case) for case in cases)


def _contracts(case: Case) -> bool:
    rows: dict[Party, set[Party]] = {}
    for word, into in (merge.words for merge in case.making("merge")):
        rows.setdefault(into, {into}).add(word)
    return all(
        len({edge for edge in case.skeleton.edges if row.issuperset(edge)}) == len(row) - 1 for row in rows.values()
    )


def _moves(case: Case) -> Iterator[Reattachment]:
    demoted = {old for _, old in case.successions}
    heads = {word: head for head, word in case.skeleton.edges}
    # A word that is attached to the head that it has may yet be taken along, so that is no shortcut.
    places: dict[Party, Party] = {
        word: head
        for word, _, _, head, _ in case.writes
        if head is not None
        and word not in demoted
        and (not isinstance(word, str) or frozenset([head, heads.get(word)]) in case.skeleton.distinct)
    }
    places |= dict(case.successions)

    def counted_as(head: Party) -> str:
        while head in places:
            head = places[head]
        return str(head)

    for word, _, _, head, _ in case.writes:
        if isinstance(word, str) and head is not None and (word, head) in case.moves and word not in demoted:
            yield _move(case, case.skeleton, word, counted_as(head))
    for heir, old in case.successions:
        yield Reattachment(case, case.skeleton, heir if isinstance(heir, str) else str(old), [], -1)
    for carry in case.making("carry"):
        yield _move(case, Skeleton(widened(case.pattern, carry)), str(carry.words[0]), counted_as(carry.words[2]))


def _move(case: Case, skeleton: Skeleton, word: str, head: str) -> Reattachment:
    above_word, above_head = ([each, *skeleton.heads_above(each)] for each in (word, head))
    if above_word[-1] == above_head[-1]:
        depth = len(above_head) - len(above_word)
        way = [(each, depth - steps) for steps, each in enumerate(above_head)]
        return Reattachment(case, skeleton, word, way, -len(above_word))
    return Reattachment(case, skeleton, word, [], -1 if head in skeleton.ancestors(word) else inf)


def _step(move: Reattachment, following: Reattachment) -> tuple[float, str]:
    """The greatest depth at which the way up from a move can meet the word of another, and the word that it meets."""
    tests = [(name, tests) for (word, name), tests in following.skeleton.tests.items() if word == following.word]
    for word, depth in move.way:
        if all(compatible(name, theirs, move.skeleton.tests.get((word, name), NO_TESTS)) for name, theirs in tests):
            return depth, word
    return move.beyond, ""


def _on_a_round(moves: Sequence[Reattachment]) -> list[Reattachment]:
    """The moves on rounds that add up to 0 or more and do not keep to one direction."""
    steps = [[_step(move, following) for following in moves] for move in moves]
    best = [[depth for depth, _ in row] for row in steps]
    for middle, through in enumerate(best):
        for row in best:
            row[:] = [max(direct, row[middle] + rest) for direct, rest in zip(row, through, strict=True)]
        if best[middle][middle] > 0:
            return list(moves)
    every = range(len(moves))
    found = []
    for one in (one for one in every if best[one][one] == 0):
        group = [other for other in every if best[one][other] + best[other][one] == 0]
        directions = {
            moves[source].skeleton.direction(moves[source].word, steps[source][target][1])
            for source in group
            for target in group
            if steps[source][target][0] + best[target][source] == 0
        }
        if directions not in ({1}, {-1}):
            found.append(moves[one])
    return found
