"""Applying chosen matches of graph rules, one at a time, with the engine's own matcher and actions."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.rewriting.actions import ActionFailure
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.rules import CompiledRule
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.findings import Effect
from sgp_asp.proofs.order.wording import actions_span

MOST_STEPS = 40
_MOST_CHANGES_SHOWN = 4


class Ending(NamedTuple):
    """Where repeating the rules leads: to a `graph`, or on and on through the `looping` rules.

    They loop if a graph comes back, or is still growing after `MOST_STEPS`. A step that fails gives neither.
    """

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
        except ActionFailure:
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
        sizes: list[list[int]] = [[] for _ in graphs]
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
                    sizes[at].append(_bulk(following))
        for at in pending:
            if sizes[at][MOST_STEPS // 2] < sizes[at][-MOST_STEPS // 4] < sizes[at][-1]:
                results[at] = Ending(None, tuple(sorted({*list(trails[at].values())[MOST_STEPS // 2 :]})))
        return results

    def nodes(self, match: Bindings) -> list[int]:
        return sorted({match[slot] for slot in self._compiled[match[0]].layout.nodes if slot < len(match)})

    def effect(self, match: Bindings, old: Multigraph, new: Multigraph) -> Effect:
        """What the step from one graph to the other did."""
        rule, changes = self.rules[match[0]], list(_changes(old, new)) or [(0, "changes nothing")]
        texts = [text for _, text in changes[:_MOST_CHANGES_SHOWN]] + ["..."] * (len(changes) > _MOST_CHANGES_SHOWN)
        return Effect(rule.number, whole_id(old.node_id(changes[0][0])), ", ".join(texts), actions_span(rule))


def _bulk(graph: Multigraph) -> int:
    """Grows if nodes are added or texts get longer. Edges alone cannot be added for ever."""
    texts = sum(len(value) for features in graph.features for value in features.values())
    return len(graph.features) + texts + max((len(label) for _, _, label in graph.links), default=0)


def whole_id(word: str) -> int:
    """0 for a node that is no word, such as a multiword expression."""
    return int(word.partition(".")[0]) if word[0].isdigit() else 0


def _lasting_edges(graph: Multigraph) -> set[tuple[int, int, str]]:
    return {(graph.identities[head], graph.identities[dependent], label) for head, dependent, label in graph.links}


def _edge(graph: Multigraph, link: tuple[int, int, str]) -> str:
    return f"{graph.node_id(link[0])} -[{link[2]}]-> {graph.node_id(link[1])}"


def _changes(old: Multigraph, new: Multigraph) -> Iterator[tuple[int, str]]:
    if new.reshaped:
        gone = [node for node in old.nodes() if old.identities[node] not in new.identities]
        yield from ((node, f"removes word {old.node_id(node)}") for node in gone)
        yield from [] if gone else [(0, "adds a node" if new.created > old.created else "moves a node")]
        return
    came = [link for link, added in new.link_changes.items() if added]
    for link in (link for link, added in new.link_changes.items() if not added):
        if heir := next((it for it in came if it[1] == link[1]), None):
            came.remove(heir)
        yield link[1], f"turns {_edge(old, link)} into {_edge(old, heir)}" if heir else f"removes {_edge(old, link)}"
    yield from ((link[1], f"adds {_edge(old, link)}") for link in came)
    for node, attribute in new.old_values:
        value, place = new.column(attribute)[node], f"{attribute} of word {old.node_id(node)}"
        yield node, f"removes {place}" if value is None else f"sets {place} to `{value}`"
