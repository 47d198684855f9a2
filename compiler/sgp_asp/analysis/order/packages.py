"""Where the result of a package depends on which match is taken first, and which of its rules never finish."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, combinations_with_replacement, islice, product
from typing import NamedTuple, cast

from sgp_asp.analysis.findings import Effect, Interference
from sgp_asp.analysis.order import contacts
from sgp_asp.analysis.order.overlay import may_match_again
from sgp_asp.analysis.order.search import Evidence, Question, Search, Trial
from sgp_asp.analysis.order.sketches import sketch
from sgp_asp.analysis.order.steps import Ending, Stepper, whole_id
from sgp_asp.analysis.order.witness_text import caveats, is_tree, opened
from sgp_asp.analysis.order.writes import Profile, profile
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.guards import guard
from sgp_asp.ir import rewriting as ir
from sgp_asp.ir.rules import Rule
from sgp_asp.treebank.multigraph.graph import Multigraph, MultigraphModel

INTERFERES, REMATCHES = "interferes", "rematches"
_MOST_PAIRS_OF_MATCHES = 12
_PLAIN_ATTEMPTS = 2
_APART = "make the two patterns exclude each other, or put the rules in packages that run one after the other"
_ONE_MATCH = "add a `without` that lets only one of the matches through, such as the leftmost"


class Pool(NamedTuple):
    """Rules among which a step chooses. `repeated` says that steps are taken for as long as any rule matches."""

    name: str
    rules: tuple[Rule, ...]
    repeated: bool


def pools(strategy: ir.Rewriting) -> list[Pool]:
    parts = list(ir.walk(strategy))
    repeated = {
        part.step.name for part in parts if isinstance(part, ir.NormalForm) and isinstance(part.step, ir.Package)
    }
    found = {
        part.name: Pool(part.name, part.rules, part.name in repeated or isinstance(strategy, ir.Unchosen))
        for part in parts
        if isinstance(part, ir.Package) and part.rules
    }
    for choice in (part for part in parts if isinstance(part, ir.Choice)):
        packages = [option for option in choice.options if isinstance(option, ir.Package)]
        rules = {rule.number: rule for package in reversed(packages) for rule in package.rules}
        if len(packages) > 1:
            name = "+".join(package.name for package in packages)
            found.setdefault(name, Pool(name, tuple(rules.values()), False))
    return list(found.values())


class Fork(NamedTuple):
    """Two matches in a graph that do not commute, and the graph after each. A victim is gone after the other step."""

    matches: tuple[Bindings, Bindings]
    results: tuple[Multigraph, Multigraph]
    victims: tuple[Bindings, ...]


def forks(stepper: Stepper, cases: Sequence[tuple[Multigraph, Bindings, Bindings]]) -> list[Fork | None]:
    """For each graph and two of its matches, what happens if they do not commute."""
    results = {(id(graph), *match): stepper.applied(graph, match) for graph, *matches in cases for match in matches}
    alive = [result for result in results.values() if result]
    later = dict(zip(map(id, alive), stepper.matches(alive), strict=True))

    def fork(graph: Multigraph, one: Bindings, other: Bindings) -> Fork | None:
        first, second = results[id(graph), *one], results[id(graph), *other]
        if not (first and second):
            return None
        ends, victims = [], []
        for result, match in ((first, other), (second, one)):
            survivor = stepper.survivor(match, graph, result, later[id(result)])
            victims += [] if survivor else [match]
            end = survivor and stepper.applied(result, survivor)
            ends.append(end.fingerprint() if end else None)
        return Fork((one, other), (first, second), tuple(victims)) if victims or ends[0] != ends[1] else None

    return [fork(*case) for case in cases]


class PoolCheck:
    def __init__(self, pool: Pool, model: MultigraphModel) -> None:
        self.pool, self._model = pool, model
        self.stepper = Stepper(pool.rules)
        self.index = {rule.number: at for at, rule in enumerate(pool.rules)}
        self._sides = [(profile(rule, "a", model.scheme), profile(rule, "b", model.scheme)) for rule in pool.rules]

    def questions(self, search: Search) -> list[Question]:
        """Those that were not proved."""
        pairs = combinations_with_replacement(self._sides, 2)
        meetings = (Question(INTERFERES, one[0], other[1], _meetings(one, other)) for one, other in pairs)
        returns = (Question(REMATCHES, rule, rule, _returns(rule, search)) for rule, _ in self._sides)
        found = search.settle(meetings, self._try_pairs) + search.settle(returns, self._try_again)
        return found + (self._circles(search) if self.pool.repeated else [])

    def _graphs(self, texts: Sequence[str]) -> Iterator[tuple[int, Multigraph, list[Bindings]]]:
        """The texts that are sentences, by their index, with their matches."""
        graphs = {}
        for at, text in enumerate(texts):
            with suppress(InputError):
                graphs[at] = cast(Multigraph, opened(text, self._model).graph)
        return zip(graphs, graphs.values(), self.stepper.matches(list(graphs.values())), strict=True)

    def pairs_of(self, matches: list[Bindings], rules: tuple[int, int]) -> Iterator[tuple[Bindings, Bindings]]:
        first, second = ([match for match in matches if match[0] == self.index[number]] for number in rules)
        return ((one, other) for one, other in product(first, second) if rules[0] != rules[1] or one < other)

    def _try_pairs(self, trials: Sequence[Trial]) -> list[Evidence | None]:
        cases = [
            (at, graph, *pair)
            for at, graph, matches in self._graphs([text for _, text in trials])
            for pair in islice(self.pairs_of(matches, trials[at][0].rules), _MOST_PAIRS_OF_MATCHES)
        ]
        met = zip(cases, forks(self.stepper, [case[1:] for case in cases]), strict=True)
        found = [(at, graph, fork) for (at, graph, _, _), fork in met if fork]
        endings = self.stepper.endings([result for _, _, fork in found for result in fork.results])
        best: dict[int, tuple[Multigraph, Fork, bool]] = {}
        for (at, graph, fork), one, other in zip(found, endings[::2], endings[1::2], strict=True):
            if at not in best or not best[at][2]:
                best[at] = graph, fork, diverges(fork, one, other)
        return [self._evidence(trial, *best[at]) if at in best else None for at, trial in enumerate(trials)]

    def _evidence(self, trial: Trial, graph: Multigraph, fork: Fork, differs: bool) -> Evidence:
        question, text = trial
        effects = [*chain(*map(self.stepper.effects, fork.matches, (graph, graph), fork.results))]
        for victim in fork.victims:
            effects.append(self._on_words(victim, graph, "no longer matches {} once the other step is taken"))
        tree, rules = is_tree(text), question.rules
        verdict = "ends in different graphs, depending on which" if differs else "ends in one graph here, whichever"
        note = " ".join([f"The package {self.pool.name} {verdict} step comes first.", *caveats(text)])
        hint = (_ONE_MATCH if rules[0] == rules[1] else _APART) if differs else ""
        finding = Interference(rules, "disables" if fork.victims else "overwrites", text, tuple(effects), hint, note)
        return Evidence(finding, differs and tree, 2 * differs + tree, differs and tree)

    def _on_words(self, match: Bindings, graph: Multigraph, template: str) -> Effect:
        rule, words = self.pool.rules[match[0]], self.stepper.words(match, graph) or ["0"]
        text = template.format(f"word{'s' * (len(words) > 1)} {', '.join(words)}")
        return Effect(rule.number, whole_id(words[-1]), text, rule.span)

    def _try_again(self, trials: Sequence[Trial]) -> list[Evidence | None]:
        cases = [
            (at, graph, match)
            for at, graph, matches in self._graphs([text for _, text in trials])
            for match in matches
            if match[0] == self.index[trials[at][0].rules[0]]
        ]
        again = zip(cases, returning(self.stepper, [case[1:] for case in cases]), strict=True)
        lasting = {at: (graph, match, result) for (at, graph, match), result in again if result}
        graphs, only = [it[0] for it in lasting.values()], [it[1][0] for it in lasting.values()]
        found: list[Evidence | None] = [None] * len(trials)
        for (at, (graph, match, result)), ending in zip(
            lasting.items(), self.stepper.endings(graphs, only), strict=True
        ):
            (question, text), loops = trials[at], self.pool.repeated and bool(ending.looping)
            effects = *self.stepper.effects(match, graph, result), self._on_words(match, graph, "still matches {}")
            hint, tree = guard(question.actor.rule) if loops else "", is_tree(text)
            note = " ".join(caveats(text))
            finding = Interference(question.rules, "loops" if loops else REMATCHES, text, effects, hint, note)
            found[at] = Evidence(finding, loops and tree, 2 * loops + tree, tree and loops == self.pool.repeated)
        return found

    def _circles(self, search: Search) -> list[Question]:
        """Loops in which no match outlives its step, as far as each rule's own plainest sentences show them."""
        drafts = (
            sketch(contacts.Contact(rule, (shape,)), search.values, attempt, rule.copied)
            for attempt in range(_PLAIN_ATTEMPTS)
            for rule, _ in self._sides
            for shape in rule.shapes
        )
        texts = [text for text in dict.fromkeys(drafts) if text and is_tree(text)]
        starts = [(at, graph) for at, graph, _ in self._graphs(texts)]
        found: dict[tuple[int, ...], Question] = {}
        for (at, _), ending in zip(starts, self.stepper.endings([graph for _, graph in starts]), strict=True):
            if ending.looping and ending.looping not in found:
                found[ending.looping] = self._circle(
                    [self._sides[self.index[it]][0] for it in ending.looping], texts[at]
                )
        return list(found.values())

    def _circle(self, rules: list[Profile], text: str) -> Question:
        question = Question(REMATCHES, rules[0], rules[-1], iter(()))
        effects = tuple(Effect(it.rule.number, 1, "is applied again and again", it.rule.span) for it in rules)
        hint = guard(rules[0].rule) if len(rules) == 1 else "put the rules that undo one another in different packages"
        finding = Interference(question.rules, "loops", text, effects, hint, " ".join(caveats(text)))
        question.evidence = Evidence(finding, is_hazard=True, rank=3, final=True)
        return question


def diverges(fork: Fork, one: Ending, other: Ending) -> bool:
    """Where the package does not come to an end, only the two steps themselves can be compared."""
    if one.graph is None or other.graph is None:
        return fork.results[0].fingerprint() != fork.results[1].fingerprint()
    return one.graph != other.graph


def returning(stepper: Stepper, cases: Sequence[tuple[Multigraph, Bindings]]) -> list[Multigraph | None]:
    """For each graph and match, the graph after the step if the match is still there."""
    results = [stepper.applied(*case) for case in cases]
    later = iter(stepper.matches([result for result in results if result]))
    return [
        result if result and stepper.survivor(match, graph, result, next(later)) else None
        for (graph, match), result in zip(cases, results, strict=True)
    ]


def _meetings(one: tuple[Profile, Profile], other: tuple[Profile, Profile]) -> Iterator[contacts.Contact]:
    """Every way in which two matches can fail to commute."""
    first, second = one[0], other[1]
    ways = [contacts.losses(first, second), contacts.collisions(first, second, in_turn=False)]
    ways.append(contacts.changed_inputs(first, second))
    if one is not other:
        return chain(*ways, contacts.losses(second, first), contacts.changed_inputs(second, first))
    twins = contacts.twins(first, second)
    return (replace(contact, twins=twins) for contact in chain(*ways))


def _returns(rule: Profile, search: Search) -> Iterator[contacts.Contact]:
    for shape in rule.shapes:
        if may_match_again(rule, shape, search.values):
            yield contacts.Contact(rule, (shape,), (shape,))
            yield contacts.Contact(rule, (shape,))
