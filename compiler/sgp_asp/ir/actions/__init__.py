"""What a rule does to the words that it matched."""

from dataclasses import dataclass

from sgp_asp.ir.located import Located
from sgp_asp.ir.values import Value


class Action(Located):
    """One edit. Its variables are among the `names` of the rule's pattern."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class SetAttribute(Action):
    """Write an attribute, or remove it if the value is None. In a tree, `deprel` is an attachment to the same head."""

    node: str
    attribute: str
    value: Value | None
