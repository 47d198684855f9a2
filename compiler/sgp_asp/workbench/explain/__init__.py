"""What a rule set does to one sentence, and why one of its rules does not fire there."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from sgp_asp.diagnostics import InputError, Place, error, nearest
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import DroppedMatch, GaveWay, Numbering, Options, Work, changes
from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.treebank.rows import Row
from sgp_asp.treebank.sentence import Sentence
from sgp_asp.workbench.explain.failed_conditions import FailedCondition, failures
from sgp_asp.workbench.explain.nearest_match import NearestMatch
from sgp_asp.workbench.layout_changes import LayoutChanges, LayoutStep
from sgp_asp.workbench.trace import Trace


class Story(NamedTuple):
    """The steps taken, up to the `problem` if the rules stopped with one.

    IDs shift as words come and go, so `numberings` maps IDs to snapshot keys before and after each step.
    """

    trace: Trace
    numberings: list[tuple[Numbering, Numbering]]
    problem: InputError | None
    layouts: dict[int, LayoutStep]


class NearMiss(NamedTuple):
    """The nearest match in one state of the sentence. `words` maps the rule's names to IDs."""

    rows: dict[Hashable, Row]
    words: dict[str, str]
    failures: list[FailedCondition]
    distance: int


@dataclass(frozen=True)
class WhyNot:
    """`best` is the nearest of the `tries` that the rule had; with none, it is the nearest match in the input.

    It is `edited` if it was found in another state than the input.
    `spoilers` changed the words of a match, in `best` or else in the input, before the rule could use it.
    """

    rule: Rule
    tries: int
    best: NearMiss | None
    edited: bool
    spoilers: tuple[int, ...]
    matches_result: bool
    dropped: tuple[DroppedMatch, ...]
    gave_way: tuple[GaveWay, ...]


def find_rule(rule_set: RuleSet, wanted: str) -> Rule:
    """The rule with this number or name. A name may lack the packages before it."""
    rules = rule_set.rules
    found = [rule for rule in rules if wanted in (str(rule.number), rule.name)]
    found = found or [rule for rule in rules if rule.name and rule.name.endswith(f".{wanted}")]
    if len(found) == 1:
        return found[0]
    if found:
        hint = f"give the number of {' or '.join(rule.title for rule in found[:5])}"
        raise error("B020", f"several rules are called `{wanted}`", Place(rule_set.name), hint)
    close = nearest(wanted, (rule.name for rule in rules if rule.name))
    hint = f"did you mean {close}?" if close else f"give a rule's name, or a number from 1 to {len(rules)}"
    raise error("B020", f"there is no rule `{wanted}`", Place(rule_set.name), hint)


class _NumberedWork(Work):
    """Also notes the IDs of the words after each step that is recorded on its own."""

    def __init__(self, sentence: Sentence, graph: Graph) -> None:
        super().__init__(sentence, graph, trace=True)
        self.numberings = [self._numbering()]

    def _numbering(self) -> Numbering:
        return {row.id: node for node, row in self.graph.snapshot().items()}

    def record(self, rule: Rule, matches: Sequence[dict[str, str]]) -> None:
        super().record(rule, matches)
        self.numberings.append(self._numbering())


class Explainer:
    """A rule set, compiled once to explain any number of sentences."""

    def __init__(self, rule_set: RuleSet, options: Options) -> None:
        self._rule_set = rule_set
        self._compat = options.compat
        self._job = Job(rule_set, replace(options, trace=True))

    def story(self, sentence: Sentence) -> Story:
        work, problem = _NumberedWork(sentence, self._job.open(sentence).graph), None
        try:
            self._job.finish([work])
        except InputError as stopped:
            problem = stopped
        trace = Trace(work, self._rule_set, self._compat)
        one_by_one = pairwise(work.numberings)
        numberings = [step.numberings or next(one_by_one) for step in trace.steps]
        layouts = LayoutChanges(trace, self._rule_set.model, self._compat).by_step()
        return Story(trace, numberings, problem, layouts)

    def why_not(self, sentence: Sentence, rule: Rule) -> WhyNot:
        """Run the rules, and look for the nearest match each time that `rule` has its turn."""
        search, work = NearestMatch(rule.pattern), self._job.open(sentence)
        attempts: list[NearMiss | None] = []

        def attempt(graph: Graph) -> NearMiss | None:
            found = search.find(graph, f"the search for the nearest match of {rule.title} in {sentence.title}")
            if found is None:
                return None
            words = {name: graph.node_id(found.words[name]) for name in rule.pattern.names if name in found.words}
            reasons = failures(rule.pattern, found, graph)
            return NearMiss(graph.snapshot(), words, reasons, len(found.failed))

        def watch(graph: Graph, rules: Sequence[Rule]) -> None:
            if any(offered.number == rule.number for offered in rules):
                attempts.append(attempt(graph))

        at_start = attempt(work.graph)
        work.watcher = watch
        self._job.finish([work])
        best = min(filter(None, attempts), key=lambda each: each.distance, default=at_start)
        at_end = attempt(work.graph)
        trace = Trace(work, self._rule_set, self._compat)
        edited = best is not None and best.rows != trace.before
        matches_result = at_end is not None and not at_end.failures
        dropped = tuple(conflict for conflict in work.conflicts if conflict.rule == rule.number)
        gave_way = tuple(each for each in work.gave_way if each.rule == rule.number)
        spoilers = _spoilers(trace, at_start, best)
        return WhyNot(rule, len(attempts), best, edited, spoilers, matches_result, dropped, gave_way)


def _spoilers(trace: Trace, at_start: NearMiss | None, best: NearMiss | None) -> tuple[int, ...]:
    if at_start is None or best is None or (at_start.failures and best.failures):
        return ()
    match, later = (at_start, best.rows) if best.failures else (best, trace.after)
    matched = {node for node, row in match.rows.items() if row.id in match.words.values()}
    differing = {(change.node, change.field) for change in changes(match.rows, later)}
    # Between the input and a later state the first write is the one to blame; up to the result, the last.
    steps = reversed(trace.steps) if best.failures else trace.steps
    writers = {(node, field): step.rule for step in steps for node, field, _, _ in step.changes}
    nearby = {place for place in differing if place[0] in matched}
    return tuple(sorted({writers[place] for place in nearby or differing if place in writers}))
