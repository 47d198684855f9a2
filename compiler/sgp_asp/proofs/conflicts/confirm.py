"""Trying witnesses on the engine itself, so that nothing is reported that `convert` would not do."""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from itertools import product
from typing import NamedTuple

from sgp_asp.asp.matcher import Match
from sgp_asp.asp.operations import Operations
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.batch import Job
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.claims import spread_columns
from sgp_asp.ir.rules import Rule, RuleSet, Stages, Strategy, Together
from sgp_asp.proofs.findings import Pair
from sgp_asp.proofs.prover.witness import sentence

_BATCH = 1_000


class Suspicion(NamedTuple):
    """That two rules have a conflict of this kind on the CoNLL-U sentence `witness`."""

    rules: Pair
    kind: str
    witness: str


class Party(NamedTuple):
    """One of two conflicting matches, and what it writes."""

    rule: Rule
    match: Match
    proposal: Proposal


class Clash(NamedTuple):
    """Two matches that conflict on these words and, if it is about one, this attribute."""

    parties: tuple[Party, Party]
    words: list[int]
    attribute: str = ""


class Evidence(IntEnum):
    """How well a sentence shows a conflict, worst first."""

    NO_CONFLICT = 0
    UNREPORTED = 1
    """Earlier stages change the sentence so that it has no conflict, or further matches keep it from mattering."""
    OVERSHADOWED = 2
    """`convert` drops one of the matches, but names another conflict as the reason."""
    REPORTED = 3


class Trial(NamedTuple):
    """What came of converting a witness."""

    evidence: Evidence
    claim: Suspicion
    clash: Clash | None = None
    fired: tuple[int, ...] = ()
    """The rules of earlier stages that were carried out."""


class Confirmer:
    """For one stage of a rule set, which runs after the `earlier` ones."""

    def __init__(self, rule_set: RuleSet, earlier: Sequence[Strategy], stage: Together) -> None:
        self._rule_set = replace(rule_set, strategy=Stages((*earlier, replace(stage, repeat=False))))
        self._before = replace(rule_set, strategy=Stages(tuple(earlier)))
        self._stage = stage

    @cached_property
    def _rules(self) -> list[Rule]:
        return spread_columns(self._stage.rules)

    @cached_property
    def _operations(self) -> Operations:
        return Operations(self._rules)

    @cached_property
    def _matcher(self) -> RuleMatcher:
        return RuleMatcher(self._rules, operations=self._operations)

    @cached_property
    def _job(self) -> Job:
        return Job(self._rule_set, Options())

    @cached_property
    def _earlier(self) -> Job:
        return Job(self._before, Options())

    def handed_on(self, texts: Sequence[str]) -> list[str]:
        """What the earlier stages make of some sentences. Raises `InputError` if they loop or pass a limit."""
        return [work.graph.text() for work in self._earlier.run(map(sentence, texts))]

    def judge(self, claims: Sequence[Suspicion]) -> list[Trial]:
        return [
            trial for start in range(0, len(claims), _BATCH) for trial in self._judge(claims[start : start + _BATCH])
        ]

    def _judge(self, claims: Sequence[Suspicion]) -> list[Trial]:
        texts = list(dict.fromkeys(claim.witness for claim in claims))
        try:
            fresh, converted = self._earlier.run(map(sentence, texts)), self._job.run(map(sentence, texts))
            tried = dict(zip(texts, zip(fresh, self._matcher.matches(fresh), converted, strict=True), strict=True))
        except InputError:
            # An earlier stage loops on one of the sentences, or a limit stops it.
            if len(claims) == 1:
                return [Trial(Evidence.UNREPORTED, claims[0])]
            return self._judge(claims[: len(claims) // 2]) + self._judge(claims[len(claims) // 2 :])
        return [self._rule_on(claim, *tried[claim.witness]) for claim in claims]

    def _rule_on(self, claim: Suspicion, fresh: Work, matches: list[Match], converted: Work) -> Trial:
        assert isinstance(fresh.graph, Tree)
        clash = self._find_clash(claim, fresh.graph, matches)
        if clash is None:
            return Trial(Evidence.UNREPORTED if fresh.fired else Evidence.NO_CONFLICT, claim, None, tuple(fresh.fired))
        evidence = Evidence.UNREPORTED
        for conflict in converted.conflicts:
            if conflict.rule in claim.rules:
                rival = sum(claim.rules) - conflict.rule
                exact = conflict.kind == claim.kind and rival in conflict.rivals
                evidence = max(evidence, Evidence.REPORTED if exact else Evidence.OVERSHADOWED)
        return Trial(evidence, claim, clash, tuple(fresh.fired))

    def _find_clash(self, claim: Suspicion, tree: Tree, matches: list[Match]) -> Clash | None:
        parties = [
            Party(rule, match, Proposal(tree, [match], self._operations))
            for match in matches
            if (rule := self._rules[match[0]]).number in claim.rules
        ]
        sides = ([party for party in parties if party.rule.number == number] for number in claim.rules)
        clashes = (self._clash(claim.kind, tree, one, other) for one, other in product(*sides))
        return next(filter(None, clashes), None)

    def _clash(self, kind: str, tree: Tree, one: Party, other: Party) -> Clash | None:
        ours, theirs = one.proposal.writes(), other.proposal.writes()
        if kind == "attribute":
            keys = [key for key, value in ours.attributes.items() if theirs.attributes.get(key, value) != value]
            return Clash((one, other), [keys[0][0]], keys[0][1]) if keys else None
        both = Proposal(tree, [one.match, other.match], self._operations)
        attachments, torn = both.attachments()
        words = [word for word, place in ours.places.items() if theirs.places.get(word, place) != place]
        words += [word for word, place in ours.demotions.items() if theirs.demotions.get(word, place) != place]
        if kind == "attachment" and words:
            return Clash((one, other), words[:1])
        if kind == "cycle":
            by_itself = one.rule is not other.rule and any(map(_is_cyclic, (one.proposal, other.proposal)))
            torn = [] if words or torn or by_itself else both.cycle(attachments)
        # An heir's place comes from the word that it demotes, so what happens to that word is part of the story.
        for word in torn:
            torn += [old for old, (_, _, heir) in both.demotions.items() if heir == word and old not in torn]
        return Clash((one, other), torn) if torn else None


def _is_cyclic(proposal: Proposal) -> bool:
    return bool(proposal.cycle(proposal.attachments()[0]))
