"""Where a rewrite puts its words: from `.` and `-` in the picture to an anchor and an offset for each."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.scope import PatternScope
from sgp_asp.ir.actions.words import FARTHEST_OFFSET


class Placement(NamedTuple):
    word: str
    anchor: str
    offset: int
    span: Span


class DrawnOrder:
    """The rows of neighbours that a rewrite draws. `a . b . c` and `c - b : a . b` are both the row a, b, c."""

    def __init__(self, scope: PatternScope) -> None:
        self._scope = scope
        self._after: dict[str, str] = {}
        self._before: dict[str, str] = {}
        self.drawn: dict[str, Span] = {}
        """The words of the rows in written order, each with the relation that first mentions it."""

    def add(self, source: str, target: str, rightwards: bool, where: Span) -> None:
        left, right = (source, target) if rightwards else (target, source)
        if self._after.setdefault(left, right) != right or self._before.setdefault(right, left) != left:
            raise error("R024", "two words are put in one place", where, "draw the words as one row: `a . b . c`")
        if len(self.row(left)) > FARTHEST_OFFSET or self._before.get(self.row(left)[0]):
            raise error("R024", "this row closes a circle, or is too long", where, "draw the words from left to right")
        self.drawn.setdefault(source, where)
        self.drawn.setdefault(target, where)

    def row(self, word: str) -> list[str]:
        """The row that a word is in, from left to right."""
        row = [word]
        while (earlier := self._before.get(row[0], word)) not in row:
            row.insert(0, earlier)
        while (later := self._after.get(row[-1], word)) not in row:
            row.append(later)
        return row

    def are_neighbours(self, left: str, right: str) -> bool:
        """Whether the search says so."""
        return (left, right) in self._scope.neighbours

    def placements(self, new: Collection[str]) -> Iterator[Placement]:
        """The first old word drawn in a row stays, and so do its neighbours in the search. Others are placed."""
        done: set[str] = set()
        for first in [word for word in self.drawn if word not in new]:
            if first not in done:
                row = self.row(first)
                done.update(row)
                at = row.index(first)
                yield from self._outwards(first, row[at + 1 :], 1)
                yield from self._outwards(first, row[:at][::-1], -1)

    def _outwards(self, anchor: str, words: list[str], step: int) -> Iterator[Placement]:
        offset = 0
        for word in words:
            if self.are_neighbours(*(anchor, word)[::step]):
                anchor, offset = word, 0
            else:
                offset += step
                yield Placement(word, anchor, offset, self.drawn[word])
