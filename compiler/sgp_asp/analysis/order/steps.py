"""Applying chosen matches of graph rules, one at a time, with the engine's own matcher and actions."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.analysis.findings import Effect
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.rewriting.actions import Failure
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.packages import CompiledRule
from sgp_asp.engine.work import Work
from sgp_asp.ir.rules import Rule
from sgp_asp.treebank.multigraph.graph import Multigraph

MOST_STEPS = 40
_MOST_CHANGES_SHOWN = 4


class Ending(NamedTuple):
    """Where repeating the rules leads: to a `graph`, or on and on through the `looping` rules. Neither if one fails."""

    graph: Hashable | None
    looping: tuple[int, ...] = ()


class Stepper:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self._matcher = RuleMatcher(rules)
        self._compiled = [CompiledRule(rule) for rule in rules]

    def matches(self, graphs: Sequence[Multigraph]) -> list[list[Bindings]]:
        """The matches in each graph, with the one that the engine takes first at the end."""
        works = [Work(graph.origin.sentence, graph) for graph in graphs]
        found: list[list[Bindings]] = self._matcher.matches(works)
        for graph, matches in zip(graphs, found, strict=True):
            links = list(graph.links)
            for match in matches:
                for slot in self._compiled[match[0]].layout.matched_edges:
                    match[slot] = links[match[slot]]
            matches.sort()
        return found

    def applied(self, graph: Multigraph, match: Bindings) -> Multigraph | None:
        """None if an action cannot be carried out."""
        result = graph.copy()
        try:
            self._compiled[match[0]].edit(result, match)
        except Failure:
            return None
        return result

    def survivor(self, match: Bindings, old: Multigraph, new: Multigraph, matches: list[Bindings]) -> Bindings | None:
        """The same match after a step. An edge that gave way to a new one between the same words is the same edge."""
        was, before, after = self._lasting(match, old), _lasting_edges(old), _lasting_edges(new)

        def same(one: object, two: object) -> bool:
            if one != two and isinstance(one, tuple) and isinstance(two, tuple):
                return one[:2] == two[:2] and one not in after and two not in before
            return one == two

        rivals = (other for other in matches if other[0] == match[0])
        return next((other for other in rivals if all(map(same, was, self._lasting(other, new)))), None)

    def _lasting(self, match: Bindings, graph: Multigraph) -> Bindings:
        """The match, with nodes as the numbers that they keep while others come and go."""
        layout, keys = self._compiled[match[0]].layout, graph.identities
        return [
            (keys[it[0]], keys[it[1]], it[2]) if isinstance(it, tuple) else keys[it] if slot in layout.nodes else it
            for slot, it in enumerate(match)
        ]

    def endings(self, graphs: Sequence[Multigraph], only: Sequence[int | None] = ()) -> list[Ending]:
        """Repeat the rules on each graph as the engine does, or `only` the rule with that index."""
        results = [Ending(None)] * len(graphs)
        pending = dict(enumerate(graphs))
        trails: list[dict[Hashable, int]] = [{} for _ in graphs]
        for _ in range(MOST_STEPS):
            for (at, graph), matches in zip(list(pending.items()), self.matches(list(pending.values())), strict=True):
                del pending[at]
                matches = [match for match in matches if not only or only[at] in (None, match[0])]
                key, trail = graph.fingerprint(), trails[at]
                if not matches:
                    results[at] = Ending(key)
                elif key in trail:
                    results[at] = Ending(None, tuple(sorted({*list(trail.values())[list(trail).index(key) :]})))
                elif following := self.applied(graph, matches[-1]):
                    pending[at], trail[key] = following, self.rules[matches[-1][0]].number
        for at in pending:
            results[at] = Ending(None, tuple(sorted({*list(trails[at].values())[MOST_STEPS // 2 :]})))
        return results

    def words(self, match: Bindings, graph: Multigraph) -> list[str]:
        slots = [slot for slot in self._compiled[match[0]].layout.nodes if slot < len(match)]
        return [graph.node_id(node) for node in sorted({match[slot] for slot in slots})]

    def effects(self, match: Bindings, old: Multigraph, new: Multigraph) -> list[Effect]:
        """What the step from one graph to the other did."""
        rule = self.rules[match[0]]
        changes = list(_changes(old, new))[:_MOST_CHANGES_SHOWN] or [(0, "changes nothing")]
        return [Effect(rule.number, whole_id(old.node_id(node)), text, rule.span) for node, text in changes]


def whole_id(word: str) -> int:
    return int(word.partition(".")[0])


def _lasting_edges(graph: Multigraph) -> set[tuple[int, int, str]]:
    return {(graph.identities[head], graph.identities[dependent], label) for head, dependent, label in graph.links}


def _changes(old: Multigraph, new: Multigraph) -> Iterator[tuple[int, str]]:
    if new.reshaped:
        gone = [node for node in old.nodes() if old.identities[node] not in new.identities]
        yield from ((node, f"removes word {old.node_id(node)}") for node in gone)
        yield from [] if gone else [(0, "adds a node" if new.created > old.created else "moves a node")]
        return
    for (head, dependent, label), added in new.link_changes.items():
        edge = f"{old.node_id(head)} -[{label}]-> {old.node_id(dependent)}"
        yield dependent, f"{'adds' if added else 'removes'} {edge}"
    for node, attribute in new.old_values:
        value, place = new.column(attribute)[node], f"{attribute} of word {old.node_id(node)}"
        yield node, f"removes {place}" if value is None else f"sets {place} to `{value}`"
