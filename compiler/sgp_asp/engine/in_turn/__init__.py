"""Running rules one after another, each on all the sentences of a batch."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, cast

from sgp_asp.engine.in_turn.actions import Edit, as_rewrite
from sgp_asp.engine.in_turn.candidates import CandidateGraph, Candidates
from sgp_asp.engine.in_turn.rounds import lone_word, rounds
from sgp_asp.engine.in_turn.warnings import Audit, Hit
from sgp_asp.engine.in_turn.word_index import Verdicts, WordIndex
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.values import slots_of
from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.ir.actions.tokens import FirstMatchOnly, Stop, token_actions, writes
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.memo import Memo
from sgp_asp.ir.rules import Rule
from sgp_asp.records import replace

if TYPE_CHECKING:
    from sgp_asp.engine.matching import RuleMatcher


class _Turn:
    """One rule, compiled."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.slots = slots_of(rule.pattern)
        self.word = lone_word(rule.pattern)
        self.once = FirstMatchOnly() in rule.actions
        self.stops = Stop() in rule.actions
        actions = token_actions(rule.actions[: rule.actions.index(Stop())] if self.stops else rule.actions)
        self.edits = [Edit(rule, it, self.slots) for it in actions if not isinstance(it, Stop | FirstMatchOnly)]
        rewrites = [rewrite for edit in self.edits if (rewrite := as_rewrite(edit.action))]
        self.rewrites = rewrites if len(rewrites) == len(rule.actions) else []
        """The actions, if they are all so simple that the index can carry them out."""


class _Round:
    """Rules in order. Those that ask for structure are matched by one call to the solver, before the first runs."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.turns = [_Turn(rule) for rule in rules]
        self._solved = [turn for turn in self.turns if not turn.word]
        self._candidates = [Candidates(turn.rule.pattern, f"{number}") for number, turn in enumerate(self._solved)]
        if self._solved:
            # Only structure needs clingo. It is imported now, so that forked workers do not each import it.
            from sgp_asp.engine.matching import RuleMatcher

            self._new_matcher = RuleMatcher

    @cached_property
    def _matcher(self) -> "RuleMatcher":
        pairs = zip(self._solved, self._candidates, strict=True)
        return self._new_matcher([replace(turn.rule, pattern=candidates.pattern) for turn, candidates in pairs])

    def solve(self, index: WordIndex, works: Mapping[TokenGraph, Work]) -> dict[_Turn, list[Hit]]:
        hits: list[list[Hit]] = [[] for _ in self._solved]
        parts: dict[TokenGraph, CandidateGraph] = {}
        for candidates in self._candidates:
            candidates.add_to(parts, index)
        if graphs := sorted(parts, key=index.start.__getitem__):
            index.write_back()
            # The matcher only reads, and a part has all that it reads.
            seen = cast(list[Graph], [parts[graph] for graph in graphs])
            found = self._matcher.matches([works[graph] for graph in graphs], seen)
            for graph, matches in zip(graphs, found, strict=True):
                for match in matches:
                    hits[match[0]].append((graph, match))
        return dict(zip(self._solved, hits, strict=True))


class InTurnRunner:
    """Unless `careful`, it neither counts matches nor looks for overwritten values and broken trees."""

    def __init__(self, rules: Sequence[Rule], careful: bool = True) -> None:
        self._rounds = [_Round(part) for part in rounds(rules)]
        self._careful = careful
        self._tests = Memo(Verdicts)

    def __call__(self, works: Sequence[Work]) -> None:
        run = _Run(works, self._tests, self._careful)
        for part in self._rounds:
            solved = part.solve(run.index, run.live)
            for turn in part.turns:
                run.take(turn, solved.get(turn, []))
        run.index.write_back()
        if self._careful:
            run.audit.check_heads()
        run.audit.check_edges()


class _Run:
    """One batch on its way through the rules. `engine.modes` has made sure that its graphs are token graphs."""

    def __init__(self, works: Sequence[Work], tests: Mapping[ValueTest, Verdicts], careful: bool) -> None:
        self.live = {cast(TokenGraph, work.graph): work for work in works}
        self._tests = tests
        self._careful = careful
        self._watched = [work for work in works if work.watcher]
        self._traced = any(work.steps is not None for work in works)
        self.audit = Audit(dict(self.live))
        self.index = WordIndex(list(self.live), tests)

    def take(self, turn: _Turn, hits: list[Hit]) -> None:
        """Run one rule, given the matches that the solver found for it."""
        live = self.live
        for work in self._watched:
            if work.graph in live:
                work.offer([turn.rule])
        if turn.word and turn.rewrites and not (self._watched or self._traced):
            self._rewrite(turn, list(self.index.fitting(turn.word.description)))
            return
        hits = self.index.lone_matches(turn.word) if turn.word else [hit for hit in hits if hit[0] in live]
        if turn.once:
            hits = list(dict(reversed(hits)).items())[::-1]
        if not hits:
            return
        self.index.write_back()
        self._count(turn, (graph for graph, _ in hits))
        named = self._named(turn, hits) if self._traced else {}
        self._edit(turn, hits)
        for work, matches in named.items():
            work.record(turn.rule, matches)
        if turn.stops:
            stopped = dict(hits)
            self.index.retire(stopped)
            for graph in stopped:
                del live[graph]

    def _rewrite(self, turn: _Turn, words: Sequence[int]) -> None:
        """Most matches are of one word and a constant, and need neither a `Hit` nor a visit to their graph."""
        self._count(turn, map(self.index.graph_of.__getitem__, words))
        for attribute, change in turn.rewrites if words else ():
            self.index.rewrite(attribute, words, change)

    def _count(self, turn: _Turn, graphs: Iterable[TokenGraph]) -> None:
        live, number = self.live, turn.rule.number
        for graph in graphs if self._careful else ():
            live[graph].fired.append(number)

    def _named(self, turn: _Turn, hits: Sequence[Hit]) -> dict[Work, list[dict[str, str]]]:
        named: dict[Work, list[dict[str, str]]] = {}
        slots = sorted(turn.slots.items(), key=lambda item: (len(item[0]), item[0]))
        for graph, match in hits:
            if (work := self.live[graph]).steps is not None:
                named.setdefault(work, []).append({name: graph.node_id(match[slot]) for name, slot in slots})
        return named

    def _edit(self, turn: _Turn, hits: Sequence[Hit]) -> None:
        values = [edit.read(hits) for edit in turn.edits]
        if self._careful:
            self.audit.check_overwrites(turn.rule, [edit.action for edit in turn.edits], hits, values)
        for edit in turn.edits:
            self.audit.check_bars(turn.rule, edit.action, hits)
        for edit, given in zip(turn.edits, values, strict=True):
            edit.apply(hits, given, self.audit)
        if any(writes(edit.action) is None for edit in turn.edits):
            self.index = WordIndex(list(self.live), self._tests)
            return
        for edit in turn.edits:
            if attributes := self.index.kept(writes(edit.action) or ()):
                self.index.refresh(attributes, edit.touched(hits))
