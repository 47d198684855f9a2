"""Whose place the top of a rewrite takes: that of the highest word that was above it and is now below it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Span
from sgp_asp.dialects.semgrex.patterns.scope import HIDDEN, PatternScope
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.trees import Attach, TakePlace
from sgp_asp.ir.aliases import alias
from sgp_asp.ir.patterns import And, Condition, Not, Or, Path, Same


class TopSuccession:
    """For one top of a rewrite, in which `heads` gives each attached node its head.

    The search often tells whose place it takes, as `{}=a > {}=v` does. After `{}=a . {}=v` only the sentence can
    tell. Then the pattern gains a choice that binds one of two aliases of `a`: one that is demoted, one that only
    moves. An action on the unbound alias writes nothing.
    """

    def __init__(self, scope: PatternScope, top: str, heads: Mapping[str, str], where: Span) -> None:
        self._scope = scope
        self._top = top
        self.where = where
        below = [word for word in heads if top_of(word, heads) == top]
        self._candidates = [
            word for word in below if self._may_be_above(word) and ancestors(self._scope, word).isdisjoint(below)
        ]
        self._above = ancestors(self._scope, top) if below else set()
        self.certain = next((word for word in self._candidates if word in self._above), None)
        """A word that was above the top in every match, if there is one."""
        self.aliases: list[str] = []

    def added_to(self, actions: Sequence[Action]) -> list[Action]:
        """The actions of the rewrite with this change of place. It may add a condition to the search."""
        if not self._candidates:
            return list(actions)
        if self._candidates == [self.certain]:
            return [*actions, TakePlace(self._top, self._candidates[0], span=self.where)]
        outcomes = [*self._candidates, *([] if self.certain else [None])]
        self._scope.conditions.append(Or(tuple(map(self._branch, outcomes)), span=self.where))
        split: list[Action] = []
        for action in actions:
            if isinstance(action, Attach) and action.dependent in self._candidates:
                moved, demoted = alias(action.dependent, "moved"), alias(action.dependent, "demoted")
                self.aliases += [moved, demoted]
                split += [replace(action, dependent=moved), replace(action, dependent=demoted)]
                split.append(TakePlace(self._top, demoted, span=self.where))
            else:
                split.append(action)
        return split

    def _branch(self, highest: str | None) -> Condition:
        """The case that this is the highest candidate above the top, or that none is above it."""
        where = self.where
        parts: list[Condition] = []
        if highest is not None and highest not in self._above:
            parts.append(Path(highest, self._top, span=where))
        for word in self._candidates:
            parts.append(Same(word, alias(word, "demoted" if word == highest else "moved"), span=where))
            if word != highest:
                parts.append(Not(Path(word, highest or self._top, span=where), span=where))
        return And(tuple(parts), span=where)

    def _may_be_above(self, word: str) -> bool:
        """False if the search puts the word below the top, or on a side branch of the way up from it."""
        heads = {dependent: head for head, dependent in self._scope.edges}
        above = ancestors(self._scope, word)
        step: str | None = self._top
        while step is not None and step != word:
            if step in above:
                return False
            # A node without a name can be the word itself.
            step = None if step.startswith(HIDDEN) else heads.pop(step, None)
        return True


def ancestors(scope: PatternScope, word: str) -> set[str]:
    """The words that the search puts above this one."""
    found: set[str] = set()
    waiting = [word]
    while waiting:
        lower = waiting.pop()
        higher = {top for top, bottom in scope.above if bottom == lower} - found
        found |= higher
        waiting += higher
    return found


def top_of(word: str, heads: Mapping[str, str]) -> str:
    while word in heads:
        word = heads[word]
    return word
