"""Actions of simultaneous rules that change which words a sentence has, their order, or their tokens."""

from typing import Literal

from sgp_asp.ir.actions import Action
from sgp_asp.ir.values import Value
from sgp_asp.records import dataclass

FARTHEST_OFFSET = 63


@dataclass(frozen=True, slots=True)
class AddWord(Action):
    """`node` names a new word for the other actions of the rule, which give it its values and its head.

    It stands at `offset` from `anchor`, an old word that the rule does not move: 1 is directly after it, 2 after that,
    and -1 directly before it. If its attribute `empty` is set, it is an empty node, and gets no head.
    """

    node: str
    anchor: str
    offset: int


@dataclass(frozen=True, slots=True)
class MoveWord(Action):
    """An old word goes to such a place. Its dependents stay where they are."""

    node: str
    anchor: str
    offset: int


@dataclass(frozen=True, slots=True)
class SplitInParts(Action):
    """`node` keeps the first of two or more parts. `further` names all the others at once, as new words after it.

    `form` and `lemma` are the word's values cut by tabs, with a space at the end of each part that is followed by
    one. `a_priori` could be `a \\tpriori`. The lemma is used only if it has as many parts as the form.
    """

    node: str
    further: str
    form: Value
    lemma: Value


@dataclass(frozen=True, slots=True)
class DeleteWord(Action):
    """The dependents that it still has once all else is done go to its head."""

    node: str


@dataclass(frozen=True, slots=True)
class MergeInto(Action):
    """`node` becomes part of `into`, which gets its dependents, and its place too if it stood below it."""

    node: str
    into: str


@dataclass(frozen=True, slots=True)
class GroupWords(Action):
    """Words that are neighbours in the result stand for the text that the old ones among them had.

    They are one multiword `token`, or else plain words that are its `parts`.
    """

    nodes: tuple[str, ...]
    kind: Literal["token", "parts"]


WordAction = AddWord | MoveWord | SplitInParts | DeleteWord | MergeInto | GroupWords
