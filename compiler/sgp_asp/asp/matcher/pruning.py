"""Leaving out the edges whose ends lack the other edges that a pattern asks of them.

In `H -[aux]-> D; D -> X`, the second edge could be any edge of the sentence, but only those under an `aux` need a
fact. This pays where patterns have several edges with loose labels, and the same graphs are matched again and again.
"""

from collections import defaultdict
from operator import and_

from sgp_asp.asp.matcher.symbols import EdgeUse, Vocabulary
from sgp_asp.ir.memo import Memo

Usable = list[tuple[int, int, int, int, str]]
"""Edges as the uses that they can serve, index, head, dependent and label."""


class Pruner:
    """Sets of roles are bits: bit `n` is "head or word of use `n`", and bit `width + n` "dependent of use `n`"."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        uses = vocabulary.uses.items
        self._width = len(uses)
        needing: list[defaultdict[int, int]] = [defaultdict(int), defaultdict(int)]
        for (use, end), (other, other_end) in vocabulary.meetings:
            needing[other_end][1 << other] |= 1 << (use + end * self._width)
        self._with_leaving, self._with_entering = (self._roles_given(roles) for roles in needing)
        self.uses = sum({1 << use for (use, _), _ in vocabulary.meetings})
        """The uses that can be pruned at all."""
        self._word_uses = sum(1 << number for number, use in enumerate(uses) if not isinstance(use, EdgeUse))
        directions = [use.rightward if isinstance(use, EdgeUse) else None for use in uses]
        self._going = [
            sum(1 << number for number, direction in enumerate(directions) if direction in (None, rightward))
            for rightward in (False, True)
        ]

    def _roles_given(self, needing: dict[int, int]) -> Memo[int, int]:
        """The roles that are left to a word whose edges on one side serve the given uses."""

        everything, needs = (1 << 2 * self._width) - 1, list(needing.items())

        def roles(served: int) -> int:
            lost = 0
            for use, needy in needs:
                if not served & use:
                    lost |= needy
            return everything ^ lost

        return Memo(roles)

    def prune(self, usable: Usable, heads: list[int], live: int) -> tuple[Usable, list[int]]:
        """The edges, and the uses of each word as a head or on its own, without those that no match can have.

        One pass leaves a few edges that a second would drop, but their facts cost less than that pass.
        """
        width, leftward, rightward = self._width, live & self._going[0], live & self._going[1]
        leaving, entering = [0] * len(heads), [0] * len(heads)
        directed = []
        for uses, index, head, dependent, label in usable:
            if uses := uses & (rightward if head < dependent else leftward):
                leaving[head] |= uses
                entering[dependent] |= uses
                directed.append((uses, index, head, dependent, label))
        roles = list(
            map(and_, map(self._with_leaving.__getitem__, leaving), map(self._with_entering.__getitem__, entering))
        )
        kept = [
            (left, index, head, dependent, label)
            for uses, index, head, dependent, label in directed
            if (left := uses & roles[head]) and (left := left & roles[dependent] >> width)
        ]
        return kept, list(map(and_, heads, roles)) if live & self._word_uses else heads
