"""Trying witnesses on the engine itself, so that nothing is reported that `convert` would not do."""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from sgp_asp.asp.matcher import Match, Matcher, TooManyMatches
from sgp_asp.asp.operations import Operations
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import spread_columns
from sgp_asp.ir.rules import Forbid, Rule, RuleSet, Stages, Together
from sgp_asp.proofs.conflicts.clashes import Clash, find_clash
from sgp_asp.proofs.prover.witness import sentence

_BATCH = 1_000


class Suspicion(NamedTuple):
    """That matches of these rules, two or three, have a conflict of this kind on the CoNLL-U sentence `witness`."""

    rules: tuple[int, ...]
    kind: str
    witness: str


class Evidence(IntEnum):
    """How well a sentence shows a conflict, worst first."""

    NO_CONFLICT = 0
    FORBIDDEN = 1
    """The sentence has what a `forbid` rules out."""
    UNREPORTED = 2
    """Earlier stages change the sentence so that it has no conflict, or further matches keep it from mattering."""
    OVERSHADOWED = 3
    """`convert` drops one of the matches, but names another conflict as the reason."""
    REPORTED = 4


class Trial(NamedTuple):
    """What came of converting a witness."""

    evidence: Evidence
    suspicion: Suspicion
    clash: Clash | None = None
    fired: tuple[int, ...] = ()
    """The rules of earlier stages that were carried out."""
    kept: tuple[int, ...] = ()
    """The rules of this stage that were."""
    broken: tuple[Forbid, ...] = ()

    @property
    def confirms(self) -> bool:
        return self.evidence >= Evidence.OVERSHADOWED


class StageJobs:
    """The engine for each stage of a rule set. A witness passes all earlier stages, so each is compiled only once."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._compiled: list[Job] = []

    def of(self, stage: Together) -> Job:
        return Job(replace(self._rule_set, strategy=Stages((stage,))), Options())

    def of_the_first(self, stages: Sequence[Together]) -> list[Job]:
        self._compiled += map(self.of, stages[len(self._compiled) :])
        return self._compiled[: len(stages)]


class Confirmer:
    """For one stage of a rule set, which runs after the `earlier` ones."""

    def __init__(self, jobs: StageJobs, earlier: Sequence[Together], stage: Together) -> None:
        self._stage_jobs = jobs
        self._stages = [*earlier, replace(stage, repeat=False)]
        self.stage = stage

    @cached_property
    def alone(self) -> "Confirmer":
        """The same without the earlier stages, for sentences as this one receives them."""
        return Confirmer(self._stage_jobs, (), self.stage) if len(self._stages) > 1 else self

    @cached_property
    def _rules(self) -> list[Rule]:
        return spread_columns(self.stage.rules)

    @cached_property
    def _operations(self) -> Operations:
        return Operations(self._rules)

    @cached_property
    def _matcher(self) -> RuleMatcher:
        return RuleMatcher(self._rules, operations=self._operations)

    @cached_property
    def _jobs(self) -> list[Job]:
        return [*self._stage_jobs.of_the_first(self._stages[:-1]), self._stage_jobs.of(self._stages[-1])]

    @cached_property
    def _watchers(self) -> list[Matcher | None]:
        return [Matcher([it.pattern for it in stage.forbidden]) if stage.forbidden else None for stage in self._stages]

    def handed_on(self, texts: Sequence[str]) -> list[str]:
        """What the earlier stages make of some sentences. Raises `InputError` if they loop or pass a limit."""
        works = [self._jobs[0].open(sentence(text)) for text in texts]
        for job in self._jobs[:-1]:
            job.finish(works)
        return [work.graph.text() for work in works]

    def judge(self, suspicions: Sequence[Suspicion]) -> list[Trial]:
        starts = range(0, len(suspicions), _BATCH)
        return [trial for start in starts for trial in self._judge(suspicions[start : start + _BATCH])]

    def _judge(self, suspicions: Sequence[Suspicion]) -> list[Trial]:
        texts = list(dict.fromkeys(suspicion.witness for suspicion in suspicions))
        try:
            runs = dict(zip(texts, self._run(texts), strict=True))
        except (InputError, TooManyMatches):
            # An earlier stage loops on one of the sentences, or a limit stops it.
            if len(suspicions) == 1:
                return [Trial(Evidence.UNREPORTED, suspicions[0])]
            return self._judge(suspicions[: len(suspicions) // 2]) + self._judge(suspicions[len(suspicions) // 2 :])
        return [self._trial(suspicion, runs[suspicion.witness]) for suspicion in suspicions]

    def _run(self, texts: Sequence[str]) -> list["_Run"]:
        works = [self._jobs[0].open(sentence(text)) for text in texts]
        broken: list[dict[Forbid, None]] = [{} for _ in works]
        for stage, job, watcher in zip(self._stages, self._jobs, self._watchers, strict=True):
            for own, matches in zip(
                broken, watcher.matches([work.graph for work in works]) if watcher else (), strict=False
            ):
                own.update((stage.forbidden[match[0]], None) for match in matches)
            if job is not self._jobs[-1]:
                job.finish(works)
        received = [work.graph.text() for work in works]
        fresh, converted = ([self._jobs[-1].open(sentence(text)) for text in received] for _ in range(2))
        self._jobs[-1].finish(converted)
        parts = zip(fresh, self._matcher.matches(fresh), converted, works, broken, strict=True)
        return [_Run(tree, matches, done, tuple(work.fired), tuple(own)) for tree, matches, done, work, own in parts]

    def _trial(self, suspicion: Suspicion, run: "_Run") -> Trial:
        if run.broken:
            return Trial(Evidence.FORBIDDEN, suspicion, None, run.fired, broken=run.broken)
        tree = run.received.graph
        if not isinstance(tree, Tree):
            raise TypeError("rules that are carried out at once run on a tree")
        matches = [(rule, match) for match in run.matches if (rule := self._rules[match[0]]).number in suspicion.rules]
        clash = find_clash(suspicion.rules, suspicion.kind, tree, matches, self._operations)
        if clash is None:
            return Trial(Evidence.UNREPORTED if run.fired else Evidence.NO_CONFLICT, suspicion, None, run.fired)
        # In an ordered stage only the last rule can be blamed, and only its own matches are named as rivals.
        named = suspicion.rules[-2:] if self.stage.ordered else suspicion.rules
        evidence = Evidence.UNREPORTED
        for conflict in run.converted.conflicts:
            if conflict.rule in named:
                rivals = set(named) - {conflict.rule} or {conflict.rule}
                exact = conflict.kind == suspicion.kind and rivals.issubset(conflict.rivals)
                evidence = max(evidence, Evidence.REPORTED if exact else Evidence.OVERSHADOWED)
        return Trial(evidence, suspicion, clash, run.fired, tuple(run.converted.fired))


class _Run(NamedTuple):
    """A sentence as the stage received it, with the matches in it, and as the stage left it."""

    received: Work
    matches: list[Match]
    converted: Work
    fired: tuple[int, ...]
    broken: tuple[Forbid, ...]
