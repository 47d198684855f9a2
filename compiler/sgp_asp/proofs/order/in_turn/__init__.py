"""Where the order of rules that apply in turn matters."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from sgp_asp.diagnostics import InputError, Span
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.graph import GraphModel
from sgp_asp.graphs.tokens.enhanced import head_id
from sgp_asp.ir.actions.tokens import FirstMatchOnly
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.findings import Effect, Interference
from sgp_asp.proofs.order import critical_pairs
from sgp_asp.proofs.order.decide import OrderDecider, OrderEvidence, OrderQuestion, Trial
from sgp_asp.proofs.order.in_turn.confirm import (
    Changes,
    Matches,
    TokenField,
    Turn,
    difference,
    graph_of,
    overwritten_word,
)
from sgp_asp.proofs.order.pairing import meeting_pairs
from sgp_asp.proofs.order.rule_summary import RuleSummary, summarise
from sgp_asp.proofs.order.witness_text import caveats, is_tree, opened
from sgp_asp.proofs.order.wording import IF_SWAPPED, ITSELF, actions_span, words

_PLAIN_KIND = {swapped: kind for kind, swapped in IF_SWAPPED.items()}
_CRITICAL_PAIRS = {
    "feeds": critical_pairs.gains,
    "blocks": critical_pairs.losses,
    "changes": critical_pairs.changed_inputs,
}
_SEEN = {"feeds": "then matches {}, and did not before", "blocks": "then no longer matches {}"}
_SEEN["changes"] = "then copies another value from {}"
_MOST_CHANGES_SHOWN = 6


class Turns:
    def __init__(self, rules: Sequence[Rule], model: GraphModel) -> None:
        self._model = model
        self._actors = [summarise(rule, "a", None) for rule in rules]
        self._targets = [summarise(rule, "b", None) for rule in rules]
        self._turns = {actor.rule.number: Turn(actor) for actor in self._actors}

    def questions(self, decider: OrderDecider) -> list[OrderQuestion]:
        """Those that were not proved. A pair whose order is known to matter is not asked about the other order."""
        pairs = meeting_pairs(self._actors)
        found = decider.settle(self._forward(pairs), self._try)
        known = {question.rules for question in found if question.evidence}
        sides = ((self._actors[later], self._targets[earlier]) for earlier, later in pairs)
        backward = (
            OrderQuestion(swapped, actor, target, _CRITICAL_PAIRS[kind](actor, target))
            for actor, target in sides
            if (target.rule.number, actor.rule.number) not in known
            for kind, swapped in IF_SWAPPED.items()
        )
        return found + decider.settle(backward, self._try)

    def _forward(self, pairs: Iterable[tuple[int, int]]) -> Iterator[OrderQuestion]:
        for actor, twin in zip(self._actors, self._targets, strict=True):
            if FirstMatchOnly() not in actor.rule.actions:
                yield OrderQuestion(ITSELF, actor, twin, _with_itself(actor, twin))
        for earlier, later in pairs:
            actor, target = self._actors[earlier], self._targets[later]
            # Where a rule stops the sentence, the later one does not run at all.
            for kind in ["blocks"] if actor.stops else _CRITICAL_PAIRS:
                yield OrderQuestion(kind, actor, target, _CRITICAL_PAIRS[kind](actor, target))
            if not actor.stops:
                yield OrderQuestion("overwrites", actor, target, critical_pairs.collisions(actor, target, in_turn=True))

    def _try(self, trials: Sequence[Trial]) -> list[OrderEvidence | None]:
        runs = [_Trial(question, text) for question, text in trials]
        for run in runs:
            try:
                run.work = opened(run.text, self._model)
            except InputError:
                run.failed = True
        self._each(runs, "target", _match_before)
        self._each([run for run in runs if run.before or run.kind not in ("blocks", "changes")], "actor", _act)
        acted = [run for run in runs if run.writes]
        self._each([run for run in acted if run.kind in _CRITICAL_PAIRS], "target", _match_after)
        self._each([run for run in acted if run.kind == "overwrites"], "target", _overwrite)
        return [run.evidence() for run in runs]

    def _each(self, runs: Iterable["_Trial"], role: str, step: Callable[[Turn, list["_Trial"]], None]) -> None:
        """Take a step for all the runs of one rule at a time."""
        groups: dict[int, list[_Trial]] = {}
        for run in runs:
            if not run.failed:
                groups.setdefault(getattr(run.question, role).rule.number, []).append(run)
        for number, group in groups.items():
            try:
                step(self._turns[number], group)
            except InputError:
                for run in group:
                    run.failed = True


def _with_itself(actor: RuleSummary, twin: RuleSummary) -> Iterator[critical_pairs.CriticalPair]:
    whole = critical_pairs.twins(actor, twin)
    for critical in critical_pairs.collisions(actor, twin, in_turn=False):
        yield critical if critical.twins is not None else replace(critical, twins=whole)


@dataclass(eq=False)
class _Trial:
    """One question on one sentence."""

    question: OrderQuestion
    text: str
    work: Work = field(init=False)
    failed: bool = False
    before: Matches = field(default_factory=dict)
    writes: Changes | None = None
    shown: list[Effect] = field(default_factory=list)
    seen: Effect | None = None

    @property
    def kind(self) -> str:
        return _PLAIN_KIND.get(self.question.kind, self.question.kind)

    def evidence(self) -> OrderEvidence | None:
        if self.failed or not self.seen:
            return None
        question, kind, effects, hint = self.question, self.question.kind, [self.seen], ""
        if kind == ITSELF:
            kind = "attachment" if " to HEAD of " in self.seen.text else "attribute"
            hint = "narrow the rule, or add the action `once`"
        else:
            effects[:0] = self.shown
        tree, notes = is_tree(self.text), caveats(self.text)
        finding = Interference(question.rules, kind, self.text, tuple(effects), hint, " ".join(notes))
        return OrderEvidence(finding, question.kind == ITSELF and tree, tree, tree)


def _effects(actor: Turn, work: Work, changed: dict[TokenField, Span]) -> list[Effect]:
    """What the rule has just done, with one line for the keys that one action puts in one list."""
    rule, graph = actor.rule, graph_of(work)
    groups: dict[tuple[TokenField, Span], list[str]] = {}
    for place, span in changed.items():
        value = place.value(graph)
        joined = isinstance(place.item, str) and value != "_"
        groups.setdefault((place._replace(item="") if joined else place, span), []).append(value)
    effects = [Effect(rule.number, it.word, _sets(it, "|".join(texts)), span) for (it, span), texts in groups.items()]
    if actor.summary.stops or not effects:
        text = "ends the work on the sentence" if actor.summary.stops else "edits the sentence"
        effects.append(Effect(rule.number, 1, text, actions_span(rule)))
    return effects[-_MOST_CHANGES_SHOWN:]


def _sets(place: TokenField, value: str) -> str:
    if isinstance(place.item, tuple):
        head, label = place.item
        return f"{'removes' if value == '_' else 'adds'} the enhanced edge {head_id(head)}:{label} of word {place.word}"
    owner = "the sentence" if "." in place.attribute else f"word {place.word}"
    if place.item is None:
        return f"sets {place.name} of {owner} to `{value}`"
    column = place._replace(item=None).name
    return (
        f"removes {place.item} from {column} of {owner}" if value == "_" else f"puts `{value}` in {column} of {owner}"
    )


def _match_before(target: Turn, runs: list[_Trial]) -> None:
    for run, matches in zip(runs, target.matches([run.work for run in runs]), strict=True):
        run.before = matches


def _act(actor: Turn, runs: list[_Trial]) -> None:
    found = zip(runs, actor.matches([run.work for run in runs]), strict=True)
    matched = {run: matches for run, matches in found if matches}
    for run, writes in zip(matched, actor.apply([run.work for run in matched], list(matched.values())), strict=True):
        run.writes, run.shown = writes, _effects(actor, run.work, writes.changed)
        run.seen = overwritten_word(actor.rule, run.work) if run.kind == ITSELF else None


def _match_after(target: Turn, runs: list[_Trial]) -> None:
    for run, after in zip(runs, target.matches([run.work for run in runs]), strict=True):
        if keys := difference(run.kind, run.before, {} if run.question.actor.stops else after):
            ids = sorted({graph_of(run.work).keys.index(word) for word in keys})
            run.seen = Effect(target.rule.number, ids[0], _SEEN[run.kind].format(words(ids)), target.rule.pattern.span)


def _overwrite(target: Turn, runs: list[_Trial]) -> None:
    target.run([run.work for run in runs])
    for run in runs:
        assert run.writes
        actor = run.question.actor.rule
        for place, value in run.writes.values.items():
            if (now := place.value(graph_of(run.work))) != value:
                span = run.writes.changed.get(place, actions_span(actor))
                run.shown = [Effect(actor.number, place.word, _sets(place, value), span)]
                run.seen = Effect(target.rule.number, place.word, f"then {_sets(place, now)}", target.span_of(place))
                break
