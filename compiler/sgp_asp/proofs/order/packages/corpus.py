"""Watching which matches really compete while a strategy runs on a treebank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import cast

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.sentence_run import Options
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.multigraph.graph import Multigraph, is_computed
from sgp_asp.graphs.multigraph.labels import CORE, parts_of
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.ir.strategies import Rewriting
from sgp_asp.proofs.corpus import value_tests
from sgp_asp.proofs.order.corpus import FAILS, LOOPS, Sightings, Surveyor, Topic
from sgp_asp.proofs.order.packages import FEEDS, INTERFERES, REMATCHES
from sgp_asp.proofs.order.packages.confirm import Stepper, whole_id
from sgp_asp.proofs.order.packages.pools import Pool, pools
from sgp_asp.proofs.order.packages.steps import RewriteStep, fed, forks, returning
from sgp_asp.treebank.sentence import Sentence

# A copy of the graph is kept for each step, so only some sentences are worked on at a time.
_SENTENCES_AT_A_TIME = 40
_MOST_MOMENTS = 2_000
_OPEN_ENDED = {"form", "lemma", "textform", "wordform"}


@dataclass(eq=False)
class _GraphHistory:
    """The graphs that one sentence goes through, each with the rules that are then tried on it."""

    sentence: Sentence
    moments: list[tuple[tuple[int, ...], Multigraph]] = field(default_factory=list)
    seen: Sightings = field(default_factory=dict)

    def look(self, graph: Graph, rules: Sequence[Rule]) -> None:
        if len(self.moments) < _MOST_MOMENTS:
            self.moments.append((tuple(rule.number for rule in rules), cast(Multigraph, graph).copy()))

    def see(self, topic: Topic, stepper: Stepper, graph: Multigraph, matches: Sequence[Bindings]) -> None:
        start = self.moments[0][1]
        keys = {graph.identities[node] for match in matches for node in stepper.nodes(match)}
        self.seen.setdefault(topic, tuple(sorted(whole_id(start.node_id(it)) for it in keys if it < start.created)))


class PackageSurveyor(Surveyor):
    """At each step, the match that the engine takes first is tried against every other."""

    def __init__(self, rule_set: RuleSet, topics: frozenset[Topic]) -> None:
        super().__init__(rule_set, topics)
        self._job = Job(rule_set, Options())
        self._pools = [(pool, Stepper(pool.rules)) for pool in pools(cast(Rewriting, rule_set.strategy))]

    def _looked_up(self) -> set[str]:
        """Features too, since a misspelt one makes a `without` do nothing."""
        tested = {attribute for rule in self.rule_set.rules for attribute, _, _ in value_tests(rule)}
        return super()._looked_up() | {it for it in tested - _OPEN_ENDED if not is_computed(it)}

    def watch(self, given: Sequence[Sentence], values: dict[str, set[str]]) -> Iterator[Sightings]:
        for start in range(0, len(given), _SENTENCES_AT_A_TIME):
            histories = [_GraphHistory(sentence) for sentence in given[start : start + _SENTENCES_AT_A_TIME]]
            self._run(histories)
            for pool, stepper in self._pools:
                self._study(pool, stepper, histories)
            _note_values([graph for history in histories for _, graph in history.moments], values)
            yield from (history.seen for history in histories)

    def _run(self, histories: Sequence[_GraphHistory]) -> None:
        works = [self._job.open(history.sentence) for history in histories]
        for work, history in zip(works, histories, strict=True):
            work.watcher, history.moments = history.look, []
        try:
            self._job.finish(works)
        except InputError:
            if len(histories) == 1:
                self._see_failure(histories[0])
            for history in histories if len(histories) > 1 else ():
                self._run([history])

    def _see_failure(self, history: _GraphHistory) -> None:
        for offered, graph in history.moments[-1:]:
            for pool, stepper in self._pools:
                if pool.repeated and offered in pool.packages and (rules := stepper.endings([graph])[0].looping):
                    history.see(((rules[0], rules[-1]), LOOPS), stepper, graph, stepper.matches([graph])[0][-1:])
                    return
        history.seen[FAILS] = ()

    def _study(self, pool: Pool, stepper: Stepper, histories: Sequence[_GraphHistory]) -> None:
        numbers = [rule.number for rule in pool.rules]
        if not any(set(rules) <= set(numbers) for rules, _ in self.topics):
            return
        moments = [
            (history, graph) for history in histories for offered, graph in history.moments if offered in pool.packages
        ]
        rivals, repeats, feeders = [], [], []
        feeding = {number for rules, kind in self.topics if kind == FEEDS for number in rules}
        for (history, graph), matches in zip(moments, stepper.matches([graph for _, graph in moments]), strict=True):
            if matches and numbers[matches[-1][0]] in feeding:
                feeders.append((history, RewriteStep(graph, matches, matches[-1])))
            for match in matches:
                one, other = sorted((numbers[match[0]], numbers[matches[-1][0]]))
                topic = (one, other), REMATCHES if match is matches[-1] else INTERFERES
                if topic in self.topics and match is matches[-1]:
                    repeats.append((history, topic, (graph, match)))
                elif topic in self.topics:
                    rivals.append((history, topic, (graph, matches[-1], match)))
        for (history, topic, case), fork in zip(rivals, forks(stepper, [it[2] for it in rivals]), strict=True):
            if fork:
                history.see(topic, stepper, case[0], fork.matches)
        for (history, topic, step), again in zip(repeats, returning(stepper, [it[2] for it in repeats]), strict=True):
            if again:
                history.see(topic, stepper, step[0], [step[1]])
        for (history, taken), new in zip(feeders, fed(stepper, [it[1] for it in feeders]), strict=True):
            for result, match in new:
                one, other = sorted((numbers[match[0]], numbers[taken.taken[0]]))
                if ((one, other), FEEDS) in self.topics:
                    history.see(((one, other), FEEDS), stepper, result, [match])


def _note_values(graphs: Sequence[Multigraph], values: dict[str, set[str]]) -> None:
    """A label also counts as its first part."""
    labels = {label for graph in graphs for _, _, label in graph.links}
    cores = (parts_of(graphs[0].origin.scheme, label).get(CORE, label) for label in labels)
    values["deprel"].update(labels, cores)
    for word in {id(word): word for graph in graphs for word in graph.features}.values():
        for attribute in word.keys() & values.keys():
            values[attribute].add(word[attribute])
