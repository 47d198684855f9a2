"""Where the result of a package depends on which match is taken first, and which of its rules never finish."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import chain, islice, product
from typing import cast

from sgp_asp.diagnostics import InputError
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.graphs.multigraph.graph import Multigraph, MultigraphModel
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.findings import Effect, Interference
from sgp_asp.proofs.order import critical_pairs, wording
from sgp_asp.proofs.order.decide import OrderDecider, OrderEvidence, OrderQuestion, Trial
from sgp_asp.proofs.order.guess_witness import guess_witness
from sgp_asp.proofs.order.packages.confirm import Ending, Stepper, whole_id
from sgp_asp.proofs.order.packages.generality import is_exception
from sgp_asp.proofs.order.packages.pools import Pool
from sgp_asp.proofs.order.packages.steps import Fork, RewriteStep, fed, forks, returning
from sgp_asp.proofs.order.pairing import meeting_pairs
from sgp_asp.proofs.order.refute import may_match_again
from sgp_asp.proofs.order.rule_summary import RuleSummary, summarise
from sgp_asp.proofs.order.witness_text import caveats, is_tree, opened

INTERFERES, REMATCHES, FEEDS = "interferes", "rematches", "feeds"
_MOST_PAIRS_OF_MATCHES = 12
_MOST_FEEDERS = 4
_PLAIN_ATTEMPTS = 2
_APART = "make the two patterns exclude each other, or put the rules in packages that run one after the other"
_ONE_MATCH = "add a `without` that lets only one of the matches through, such as the leftmost"
_MISPLACED = "if rule {} is meant as an exception, move it below rule {}, so that it is tried first"
_UNDOING = "put the rules that undo one another in different packages"


class PoolCheck:
    def __init__(self, pool: Pool, model: MultigraphModel, guard: Callable[[Rule], str], decider: OrderDecider) -> None:
        self._decider = decider
        self._pool, self._model, self._guard = pool, model, guard
        self._stepper = Stepper(pool.rules)
        self._rivals: dict[int, int] = {}
        """For each rule whose matches can compete with others, the number of a rule with which they do."""
        self._is_exception = cache(partial(is_exception, values=decider.values))
        self._index = {rule.number: at for at, rule in enumerate(pool.rules)}
        self._sides = [(summarise(rule, "a", model.scheme), summarise(rule, "b", model.scheme)) for rule in pool.rules]

    def questions(self) -> list[OrderQuestion]:
        """Those that were not proved."""
        decider, meeting = self._decider, meeting_pairs([rule for rule, _ in self._sides])
        pairs = (
            (self._sides[i], self._sides[j]) for i, j in sorted([*meeting, *((i, i) for i in self._index.values())])
        )
        meetings = (OrderQuestion(INTERFERES, one[0], other[1], _meetings(one, other)) for one, other in pairs)
        returns = (OrderQuestion(REMATCHES, rule, rule, _returns(rule, decider)) for rule, _ in self._sides)
        competing = decider.settle(meetings, self._try_pairs)
        found = competing + self._feeding(meeting, competing) + decider.settle(returns, self._try_again)
        return found + (self._circles(decider) if self._pool.repeated else [])

    def _feeding(self, meeting: list[tuple[int, int]], competing: list[OrderQuestion]) -> list[OrderQuestion]:
        """Feeding matters only to a rule whose matches compete with others: a new one may win, or come too late.

        If they commute with all others, the package ends in the same graph whenever they come.
        """
        listed = {question.rules for question in competing}
        for question in competing:
            for rule, rival in (question.rules, question.rules[::-1]):
                if question.evidence or rule not in self._rivals:
                    self._rivals[rule] = rival
        found: list[OrderQuestion] = []
        for pairs in (meeting, [pair[::-1] for pair in meeting]):
            sides = ((self._sides[i][0], self._sides[j][1]) for i, j in pairs)
            asked = (
                OrderQuestion(FEEDS, actor, target, critical_pairs.gains(actor, target)) for actor, target in sides
            )
            wanted = [it for it in asked if it.target.rule.number in self._rivals and it.rules not in listed]
            found += self._decider.settle(wanted, self._try_feeding)
            listed |= {question.rules for question in found if question.evidence}
        return found

    def _try_feeding(self, trials: Sequence[Trial]) -> list[OrderEvidence | None]:
        cases = [
            (at, RewriteStep(graph, matches, match))
            for at, graph, matches in self._graphs([text for _, text in trials])
            for match in [it for it in matches if it[0] == self._index[trials[at][0].actor.rule.number]][:_MOST_FEEDERS]
        ]
        found: list[OrderEvidence | None] = [None] * len(trials)
        for (at, step), new in zip(cases, fed(self._stepper, [step for _, step in cases]), strict=True):
            question, text = trials[at]
            target, tree = question.target.rule.number, is_tree(text)
            for result, match in [it for it in new if it[1][0] == self._index[target]][:1]:
                seen = self._on_words(match, result, "then matches {}, and did not before")
                effects = self._stepper.effect(step.taken, step.graph, result), seen
                rival = "one another" if self._rivals[target] == target else f"rule {self._rivals[target]}"
                why = f"Matches of rule {target} can compete with {rival}, so it matters when the new one comes."
                finding = Interference(question.rules, FEEDS, text, effects, note=" ".join([why, *caveats(text)]))
                found[at] = OrderEvidence(finding, is_hazard=False, rank=tree, final=tree)
        return found

    def _graphs(self, texts: Sequence[str]) -> Iterator[tuple[int, Multigraph, list[Bindings]]]:
        """The texts that are sentences, by their index, with their matches."""
        graphs = {}
        for at, text in enumerate(texts):
            with suppress(InputError):
                graphs[at] = cast(Multigraph, opened(text, self._model).graph)
        return zip(graphs, graphs.values(), self._stepper.matches(list(graphs.values())), strict=True)

    def _pairs_of(self, matches: list[Bindings], rules: tuple[int, int]) -> Iterator[tuple[Bindings, Bindings]]:
        first, second = ([match for match in matches if match[0] == self._index[number]] for number in rules)
        return ((one, other) for one, other in product(first, second) if rules[0] != rules[1] or one < other)

    def _try_pairs(self, trials: Sequence[Trial]) -> list[OrderEvidence | None]:
        cases = [
            (at, graph, *pair)
            for at, graph, matches in self._graphs([text for _, text in trials])
            for pair in islice(self._pairs_of(matches, trials[at][0].rules), _MOST_PAIRS_OF_MATCHES)
        ]
        met = zip(cases, forks(self._stepper, [case[1:] for case in cases]), strict=True)
        found = [(at, graph, fork) for (at, graph, _, _), fork in met if fork]
        endings = self._stepper.endings([result for _, _, fork in found for result in fork.results])
        best: list[OrderEvidence | None] = [None] * len(trials)
        for (at, graph, fork), one, other in zip(found, endings[::2], endings[1::2], strict=True):
            if not (known := best[at]) or not known.final:
                new = self._evidence(trials[at], graph, fork, (one, other))
                best[at] = known if known and known.rank > new.rank else new
        return best

    def _evidence(self, trial: Trial, graph: Multigraph, fork: Fork, endings: tuple[Ending, Ending]) -> OrderEvidence:
        (question, text), name = trial, self._pool.name
        effects = [*map(self._stepper.effect, fork.matches, (graph, graph), fork.results)]
        effects += [self._on_words(it, graph, "no longer matches {} after the other step") for it in fork.victims]
        ends = [ending.graph for ending in endings]
        differs, tree, rules = None not in ends and ends[0] != ends[1], is_tree(text), question.rules
        if differs:
            note = f"Repeating the package {name} ends in different graphs, depending on which step comes first."
        elif None in ends:
            note = f"Repeating the package {name} does not always come to an end here."
        else:
            note = f"Repeating the package {name} ends in one graph here, whichever step comes first."
        claim = self._claim(fork)
        hint, special, intended = _ONE_MATCH if rules[0] == rules[1] else _APART, False, False
        if rules[0] != rules[1]:
            later, first = (self._sides[at][0] for at in sorted(map(self._index.__getitem__, rules)))
            note += f" Of the two, Onf prefers rule {first.rule.number}."
            special = self._pool.ranked and self._is_exception(first, later)
            # An exception takes the place of its default. If the default still applies afterwards, it is none.
            if intended := special and any(self._pool.rules[it[0]] is later.rule for it in fork.victims):
                claim = wording.claim("exception", first.rule, later.rule)
            elif self._pool.ranked and self._is_exception(later, first):
                hint = _MISPLACED.format(later.rule.number, first.rule.number)
        hint = hint if differs and not intended else ""
        kind, note = "disables" if fork.victims else "overwrites", " ".join([note, *caveats(text)])
        finding = Interference(rules, kind, text, tuple(effects), hint, note, claim=claim)
        final = tree and (intended or (differs and not special))
        return OrderEvidence(finding, differs and tree and not intended, 4 * intended + 2 * differs + tree, final)

    def _claim(self, fork: Fork) -> str:
        if len(fork.victims) == 1:
            winner_first = sorted(fork.matches, key=lambda match: match is fork.victims[0])
            return wording.claim("disables", *(self._pool.rules[match[0]] for match in winner_first))
        return wording.claim(
            "exclude" if fork.victims else "clashes", *(self._pool.rules[it[0]] for it in fork.matches)
        )

    def _on_words(self, match: Bindings, graph: Multigraph, template: str) -> Effect:
        rule, ids = self._pool.rules[match[0]], [*map(graph.node_id, self._stepper.nodes(match))] or ["0"]
        return Effect(rule.number, whole_id(ids[-1]), template.format(wording.words(ids)), rule.pattern.span)

    def _try_again(self, trials: Sequence[Trial]) -> list[OrderEvidence | None]:
        cases = [
            (at, graph, match)
            for at, graph, matches in self._graphs([text for _, text in trials])
            for match in matches
            if match[0] == self._index[trials[at][0].rules[0]]
        ]
        again = zip(cases, returning(self._stepper, [case[1:] for case in cases]), strict=True)
        lasting = {at: (graph, match, result) for (at, graph, match), result in again if result}
        graphs, only = [it[0] for it in lasting.values()], [it[1][0] for it in lasting.values()]
        found: list[OrderEvidence | None] = [None] * len(trials)
        for (at, (graph, match, result)), ending in zip(
            lasting.items(), self._stepper.endings(graphs, only), strict=True
        ):
            (question, text), loops = trials[at], self._pool.repeated and bool(ending.looping)
            effects = self._stepper.effect(match, graph, result), self._on_words(match, graph, "still matches {}")
            hint, tree = self._guard(question.actor.rule) if loops else "", is_tree(text)
            note = " ".join(caveats(text))
            finding = Interference(question.rules, "loops" if loops else REMATCHES, text, effects, hint, note)
            found[at] = OrderEvidence(finding, loops and tree, 2 * loops + tree, tree and loops == self._pool.repeated)
        return found

    def _circles(self, decider: OrderDecider) -> list[OrderQuestion]:
        """Loops in which no match outlives its step, as far as each rule's own plainest sentences show them."""
        drafts = (
            guess_witness(critical_pairs.CriticalPair(rule, (conjunction,)), rule, decider.values, attempt)
            for attempt in range(_PLAIN_ATTEMPTS)
            for rule, _ in self._sides
            for conjunction in rule.conjunctions
        )
        texts = [text for text in dict.fromkeys(drafts) if text and is_tree(text)]
        starts = [(at, graph) for at, graph, _ in self._graphs(texts)]
        found: dict[tuple[int, ...], OrderQuestion] = {}
        for (at, _), ending in zip(starts, self._stepper.endings([graph for _, graph in starts]), strict=True):
            if ending.looping and ending.looping not in found:
                found[ending.looping] = self._circle(
                    [self._sides[self._index[it]][0] for it in ending.looping], texts[at]
                )
        return list(found.values())

    def _circle(self, rules: list[RuleSummary], text: str) -> OrderQuestion:
        question = OrderQuestion(REMATCHES, rules[0], rules[-1], iter(()))
        effects = tuple(Effect(it.rule.number, 1, "is applied again and again", it.rule.span) for it in rules)
        hint = self._guard(rules[0].rule) if len(rules) == 1 else _UNDOING
        finding = Interference(question.rules, "loops", text, effects, hint, " ".join(caveats(text)))
        question.evidence = OrderEvidence(finding, is_hazard=True, rank=3, final=True)
        return question


def _meetings(
    one: tuple[RuleSummary, RuleSummary], other: tuple[RuleSummary, RuleSummary]
) -> Iterator[critical_pairs.CriticalPair]:
    """Every way in which two matches can fail to commute."""
    first, second = one[0], other[1]
    ways = [critical_pairs.losses(first, second), critical_pairs.collisions(first, second, in_turn=False)]
    ways.append(critical_pairs.changed_inputs(first, second))
    if one is not other:
        return chain(*ways, critical_pairs.losses(second, first), critical_pairs.changed_inputs(second, first))
    twins = critical_pairs.twins(first, second)
    return (replace(critical, twins=twins) for critical in chain(*ways))


def _returns(rule: RuleSummary, decider: OrderDecider) -> Iterator[critical_pairs.CriticalPair]:
    for conjunction in rule.conjunctions:
        if may_match_again(rule, conjunction, decider.values):
            yield critical_pairs.CriticalPair(rule, (conjunction,), (conjunction,))
            yield critical_pairs.CriticalPair(rule, (conjunction,))
