"""Actions of rules that are carried out at once, on a tree. `ir.claims` says what each of them writes."""

from dataclasses import dataclass

from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.values import Value


@dataclass(frozen=True, slots=True)
class Retag(Action):
    """Write XPOS, and UPOS too where the word has the two equal."""

    node: str
    value: Value


@dataclass(frozen=True, slots=True)
class Attach(Action):
    """Give a word its one head and label."""

    dependent: str
    head: str
    label: Value


@dataclass(frozen=True, slots=True)
class TakePlace(Action):
    """`new` gets the head and label of `old`, as other matches leave them. The rule also attaches `old`."""

    new: str
    old: str


TreeAction = SetAttribute | Retag | Attach | TakePlace
