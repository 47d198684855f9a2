"""What a rule set does to one sentence, and why one of its rules does not fire there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sgp_asp.analysis.failed_conditions import Failure, failures
from sgp_asp.analysis.nearest_match import NearestMatch
from sgp_asp.analysis.trace import Trace
from sgp_asp.diagnostics import InputError, Place, error, nearest
from sgp_asp.engine.job import Job
from sgp_asp.engine.work import Options
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.treebank.graph import Graph, Row
from sgp_asp.treebank.sentence import Sentence


class Attempt(NamedTuple):
    """The nearest match in one state of the sentence, which `steps` steps led to. `words` maps names to IDs."""

    steps: int
    rows: list[Row]
    words: dict[str, str]
    failures: list[Failure]
    distance: int


@dataclass(frozen=True)
class WhyNot:
    """`best` is the nearest of the `tries` that the rule had; with none, it is the nearest match in the input.

    `spoilers` changed the words of a match that the input had, before the rule could use it.
    """

    rule: Rule
    tries: int
    best: Attempt | None
    spoilers: tuple[int, ...]
    matches_result: bool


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


class Explainer:
    """A rule set, compiled once to explain any number of sentences."""

    def __init__(self, rule_set: RuleSet, options: Options) -> None:
        self._rule_set = rule_set
        self._compat = options.compat
        self._job = Job(rule_set, replace(options, trace=True))

    def trace(self, sentence: Sentence) -> tuple[Trace, InputError | None]:
        """The steps taken, up to the error if the rules stop with one."""
        work, problem = self._job.open(sentence), None
        try:
            self._job.finish([work])
        except InputError as stopped:
            problem = stopped
        return Trace(work, self._rule_set, self._compat), problem

    def why_not(self, sentence: Sentence, rule: Rule) -> WhyNot:
        """Run the rules, and look for the nearest match each time that `rule` has its turn."""
        search, work = NearestMatch(rule.pattern), self._job.open(sentence)
        attempts: list[Attempt | None] = []

        def attempt(graph: Graph) -> Attempt | None:
            found = search.find(graph)
            if found is None:
                return None
            bound = {name: node for name, node in found.binding.items() if search.is_word(name)}
            words = {name: graph.node_id(bound[name]) for name in rule.pattern.names if name in bound}
            reasons = failures(rule.pattern, found, graph)
            return Attempt(len(work.steps or ()), list(graph.snapshot().values()), words, reasons, len(found.failed))

        def watch(graph: Graph, rules: Sequence[Rule]) -> None:
            if any(offered.number == rule.number for offered in rules):
                attempts.append(attempt(graph))

        at_start = attempt(work.graph)
        work.watcher = watch
        self._job.finish([work])
        best = min(filter(None, attempts), key=lambda each: each.distance, default=at_start)
        at_end = attempt(work.graph)
        spoilers = _spoilers(Trace(work, self._rule_set, self._compat), at_start, best)
        return WhyNot(rule, len(attempts), best, spoilers, at_end is not None and not at_end.failures)


def _spoilers(trace: Trace, at_start: Attempt | None, best: Attempt | None) -> tuple[int, ...]:
    if at_start is None or best is None or at_start.failures or not best.failures:
        return ()
    matched = {node for node, row in trace.before.items() if row.id in at_start.words.values()}
    earlier = [step for step in trace.steps[: best.steps] if step.changes]
    touching = [step for step in earlier if any(change.node in matched for change in step.changes)]
    return tuple(dict.fromkeys(step.rule for step in touching or earlier))
