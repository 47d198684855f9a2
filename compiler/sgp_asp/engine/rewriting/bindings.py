"""Where the variables of a rule are kept while it is checked and applied."""

from collections.abc import Sequence
from typing import Any

from sgp_asp.engine.values import Reader, reader, slots_of
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.actions.graphs import AddEdge, AddNode
from sgp_asp.ir.patterns import And, Edge, Lookup, atoms, variables
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Value

Bindings = list[Any]
"""A match as the matcher gives it, but with each named edge as its head, dependent and label."""


class SlotLayout:
    """A match, with `padding` after it, has a slot for every variable of the pattern and the actions."""

    def __init__(self, rule: Rule) -> None:
        inside = list(atoms(And(rule.pattern.conditions)))
        new_nodes = [action.node for action in rule.actions if isinstance(action, AddNode)]
        new_edges = [action.name for action in rule.actions if isinstance(action, AddEdge) and action.name]
        self.slots = slots_of(rule.pattern)
        for name in (*new_nodes, *new_edges, *(name for atom in inside for name in variables(atom))):
            self.slots.setdefault(name, len(self.slots) + 1)
        self.padding: Bindings = [None] * (len(self.slots) - len(rule.pattern.names))
        edges = {atom.name for atom in inside if isinstance(atom, Edge)}
        rows = {atom.row for atom in inside if isinstance(atom, Lookup)}
        self.node_names = [name for name in rule.pattern.names if name not in edges and name not in rows]
        self.matched_edges = self._of([name for name in rule.pattern.names if name in edges])
        self.nodes = self._of([*self.node_names, *new_nodes])
        self.edges = [*self.matched_edges, *self._of(new_edges)]

    def _of(self, names: Sequence[str]) -> list[int]:
        return sorted({self.slots[name] for name in names})

    def reader(self, value: Value) -> Reader:
        return reader(value, self.slots, _label)


def _label(graph: Graph, edge: Any) -> str:
    label: str = edge[2]
    return label
