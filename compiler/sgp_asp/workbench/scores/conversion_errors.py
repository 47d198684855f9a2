"""The measures of the Semgrex-Plus paper, coverage and error rate, and the rules that the errors come from."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from sgp_asp.diagnostics import Place
from sgp_asp.engine.sentence_run import Work
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.rows import Row, reread
from sgp_asp.treebank.sentence import ID, Sentence
from sgp_asp.workbench.scores import Verdict, percent
from sgp_asp.workbench.trace import ATTACHMENT, Trace

_TAGS = frozenset({"upos", "xpos"})
_EXAMPLES_KEPT = 3


class Written(NamedTuple):
    """A word of the result, the last rules to change its attachment and its tags, and which tag columns changed."""

    row: Row
    attached_by: int | None
    tagged_by: int | None
    tags: frozenset[str]
    source_id: str | None


class Converted(NamedTuple):
    sentence: Sentence
    words: dict[str, Written]
    source: Sentence

    def locate(self, line: int) -> Place:
        """The source's line for a line of the result: that of the same word, or else the sentence's first."""
        written = self.words.get(self.sentence.split()[0][line][ID].partition("-")[0])
        lines, words = self.source.split()
        source_id = written.source_id if written else None
        return self.source.place(next((index for index in words if lines[index][ID] == source_id), 0))


def converted(rule_set: RuleSet, works: Sequence[Work]) -> list[Converted]:
    """An observer for a traced `Job`: each result, and who wrote what in it."""
    traces = (Trace(work, rule_set, compat=False) for work in works)
    return [
        Converted(
            reread(trace.work.sentence, trace.work.graph.text()),
            {row.id: _written(trace, node) for node, row in trace.after.items()},
            trace.work.sentence,
        )
        for trace in traces
    ]


def _written(trace: Trace, node: Hashable) -> Written:
    attached_by, tagged_by = (next(reversed(trace.authors(node, fields)), None) for fields in (ATTACHMENT, _TAGS))
    tags, before = _TAGS.intersection(trace.last_writers(node)) or _TAGS, trace.before.get(node)
    return Written(trace.after[node], attached_by, tagged_by, tags, before.id if before else None)


class ConversionErrors:
    """A relation is converted if a rule gave it its head or label, and is charged to the last rule that did."""

    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set = rule_set
        self._relations = 0
        self._foreign = 0
        self._by_rule: dict[int, Counter[str]] = {}
        self._examples: dict[int, list[dict[str, Any]]] = {}

    def add(self, results: Mapping[Sentence, Converted], verdicts: Sequence[Verdict]) -> None:
        """`results` has what the rules made in the place of each scored sentence."""
        self._relations += len(verdicts)
        for sentence, word, gold, correct in verdicts:
            result = results[sentence]
            written = result.words.get(word.id)
            if written is None or (written.row.head, written.row.deprel) != (word.head, word.deprel):
                self._foreign += 1
                continue
            if written.attached_by:
                self._count(written.attached_by, result.sentence, word.id, converted=1, wrong=not correct)
            if written.tagged_by:
                wrong = gold is None or any(getattr(gold, tag) != getattr(written.row, tag) for tag in written.tags)
                self._count(written.tagged_by, result.sentence, word.id, retagged=1, wrong_tags=wrong)

    def _count(self, rule: int, sentence: Sentence, word: str, **counts: int) -> None:
        self._by_rule.setdefault(rule, Counter()).update({name: int(count) for name, count in counts.items()})
        examples = self._examples.setdefault(rule, [])
        if all(counts.values()) and len(examples) < _EXAMPLES_KEPT:
            examples.append({"sentence": sentence.number, "sent_id": sentence.sent_id, "word": word})

    def summary(self) -> dict[str, Any]:
        """The keys that `eval --format json` gains from rules. `not_from_rules` counts edges that they do not give."""
        total = sum(self._by_rule.values(), Counter[str]())
        rules = [self._rule_summary(number, counts) for number, counts in self._by_rule.items()]
        return {
            "relations": self._relations,
            "converted": total["converted"],
            "wrong": total["wrong"],
            "coverage": percent(total["converted"], self._relations),
            "error_rate": percent(total["wrong"], total["converted"]),
            "not_from_rules": self._foreign,
            "rules": sorted(rules, key=lambda rule: (-rule["wrong"] - rule["wrong_tags"], rule["rule"])),
        }

    def _rule_summary(self, number: int, counts: Counter[str]) -> dict[str, Any]:
        rule = self._rule_set.rules[number - 1]
        return {
            "rule": number,
            "name": rule.name,
            "file": rule.span.source.name,
            "line": rule.span.line,
            **{name: counts[name] for name in ("converted", "wrong", "retagged", "wrong_tags")},
            "error_rate": percent(counts["wrong"], counts["converted"]),
            "examples": self._examples[number],
        }
