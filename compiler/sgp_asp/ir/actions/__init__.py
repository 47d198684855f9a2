"""What a rule does to the words that it matched."""

from collections.abc import Iterable
from types import UnionType
from typing import Any

from sgp_asp.ir.located import Located
from sgp_asp.ir.values import Value
from sgp_asp.records import dataclass


class Action(Located):
    """One edit. Its variables are among the `names` of the rule's pattern."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class SetAttribute(Action):
    """Write an attribute, or remove it if the value is None. In a tree, `deprel` is an attachment to the same head."""

    node: str
    attribute: str
    value: Value | None


def narrowed(actions: Iterable[Action], kinds: UnionType, graph: str) -> list[Any]:
    """The actions, each checked to be one of `kinds`. Each mode wraps this to give the list its own union type."""
    checked = list(actions)
    for action in checked:
        if not isinstance(action, kinds):
            raise TypeError(f"{type(action).__name__} is no action on {graph}")
    return checked
