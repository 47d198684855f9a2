"""Where the order of rules that apply in turn matters."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from sgp_asp.analysis.findings import Effect, Interference
from sgp_asp.analysis.order import contacts
from sgp_asp.analysis.order.search import Evidence, Question, Search, Trial
from sgp_asp.analysis.order.turn_trials import OVERWRITTEN, Matches, Place, Turn, difference, graph_of
from sgp_asp.analysis.order.witness_text import caveats, is_tree, opened
from sgp_asp.analysis.order.writes import Profile, profile
from sgp_asp.diagnostics import InputError
from sgp_asp.engine.work import Work
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.token_actions import FirstMatchOnly
from sgp_asp.treebank.graph import GraphModel

ITSELF = "overwrites-itself"
IF_SWAPPED = {"feeds": "would-feed", "blocks": "would-block", "changes": "would-change"}
"""What the later rule would do to the earlier one if it came first."""
_PLAIN_KIND = {swapped: kind for kind, swapped in IF_SWAPPED.items()}
_CONTACTS = {"feeds": contacts.gains, "blocks": contacts.losses, "changes": contacts.changed_inputs}
_SEEN = {"feeds": "then matches {}, and did not before", "blocks": "then no longer matches {}"}
_SEEN["changes"] = "then copies another value from {}"
_MOST_CHANGES_SHOWN = 4


class Turns:
    def __init__(self, rules: Sequence[Rule], model: GraphModel) -> None:
        self._model = model
        self._actors = [profile(rule, "a", None) for rule in rules]
        self._targets = [profile(rule, "b", None) for rule in rules]
        self.turns = {actor.rule.number: Turn(actor) for actor in self._actors}

    def questions(self, search: Search) -> list[Question]:
        """Those that were not proved. A pair whose order is known to matter is not asked about the other order."""
        pairs = list(combinations(range(len(self._actors)), 2))
        found = search.settle(self._forward(pairs), self._try)
        known = {question.rules for question in found if question.evidence}
        sides = ((self._actors[later], self._targets[earlier]) for earlier, later in pairs)
        backward = (
            Question(swapped, actor, target, _CONTACTS[kind](actor, target))
            for actor, target in sides
            if (target.rule.number, actor.rule.number) not in known
            for kind, swapped in IF_SWAPPED.items()
        )
        return found + search.settle(backward, self._try)

    def _forward(self, pairs: Iterable[tuple[int, int]]) -> Iterator[Question]:
        for actor, twin in zip(self._actors, self._targets, strict=True):
            if FirstMatchOnly() not in actor.rule.actions:
                yield Question(ITSELF, actor, twin, _with_itself(actor, twin))
        for earlier, later in pairs:
            actor, target = self._actors[earlier], self._targets[later]
            # Where a rule stops the sentence, the later one does not run at all.
            for kind in ["blocks"] if actor.stops else _CONTACTS:
                yield Question(kind, actor, target, _CONTACTS[kind](actor, target))
            if not actor.stops:
                yield Question("overwrites", actor, target, contacts.collisions(actor, target, in_turn=True))

    def _try(self, trials: Sequence[Trial]) -> list[Evidence | None]:
        runs = [_Run(question, text) for question, text in trials]
        for run in runs:
            try:
                run.work = opened(run.text, self._model)
            except InputError:
                run.failed = True
        self._each(runs, "target", _match_before)
        self._each([run for run in runs if run.before or run.kind not in ("blocks", "changes")], "actor", _act)
        acted = [run for run in runs if run.acted]
        self._each([run for run in acted if run.kind in _CONTACTS], "target", _match_after)
        self._each([run for run in acted if run.kind == "overwrites"], "target", _overwrite)
        return [run.evidence() for run in runs]

    def _each(self, runs: Iterable["_Run"], role: str, step: Callable[[Turn, list["_Run"]], None]) -> None:
        """Take a step for all the runs of one rule at a time."""
        groups: dict[int, list[_Run]] = {}
        for run in runs:
            if not run.failed:
                groups.setdefault(getattr(run.question, role).rule.number, []).append(run)
        for number, group in groups.items():
            try:
                step(self.turns[number], group)
            except InputError:
                for run in group:
                    run.failed = True


def _with_itself(actor: Profile, twin: Profile) -> Iterator[contacts.Contact]:
    whole = contacts.twins(actor, twin)
    for contact in contacts.collisions(actor, twin, in_turn=False):
        yield contact if contact.twins is not None else replace(contact, twins=whole)


@dataclass(eq=False)
class _Run:
    """One question on one sentence."""

    question: Question
    text: str
    work: Work = field(init=False)
    failed: bool = False
    acted: bool = False
    before: Matches = field(default_factory=dict)
    written: dict[Place, str] = field(default_factory=dict)
    changed: list[Place] = field(default_factory=list)
    seen: Effect | None = None

    @property
    def kind(self) -> str:
        return _PLAIN_KIND.get(self.question.kind, self.question.kind)

    def evidence(self) -> Evidence | None:
        if self.failed or not self.seen:
            return None
        question, kind, effects, hint = self.question, self.question.kind, [self.seen], ""
        if kind == ITSELF:
            kind = "attachment" if " to HEAD of " in self.seen.text else "attribute"
            hint = "narrow the rule, or add the action `once`"
        else:
            effects[:0] = self._effects()
        tree = is_tree(self.text)
        finding = Interference(question.rules, kind, self.text, tuple(effects), hint, " ".join(caveats(self.text)))
        return Evidence(finding, question.kind == ITSELF and tree, tree, tree)

    def _effects(self) -> Iterator[Effect]:
        actor = self.question.actor
        for place in self.changed[:_MOST_CHANGES_SHOWN]:
            yield Effect(actor.rule.number, place.word, _sets(place, self.written[place]), actor.rule.span)
        if actor.stops or not self.changed:
            text = "ends the work on the sentence" if actor.stops else "edits the sentence"
            yield Effect(actor.rule.number, 1, text, actor.rule.span)


def _sets(place: Place, value: str) -> str:
    if isinstance(place.item, tuple):
        head, label = place.item
        return f"{'removes' if value == '_' else 'adds'} the enhanced edge {head[:-2]}:{label} of word {place.word}"
    owner = "the sentence" if "." in place.attribute else f"word {place.word}"
    if place.item is None:
        return f"sets {place.name} of {owner} to `{value}`"
    column = place._replace(item=None).name
    return (
        f"removes {place.item} from {column} of {owner}" if value == "_" else f"puts `{value}` in {column} of {owner}"
    )


def _match_before(target: Turn, runs: list[_Run]) -> None:
    for run, matches in zip(runs, target.matches([run.work for run in runs]), strict=True):
        run.before = matches


def _act(actor: Turn, runs: list[_Run]) -> None:
    old = {}
    for run, matches in zip(runs, actor.matches([run.work for run in runs]), strict=True):
        if matches:
            graph = graph_of(run.work)
            old[run] = {place: place.value(graph) for place in actor.places(graph, matches)}, actor.edges(graph)
    actor.run([run.work for run in old])
    for run, (values, edges) in old.items():
        graph, run.acted = graph_of(run.work), True
        new_edges = [place for place in actor.edges(graph) if place not in edges]
        run.written = {place: place.value(graph) for place in (*values, *new_edges)}
        run.changed = [place for place, value in run.written.items() if value != values.get(place)]
        for warning in run.work.warnings if run.kind == ITSELF else ():
            if warning.code == OVERWRITTEN:
                text = warning.message.partition(f"{actor.rule.title} ")[2]
                word = text.rpartition(" of word ")[2].partition(" ")[0]
                run.seen = Effect(actor.rule.number, int(word) if word.isdigit() else 1, text, actor.rule.span)


def _match_after(target: Turn, runs: list[_Run]) -> None:
    for run, after in zip(runs, target.matches([run.work for run in runs]), strict=True):
        if words := difference(run.kind, run.before, {} if run.question.actor.stops else after):
            ids = sorted({graph_of(run.work).keys.index(word) for word in words})
            text = _SEEN[run.kind].format(f"word{'s' * (len(ids) > 1)} {', '.join(map(str, ids))}")
            run.seen = Effect(target.rule.number, ids[0], text, target.rule.span)


def _overwrite(target: Turn, runs: list[_Run]) -> None:
    target.run([run.work for run in runs])
    for run in runs:
        for place, value in run.written.items():
            if (now := place.value(graph_of(run.work))) != value:
                run.changed = [place]
                run.seen = Effect(target.rule.number, place.word, f"then {_sets(place, now)}", target.rule.span)
                break
