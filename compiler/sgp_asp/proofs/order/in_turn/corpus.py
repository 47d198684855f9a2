"""Watching what rules that apply in turn really do to one another in a treebank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs.order.corpus import Sightings, Surveyor, Topic
from sgp_asp.proofs.order.in_turn.confirm import Matches, TokenField, Turn, difference, graph_of, overwritten_word
from sgp_asp.proofs.order.rule_summary import summarise
from sgp_asp.proofs.order.wording import IF_SWAPPED, ITSELF
from sgp_asp.treebank.sentence import ID, Sentence


@dataclass(eq=False)
class _TurnHistory:
    """One sentence on its way through the rules."""

    work: Work
    seen: Sightings = field(default_factory=dict)
    written: dict[TokenField, dict[int, str]] = field(default_factory=dict)
    """For each place, the rules whose value still stands there."""

    def see(self, topic: Topic, keys: Sequence[int]) -> None:
        """Words that a split has made are not in the input."""
        given = graph_of(self.work).columns.given(ID)
        ids = {int(given[key].partition(".")[0]) for key in keys if key < len(given)}
        self.seen.setdefault(topic, tuple(sorted(ids)))


class _Watched:
    """A rule, with the rules whose matches it may change."""

    def __init__(self, turn: Turn, targets: dict[Turn, list[tuple[str, Topic]]]) -> None:
        self.turn, self.targets = turn, targets

    @cached_property
    def _matcher(self) -> RuleMatcher:
        return RuleMatcher([target.rule for target in self.targets])

    def target_matches(self, works: Sequence[Work]) -> list[list[Matches]]:
        found = self._matcher.matches(works) if self.targets else [[] for _ in works]
        return [list(self._by_target(work, matches)) for work, matches in zip(works, found, strict=True)]

    def _by_target(self, work: Work, matches: Sequence[Sequence[int]]) -> Iterator[Matches]:
        groups: list[list[Sequence[int]]] = [[] for _ in self.targets]
        for match in matches:
            groups[match[0]].append(match)
        return (target.read(graph_of(work), group) for target, group in zip(self.targets, groups, strict=True))


class TurnSurveyor(Surveyor):
    """What one rule does to another is judged straight before and after its turn, on the sentence as it then is."""

    def __init__(self, rule_set: RuleSet, topics: frozenset[Topic]) -> None:
        super().__init__(rule_set, topics)
        turns = [Turn(summarise(rule, "a", None)) for rule in rule_set.rules]
        self._rules = [_Watched(turn, {}) for turn in turns]
        for plain, swapped in IF_SWAPPED.items():
            for topic in sorted(topic for topic in topics if topic[1] in (plain, swapped)):
                actor, target = topic[0] if topic[1] == plain else topic[0][::-1]
                self._rules[actor - 1].targets.setdefault(turns[target - 1], []).append((plain, topic))

    def watch(self, given: Sequence[Sentence], values: dict[str, set[str]]) -> list[Sightings]:
        histories = live = [
            _TurnHistory(Work(sentence, self.rule_set.model.open(sentence, False))) for sentence in given
        ]
        _note_values(histories, values)
        for rule in self._rules:
            found = zip(live, rule.turn.matches([history.work for history in live]), strict=True)
            if matched := {history: matches for history, matches in found if matches}:
                self._take(rule, matched)
                _note_values(list(matched), {it: values[it] for it in values if rule.turn.summary.writes(it)})
                live = [history for history in live if not (rule.turn.summary.stops and history in matched)]
        return [history.seen for history in histories]

    def _take(self, rule: _Watched, matched: dict[_TurnHistory, Matches]) -> None:
        turn, works = rule.turn, [history.work for history in matched]
        before = rule.target_matches(works)
        writes = turn.apply(works, list(matched.values()))
        for history, old, new, write in zip(matched, before, rule.target_matches(works), writes, strict=True):
            for topics, was, now in zip(rule.targets.values(), old, new, strict=True):
                for kind, topic in topics:
                    if keys := difference(kind, was, {} if turn.summary.stops else now):
                        history.see(topic, keys)
            self._see_overwrites(turn, history, write.values)

    def _see_overwrites(self, turn: Turn, history: _TurnHistory, written: dict[TokenField, str]) -> None:
        number, graph = turn.rule.number, graph_of(history.work)
        if clash := overwritten_word(turn.rule, history.work):
            history.seen[(number, number), ITSELF] = (clash.word,)
        history.work.warnings.clear()
        for place, writers in history.written.items():
            if writers and turn.summary.writes("edom" if isinstance(place.item, tuple) else place.attribute):
                now = place.value(graph)
                for writer in [writer for writer, value in writers.items() if value != now]:
                    history.see(((writer, number), "overwrites"), [place.word])
                    del writers[writer]
        for place, value in written.items():
            history.written.setdefault(place, {})[number] = value


def _note_values(histories: Sequence[_TurnHistory], values: dict[str, set[str]]) -> None:
    for attribute, texts in values.items():
        texts.update(*(graph_of(history.work).column(attribute)[1:] for history in histories))
