"""The report of a conversion: exact counts, and a sample of sentences whose size does not grow with the input."""

import json
from bisect import insort
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from hashlib import blake2b
from typing import Any, NamedTuple

from sgp_asp.graphs.tree import TreeModel
from sgp_asp.ir.rules import Rule, RuleSet
from sgp_asp.ir.starters import Configuration, Starter
from sgp_asp.workbench.observer import Note, Seen

SENTENCE_BYTES = 6_500_000
MOST_SENTENCES = 5_000
_EXAMPLES = 2
_CONFIGURATIONS_SHOWN = 100
_PROBLEMS_SHOWN = 500
# Past this many rules, configurations or kinds of problem, new ones are still counted but get no example.
_MOST_TOPICS = 10_000
_RULE_TEXT_BYTES = 1_500_000


class _Kept(NamedTuple):
    """A sentence in a list of candidates. The lowest `rank` comes first."""

    rank: tuple[int, ...]
    number: int
    entry: str
    detail: str = ""


class _Examples:
    """For each topic, the shortest sentences that show it."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, list[_Kept]] = {}

    def offer(self, topic: Hashable, seen: Seen, detail: str = "", second_best: bool = False) -> None:
        if topic in self._kept or len(self._kept) < _MOST_TOPICS:
            kept = self._kept.setdefault(topic, [])
            if all(other.number != seen.number for other in kept):
                insort(kept, _Kept((second_best, len(seen.entry)), seen.number, seen.entry, detail))
                del kept[_EXAMPLES:]

    def of(self, topic: Hashable) -> list[_Kept]:
        return self._kept.get(topic, [])


class ConversionReport:
    """Takes every sentence in order. What it keeps depends neither on the batches nor on the workers."""

    def __init__(self, rule_set: RuleSet, inputs: Iterable[str], starter: Starter) -> None:
        self._rule_set = rule_set
        self._inputs = list(inputs)
        self._starter = starter
        self._totals = Counter(dict.fromkeys(("sentences", "changed", "matches", "converted", "relations"), 0))
        self._matches: Counter[int] = Counter()
        self._sentences: Counter[int] = Counter()
        self._found: Counter[int] = Counter()
        self._lost: Counter[int] = Counter()
        self._gave_way: Counter[int] = Counter()
        self._changed: Counter[int] = Counter()
        self._hidden: Counter[int] = Counter()
        self._left: Counter[Configuration] = Counter()
        self._problems: Counter[Note] = Counter()
        self._rule_examples, self._left_examples, self._problem_examples = _Examples(), _Examples(), _Examples()
        self._sample: list[_Kept] = []

    def add(self, seen: Seen) -> None:
        converted, relations = seen.coverage
        matches = seen.matches.total()
        self._totals.update(
            sentences=1, changed=int(seen.changed), matches=matches, converted=converted, relations=relations
        )
        self._matches.update(seen.matches)
        self._hidden.update(seen.hidden)
        self._sentences.update(seen.matches.keys())
        self._found.update(seen.found)
        self._lost.update(seen.lost)
        self._gave_way.update(seen.gave_way)
        self._changed.update(seen.changed_by)
        for rule in seen.matches:
            self._rule_examples.offer(rule, seen, second_best=rule not in seen.changed_by)
        for configuration, word in seen.left:
            self._left[configuration] += 1
            self._left_examples.offer(configuration, seen, word)
        for note in seen.notes:
            self._problems[note.problem] += 1
            self._problem_examples.offer(note.problem, seen, note.message)
        # A hash of the number spreads the sample evenly over an input of unknown length.
        rank = int.from_bytes(blake2b(str(seen.number).encode(), digest_size=4).digest())
        insort(self._sample, _Kept((rank,), seen.number, seen.entry))
        del self._sample[MOST_SENTENCES:]

    def data(self) -> dict[str, Any]:
        """The report as it is stored in JSON and in the page."""
        left, problems = self._left.most_common(_CONFIGURATIONS_SHOWN), self._problems.most_common(_PROBLEMS_SHOWN)
        examples = [
            *(self._left_examples.of(configuration) for configuration, _ in left),
            *(self._problem_examples.of(problem) for problem, _ in problems),
            *(self._rule_examples.of(rule) for rule, _ in self._matches.most_common()),
        ]
        shown = _within_budget(self._by_priority(examples))
        noted = Counter[str]()
        for problem, count in self._problems.items():
            noted[problem.topic] += count
        return {
            "version": 1,
            "rule_set": self._rule_set.name,
            "inputs": self._inputs,
            "totals": {
                **self._totals,
                "conflicts": noted["conflict"],
                "warnings": noted["warning"],
                "validation_errors": noted["validation"],
                "configurations": len(self._left),
                "problems": len(self._problems),
            },
            "restating_converts": isinstance(self._rule_set.model, TreeModel),
            "sampled": len(shown) < self._totals["sentences"],
            "rules": [self._rule(rule, shown) for rule in self._rule_set.rules],
            "unconverted": [self._configuration(configuration, count, shown) for configuration, count in left],
            "problems": [self._problem(problem, count, shown) for problem, count in problems],
            "sentences": [json.loads(shown[number]) for number in sorted(shown)],
        }

    def _by_priority(self, examples: list[list[_Kept]]) -> Iterator[_Kept]:
        """Everything gets its first example before anything gets a second."""
        for turn in range(_EXAMPLES):
            yield from (kept[turn] for kept in examples if turn < len(kept))
        yield from self._sample

    def _rule(self, rule: Rule, shown: dict[int, str]) -> dict[str, Any]:
        text, room = rule.span.text.strip(), _RULE_TEXT_BYTES // len(self._rule_set.rules)
        return {
            "number": rule.number,
            "name": rule.name,
            "file": rule.span.source.name,
            "line": rule.span.line,
            "text": text if len(text) <= room else f"{text[:room]}…",
            "matches": self._matches[rule.number],
            "sentences": self._sentences[rule.number],
            "found": self._found[rule.number],
            "lost": self._lost[rule.number],
            "gave_way": self._gave_way[rule.number],
            "changed": self._changed[rule.number],
            "hidden_by_order": self._hidden[rule.number],
            "examples": [kept.number for kept in self._rule_examples.of(rule.number) if kept.number in shown],
        }

    def _configuration(self, configuration: Configuration, count: int, shown: dict[int, str]) -> dict[str, Any]:
        examples = [kept for kept in self._left_examples.of(configuration) if kept.number in shown]
        return {
            **configuration._asdict(),
            "count": count,
            "rule": self._starter(configuration),
            "examples": [{"sentence": kept.number, "word": kept.detail} for kept in examples],
        }

    def _problem(self, problem: Note, count: int, shown: dict[int, str]) -> dict[str, Any]:
        examples = self._problem_examples.of(problem)
        return {
            "topic": problem.topic,
            "kind": problem.kind,
            "rules": problem.rules,
            "message": examples[0].detail if examples else "",
            "count": count,
            "examples": [kept.number for kept in examples if kept.number in shown],
        }


def _within_budget(candidates: Iterable[_Kept]) -> dict[int, str]:
    shown: dict[int, str] = {}
    room = SENTENCE_BYTES
    for _, number, entry, _ in candidates:
        # In a page, each `<` takes six bytes.
        size = len(entry.encode(errors="replace")) + 5 * entry.count("<")
        if number not in shown and size <= room:
            shown[number] = entry
            room -= size
    return shown
