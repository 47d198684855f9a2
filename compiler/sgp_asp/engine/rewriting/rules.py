"""A rule whose actions are compiled to functions that edit a graph."""

from sgp_asp.engine.rewriting import actions
from sgp_asp.engine.rewriting.bindings import Bindings, SlotLayout
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.ir.actions.graphs import AddNode, graph_actions
from sgp_asp.ir.rules import NEUTRAL, Rule, Wording


class CompiledRule:
    def __init__(self, rule: Rule, wording: Wording = NEUTRAL) -> None:
        self.rule = rule
        self._wording = wording
        self.layout = SlotLayout(rule)
        self.adds_nodes = any(isinstance(action, AddNode) for action in rule.actions)
        self._edits = actions.compiled(graph_actions(rule.actions), self.layout)

    def edit(self, graph: Multigraph, match: Bindings) -> None:
        """Carry out the actions. The graph's record of changes is then that of this step."""
        graph.forget_changes()
        bound = match + self.layout.padding
        for edit in self._edits:
            edit(graph, bound)

    def guard(self) -> str:
        """The hint for an error that says that this rule never stops."""
        return self._wording.guard(self.rule)
