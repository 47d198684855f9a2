"""The export of rules that apply one after another. Its programs show where they match, and no more."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.multigraph.graph import POSITION, MultigraphModel
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.treebank.sentence import Batch, sentences
from sgp_asp.workbench.export.step import FACTS_HEADER, ExportStep, numbered


class MatchExport:
    """With several steps, each has a folder under `steps/`, with the sentences as that step first sees them.

    The files at the top then hold all rules, matched against the input.
    """

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        groups: dict[tuple[int, ...], tuple[str, tuple[Rule, ...]]] = {}
        for name, rules in rule_set.strategy.groups():
            groups.setdefault(tuple(rule.number for rule in rules), (name, rules))
        # The programs must also suit an input with nodes that have no position, such as multiword expressions.
        scale = POSITION if isinstance(rule_set.model, MultigraphModel) else None
        self._top = ExportStep("", rule_set.rules, False, scale=scale)
        self.steps = {
            key: ExportStep(f"steps/{numbered(number, len(groups), name)}/", rules, False, scale=scale)
            for number, (key, (name, rules)) in enumerate(groups.items(), 1)
            if len(groups) > 1 or len(rules) < len(rule_set.rules)
        }

    def programs(self) -> Iterator[tuple[str, str]]:
        count = len(self._rule_set.rules)
        notice = "All steps at once, on the input. What convert runs is in steps/." * bool(self.steps)
        yield from self._top.programs(count, notice)
        yield from (piece for step in self.steps.values() for piece in step.programs(count))

    def facts(self, batches: Iterable[Batch]) -> Iterator[tuple[str, str]]:
        steps = self._top, *self.steps.values()
        job = Job(self._rule_set, Options(trace=bool(self.steps)))
        yield from ((f"{step.folder}facts.lp", FACTS_HEADER) for step in steps)
        for batch in batches:
            works = [job.open(sentence) for sentence in sentences(batch)]
            texts: dict[ExportStep, dict[int, str]] = {step: {} for step in steps}
            for work in works:
                number = work.sentence.number
                texts[self._top][number] = self._top.facts(number, work.graph)
                work.watcher = partial(self._watch, texts, number)
            if self.steps:
                job.finish(works)
            for step, by_sentence in texts.items():
                yield f"{step.folder}facts.lp", "".join(text for _, text in sorted(by_sentence.items()))
        yield from (piece for step in steps for piece in step.last_pieces())

    def _watch(self, texts: dict[ExportStep, dict[int, str]], number: int, graph: Graph, rules: Sequence[Rule]) -> None:
        step = self.steps.get(tuple(rule.number for rule in rules))
        if step and number not in texts[step]:
            texts[step][number] = step.facts(number, graph)
