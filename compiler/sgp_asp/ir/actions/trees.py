"""Actions of rules that are carried out at once, on a tree. `ir.claims` says what each of them writes."""

from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.words import WordAction
from sgp_asp.ir.patterns import Condition
from sgp_asp.ir.values import Value
from sgp_asp.records import dataclass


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


@dataclass(frozen=True, slots=True)
class TakeDependents(Action):
    """Every word that `each` can stand for under the `conditions` goes from `old` to `new`, and keeps its label.

    The conditions may mention the names of the rule's pattern, and must make `each` a dependent of `old`. A word that
    another match attaches elsewhere is not taken.
    """

    new: str
    old: str
    each: str
    conditions: tuple[Condition, ...]


@dataclass(frozen=True, slots=True)
class AddEnhanced(Action):
    dependent: str
    head: str
    label: Value


@dataclass(frozen=True, slots=True)
class RemoveEnhanced(Action):
    """With no label, every enhanced edge from the head to the dependent goes."""

    dependent: str
    head: str
    label: Value | None


TreeAction = SetAttribute | Retag | Attach | TakePlace | TakeDependents | AddEnhanced | RemoveEnhanced | WordAction
