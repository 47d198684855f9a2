"""Edits to a general graph. They run in order, each on the result of those before it.

Edges form a set: adding one that exists, or removing one that does not, does nothing. Labels are canonical texts
(see `graphs.multigraph.labels`). A value that reads something missing is an error at run time.
"""

from collections.abc import Iterable

from sgp_asp.ir.actions import Action, SetAttribute, narrowed
from sgp_asp.ir.descriptions import ANYTHING, ValueTest
from sgp_asp.ir.values import Value
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class AddEdge(Action):
    """The label is `label` with the computed `parts` set in it. Later actions know the edge by `name`."""

    head: str
    dependent: str
    label: str
    parts: tuple[tuple[str, Value], ...] = ()
    name: str | None = None
    name_in_use: bool = False
    """Another edge still has that name, so the action fails when it is reached."""


@dataclass(frozen=True, slots=True)
class RemoveEdge(Action):
    edge: str


@dataclass(frozen=True, slots=True)
class RemoveEdgeBetween(Action):
    head: str
    dependent: str
    label: str


@dataclass(frozen=True, slots=True)
class Relabel(Action):
    """Give a named edge a whole new label. If that makes it equal to another edge, the two become one."""

    edge: str
    label: Value


@dataclass(frozen=True, slots=True)
class SetLabelPart(Action):
    """Like `Relabel`, for one part of the label, which is removed if the value is None."""

    edge: str
    key: str
    value: Value | None


@dataclass(frozen=True, slots=True)
class Shift(Action):
    """Move to `target` the edges of `source` that pass `label`, unless the rule names or made their other end."""

    source: str
    target: str
    incoming: bool
    outgoing: bool
    label: ValueTest = ANYTHING


@dataclass(frozen=True, slots=True)
class AddNode(Action):
    """A node with no attributes, just before or after `beside`; with no position if that is None."""

    node: str
    beside: str | None = None
    after: bool = False


@dataclass(frozen=True, slots=True)
class MoveNode(Action):
    """Put a node that has no position next to `beside` or, if that is None, take its position away."""

    node: str
    beside: str | None = None
    after: bool = False


@dataclass(frozen=True, slots=True)
class RemoveNode(Action):
    """Its edges go with it."""

    node: str


@dataclass(frozen=True, slots=True)
class MergeAttributes(Action):
    """Copy the FEATS and MISC features whose names pass `names`, joining the values where `target` has one too."""

    source: str
    target: str
    names: ValueTest = ANYTHING
    separator: str = ""
    source_first: bool = False


GraphAction = (
    SetAttribute
    | AddEdge
    | RemoveEdge
    | RemoveEdgeBetween
    | Relabel
    | SetLabelPart
    | Shift
    | AddNode
    | MoveNode
    | RemoveNode
    | MergeAttributes
)


def graph_actions(actions: Iterable[Action]) -> list[GraphAction]:
    """Raises `TypeError` for an action of another mode."""
    return narrowed(actions, GraphAction, "a general graph")
