"""Keeping the edges that leave one node in their written order, also across alternatives.

After `[>obj {} | >ccomp {}]`, which word the next edge must follow depends on the branch taken. So each branch
copies its word to one new variable, and the next edge is ordered after that.
"""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from typing import NamedTuple

from sgp_asp.diagnostics import Span
from sgp_asp.ir.patterns import And, Condition, Distance, Not, Or, Same


class Previous(NamedTuple):
    """The dependent that a head's next edge must follow.

    `word` is its variable and `name` its node name, if it has one. If only some branches had such an edge, the
    others make `word` and `unless` equal.
    """

    word: str
    name: str | None
    unless: str | None = None

    def before(self, dependent: str, where: Span) -> Condition:
        order = Distance(self.word, dependent, span=where)
        return order if self.unless is None else Or((Same(self.word, self.unless, span=where), order), span=where)


Latest = dict[str, tuple[Previous, ...]]
"""For each head, the dependents of which one was written last."""


class SiblingOrder:
    """Makes the conditions of order for one pattern, and knows which copies they read."""

    def __init__(self, fresh: Callable[[], str]) -> None:
        self.anchor = ""
        """A word that every match has."""
        self._fresh = fresh
        self._unread: dict[str, list[str]] = {}
        """Each variable made for a choice, with those that it copies."""

    def follow(self, latest: Latest, head: str, dependent: Previous, where: Span) -> list[Condition]:
        """Put a dependent after the one written before it, unless that is the same node again."""
        earlier = [each for each in latest.get(head, ()) if dependent.name is None or each.name != dependent.name]
        latest[head] = (dependent,)
        read = [variable for each in earlier for variable in (each.word, each.unless) if variable]
        while read:
            read += self._unread.pop(read.pop(), ())
        return [each.before(dependent.word, where) for each in earlier]

    def merge(self, branches: Sequence[tuple[Latest, list[Condition]]]) -> Latest:
        """What is latest after a choice. The conditions of its branches gain the copies."""
        latest: Latest = {}
        lists = [conditions for _, conditions in branches]
        for head in dict.fromkeys(head for own, _ in branches for head in own):
            options = [{previous.name: previous for previous in own.get(head, ())} for own, _ in branches]
            for name in dict.fromkeys(name for option in options for name in option):
                each = [option.get(name) for option in options]
                common = each[0]
                if common is None or len(set(each)) > 1:
                    common = Previous(self._copy([one.word if one else self.anchor for one in each], lists), name)
                    if any(one is None or one.unless for one in each):
                        # A head differs from its dependent, so it serves as `unless` where the edge is there.
                        others = [(one.unless or head) if one else self.anchor for one in each]
                        common = common._replace(unless=self._copy(others, lists))
                latest[head] = (*latest.get(head, ()), common)
        return latest

    def _copy(self, words: list[str], branches: Sequence[list[Condition]]) -> str:
        variable = self._fresh()
        self._unread[variable] = words
        for word, conditions in zip(words, branches, strict=True):
            conditions.append(Same(word, variable))
        return variable

    def pruned(self, conditions: Sequence[Condition]) -> Sequence[Condition]:
        """The conditions, less the copies that no later edge has read."""
        return _without(conditions, self._unread) if self._unread else conditions


def _without(conditions: Sequence[Condition], unread: Container[str]) -> list[Condition]:
    return [_pruned(each, unread) for each in conditions if not (isinstance(each, Same) and each.right in unread)]


def _pruned(condition: Condition, unread: Container[str]) -> Condition:
    if isinstance(condition, Not):
        return replace(condition, part=_pruned(condition.part, unread))
    if not isinstance(condition, And | Or):
        return condition
    parts = _without(condition.parts, unread)
    return parts[0] if len(parts) == 1 else replace(condition, parts=tuple(parts))
